using System.Runtime.InteropServices;
using HpcSplit.Simd;

namespace HpcSplit.Runs;

/// <summary>⟨ψ(start)|ψ⟩, with ψ(start) streamed from its file, so that memory holds no second state.</summary>
internal sealed class OverlapWithStart : IDisposable
{
    /// <summary>A state that fits in this window is read only once.</summary>
    private const int WindowLength = 1 << 16;

    private readonly LocalState _state;
    private readonly string _path;
    private readonly Complex[] _window;
    private readonly Action _sumRows;
    private readonly long _header;
    private FileStream? _file;
    private long _windowStart = -1;
    private Complex _local;

    public OverlapWithStart(LocalState state, string path)
    {
        (_state, _path, _sumRows) = (state, path, SumRows);
        _window = new Complex[Math.Min(WindowLength, state.Values.Length / state.Levels)];
        _header = Npy.Header(Npy.StateShape(state.Grid, state.Levels), complex: true).Length;
    }

    /// <summary>Σ conj(start) · now, for two states in memory.</summary>
    public static Complex Sum(ReadOnlySpan<Complex> start, ReadOnlySpan<Complex> now)
    {
        CompensatedSum re = default, im = default;
        Add(start, now, ref re, ref im);
        return new Complex(re.Value, im.Value);
    }

    /// <summary>Collective.</summary>
    public Complex Measure()
    {
        _state.Group.Together(_sumRows);
        Span<double> parts = [_local.Real, _local.Imaginary];
        _state.Group.Sum(parts);
        return new Complex(parts[0], parts[1]) * _state.Grid.CellVolume;
    }

    public void Dispose() => _file?.Dispose();

    private static void Add(ReadOnlySpan<Complex> start, ReadOnlySpan<Complex> now, ref CompensatedSum re, ref CompensatedSum im)
    {
        for (int j = 0; j < now.Length; j++)
        {
            Complex term = Complex.Conjugate(start[j]) * now[j];
            re.Add(term.Real);
            im.Add(term.Imaginary);
        }
    }

    private void SumRows()
    {
        CompensatedSum re = default, im = default;
        int length = _state.Values.Length / _state.Levels;
        for (int level = 0; level < _state.Levels; level++)
        {
            for (int done = 0, count; done < length; done += count)
            {
                count = Math.Min(_window.Length, length - done);
                ReadOnlySpan<Complex> start = Window(level * _state.Grid.Points + _state.First * _state.RowLength + done, count);
                ReadOnlySpan<Complex> now = _state.Values.AsSpan(level * length + done, count);
                Add(start, now, ref re, ref im);
            }
        }
        _local = new Complex(re.Value, im.Value);
    }

    private Span<Complex> Window(long element, int count)
    {
        Span<Complex> window = _window.AsSpan(0, count);
        if (element != _windowStart)
        {
            _file ??= new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            _file.Position = _header + element * 2 * sizeof(double);
            _file.ReadExactly(MemoryMarshal.AsBytes(window));
            _windowStart = element;
        }
        return window;
    }
}
