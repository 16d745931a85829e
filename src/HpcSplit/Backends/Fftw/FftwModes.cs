using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>
/// Products of an interleaved spectrum with the tables of a drift. Leading axes give one value to a whole row, so only
/// the table of the last is in split form. It also undoes the gain of the whole transform.
/// </summary>
internal sealed unsafe class FftwModes
{
    private readonly Region _region;
    private readonly int _levels;
    private readonly int[] _shape;
    private readonly double _wholeGain;
    private readonly Block _ones;
    private readonly Kernels _kernels;
    private readonly Workers _workers;
    private readonly Action<int, int> _multiplyUnit;

    // The product under way: with the factors, or else with the drift's tables.
    private Complex* _spectrum;
    private FactorTable? _factors;
    private Drift? _drift;
    private AxisSet _axes;
    private bool _sums;
    private double _scale;

    public FftwModes(Region region, int levels, Workspace workspace)
    {
        _region = region;
        _levels = levels;
        _shape = [.. region.Grid.Axes.Select(axis => axis.Points)];
        _wholeGain = FftwTransform.GainOf(region.Grid, AxisSet.All(_shape.Length));
        _kernels = workspace.Kernels;
        _workers = workspace.Workers;
        _multiplyUnit = MultiplyUnit;
        _ones = new Block(workspace.Arena.Doubles(_kernels.Pitch), 0);
        _kernels.SetToOne(_ones, 1);
    }

    public void Fill(in ModeTable table, int axis, ReadOnlySpan<Complex> valuesByMode)
    {
        bool last = axis == _shape.Length - 1;
        int width = last ? _kernels.Width : 1;
        var line = new SplitLine(table.Factors, _shape[axis], width, width);
        for (int mode = 0; mode < line.Length; mode++)
            line[mode] = valuesByMode[mode] / (last ? _wholeGain : 1);
    }

    public void Multiply(Complex* spectrum, FactorTable factors)
    {
        _factors = factors;
        Run(spectrum);
    }

    /// <summary>Multiplies by the tables of some axes, and divides by the gain.</summary>
    [MethodImpl(Hot.Inline)]
    public void MultiplyByProduct(Complex* spectrum, Drift drift, AxisSet axes, double gain)
    {
        _scale = (axes.Has(_shape.Length - 1) ? _wholeGain : 1) / gain;
        Run(spectrum, drift, axes, sums: false);
    }

    /// <summary>Multiplies by the sum of the real tables of all axes, and divides by the gain of the whole transform.</summary>
    public void MultiplyBySum(Complex* spectrum, Drift energies) => Run(spectrum, energies, AxisSet.All(_shape.Length), sums: true);

    [MethodImpl(Hot.Inline)]
    private void Run(Complex* spectrum, Drift drift, AxisSet axes, bool sums)
    {
        _factors = null;
        _drift = drift;
        _axes = axes;
        _sums = sums;
        Run(spectrum);
    }

    [MethodImpl(Hot.Inline)]
    private void Run(Complex* spectrum)
    {
        _spectrum = spectrum;
        if (_region.Stretches.Units == 1)
            MultiplyUnit(0, 0);
        else
            _workers.For(_region.Stretches.Units, _multiplyUnit);
    }

    [MethodImpl(Hot.Path)]
    private void MultiplyUnit(int unit, int worker)
    {
        (int first, int end) = _region.Stretches.Of(unit);
        for (int item = first; item < end; item++)
        {
            Stretch stretch = _region.Stretch(item);
            int points = _region.PointsIn(stretch);
            for (int level = 0; level < _levels; level++)
            {
                Complex* modes = _spectrum + level * _region.Grid.Points + _region.Start(stretch);
                Block table = _factors?.Read(stretch, level) ?? LastTable(stretch, level);
                if (_factors is not null)
                    _kernels.Multiply(modes, points, table, false, Complex.One);
                else if (_sums)
                    _kernels.Multiply(modes, points, table, false, Complex.One, Leading(stretch, level).Real / _wholeGain);
                else
                    _kernels.Multiply(modes, points, table, false, Leading(stretch, level));
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private Block LastTable(in Stretch stretch, int level) => _axes.Has(_shape.Length - 1)
        ? new Block(_drift!.Table(level, _shape.Length - 1).Factors, _kernels.Pitch).From(stretch.Vector)
        : _ones;

    /// <summary>The sum or the scaled product of the leading axes' values in a row.</summary>
    [MethodImpl(Hot.Inline)]
    private Complex Leading(in Stretch stretch, int level)
    {
        Complex result = _sums ? 0 : _scale;
        int row = stretch.Row;
        for (int axis = _shape.Length - 2; axis >= 0; axis--)
        {
            (row, int mode) = Math.DivRem(row, _shape[axis]);
            if (!_axes.Has(axis))
                continue;
            Complex value = ((Complex*)_drift!.Table(level, axis).Factors)[mode];
            result = _sums ? result + value : result * value;
        }
        return result;
    }
}
