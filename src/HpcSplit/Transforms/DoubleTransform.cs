using HpcSplit.Memory;

namespace HpcSplit.Transforms;

/// <summary>A Fourier transform in double precision, with which a plan in single precision works out its tables.</summary>
internal sealed unsafe class DoubleTransform
{
    private readonly Workspace _workspace;
    private readonly AxisTransform _axis;
    private readonly SplitLine _line;
    private readonly Complex[] _modes;

    public DoubleTransform(int points, Workspace workspace)
    {
        _workspace = workspace.InDouble();
        int width = _workspace.Kernels.Width;
        _axis = AxisChoice.Periodic(points, AxisKind.Row, new Placement(2 * width, 0, Shared: true), _workspace);
        _line = new SplitLine(workspace.Arena.Doubles(2L * (points + width)), points, width, width);
        _modes = new Complex[points];
    }

    /// <summary>Room for the values to transform.</summary>
    public SplitLine ClearedLine()
    {
        _workspace.Kernels.Clear(_line.Start, _workspace.Kernels.VectorsFor(_line.Length));
        return _line;
    }

    /// <summary>The spectrum of the line, by mode. It allocates nothing, and holds until the next call.</summary>
    public ReadOnlySpan<Complex> Forward()
    {
        _axis.Spectrum(new Tile(_line.Start, 1));
        for (int index = 0; index < _modes.Length; index++)
            _modes[_axis.Mode(index)] = _line[index];
        return _modes;
    }
}
