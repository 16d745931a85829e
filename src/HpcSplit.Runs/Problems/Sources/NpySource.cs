using HpcSplit.Fields;

namespace HpcSplit.Runs;

/// <summary>NumPy's array[*leading], which has the grid's shape. Nothing is read until it is needed.</summary>
internal sealed class NpySource : Source
{
    private const int WindowPoints = 1 << 14;

    /// <summary>In Fortran order each window of rows costs a pass over the whole file, so there are few and large ones.</summary>
    private const int FortranPasses = 16, MostWindowPoints = 1 << 23;

    private readonly Grid _grid;
    private readonly Func<NpyFile> _open;
    private readonly NpyHeader _header;
    private readonly int[] _leading;

    private NpySource(Location where, Grid grid, Func<NpyFile> open, NpyHeader header, int[] leading) : base(where)
    {
        _grid = grid;
        _open = open;
        _header = header;
        _leading = leading;
        Real = new Part(this, imaginary: false);
    }

    public override Field Real { get; }

    public override Field Imaginary => IsReal ? Field.Constant(0) : new Part(this, imaginary: true);

    public override bool IsReal => !_header.Type.IsComplex;

    public override double Noise => _header.Type is { Kind: 'c', Size: 8 } or { Kind: 'f', Size: < 8 } ? 1e-6 : base.Noise;

    /// <summary>The parts of the file's array, as <see cref="ArrayShape.Parts"/> finds them.</summary>
    public static Source[] Open(Location where, Grid grid, Func<NpyFile> open, int? index, long[] components, bool orMatrix)
    {
        using NpyFile file = open();
        int[][] parts = ArrayShape.Parts(file.Where, file.Shape, grid, index, components, orMatrix);
        NpyHeader header = file.Squeeze().Header;
        return Array.ConvertAll<int[], Source>(parts, leading => new NpySource(where, grid, open, header, leading));
    }

    public override void Sample(double t, int first, int count, Span<Complex> values)
    {
        using NpyFile file = Reopen();
        file.Read(_leading, first, count, values);
    }

    private NpyFile Reopen()
    {
        NpyFile file = _open().Squeeze();
        if (file.Shape.SequenceEqual(_header.Shape) && file.Header.FortranOrder == _header.FortranOrder)
            return file;
        file.Dispose();
        throw Where.Error($"{file.Where} has changed since the problem was read.");
    }

    /// <summary>The points that are read together with the given one.</summary>
    private Window WindowAt(long point, Complex[] reuse)
    {
        bool byRows = _header.FortranOrder && _header.Shape.Length > 1;
        long unit = byRows ? _grid.Points / _grid.Axes[0].Points : 1;
        long units = Math.Max(1, (byRows ? Math.Clamp(_grid.Points / FortranPasses, WindowPoints, MostWindowPoints) : WindowPoints) / unit);
        long first = point / unit / units * units, count = Math.Min(units, _grid.Points / unit - first);
        Complex[] values = reuse.Length == count * unit ? reuse : new Complex[count * unit];
        using NpyFile file = Reopen();
        (byRows ? file : file.Flatten(_leading.Length)).Read(_leading, first, count, values);
        return new Window(first * unit, values);
    }

    private sealed record Window(long First, Complex[] Values)
    {
        public bool Holds(long point) => (ulong)(point - First) < (ulong)Values.Length;
    }

    /// <summary>
    /// Each thread tabulates its own range of points in C order, so each keeps one window, and nobody holds the whole
    /// array.
    /// </summary>
    private sealed class Part(NpySource source, bool imaginary) : GridField(source._grid)
    {
        private readonly Dictionary<int, Window> _windows = [];

        protected override void Read(long point, Span<double> values)
        {
            Window window = Reach(point);
            for (int j = 0; j < values.Length; j++)
            {
                if (!window.Holds(point + j))
                    window = Reach(point + j);
                Complex z = window.Values[point + j - window.First];
                values[j] = imaginary ? z.Imaginary : z.Real;
            }
        }

        private Window Reach(long point)
        {
            int thread = Environment.CurrentManagedThreadId;
            lock (_windows)
            {
                if (_windows.TryGetValue(thread, out Window? own) && own.Holds(point))
                    return own;
                _windows.Remove(thread);
                foreach (Window other in _windows.Values)
                {
                    if (other.Holds(point))
                        return _windows[thread] = other;
                }
                return _windows[thread] = source.WindowAt(point, own is null || _windows.ContainsValue(own) ? [] : own.Values);
            }
        }
    }
}
