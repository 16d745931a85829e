using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>Computes the factors of a <see cref="FactorTable"/>, on any worker.</summary>
internal interface IFactorSource
{
    /// <summary>Writes a level's factors along a stretch of a row, times the scale.</summary>
    void Write(Block factors, in Stretch stretch, int level, double scale, int worker);
}

/// <summary>Complex factors that vary along several axes of a region, some of which are transformed.</summary>
internal sealed unsafe class FactorTable
{
    private readonly Layout _layout;
    private readonly double* _factors;
    private readonly int _levels;
    private readonly nint _levelGap;
    private readonly double _scale;
    private readonly Workers _workers;
    private readonly Action<int, int> _fillUnit;
    private IFactorSource? _source;

    /// <param name="region">Where it is applied.</param>
    /// <param name="layout">Where the factors of one level lie.</param>
    /// <param name="levels">How many levels have their own: all, or 1.</param>
    /// <param name="scale">What undoes the gain of the transforms around it.</param>
    /// <param name="workspace">Memory and threads.</param>
    public FactorTable(Region region, Layout layout, int levels, double scale, Workspace workspace)
    {
        Region = region;
        _layout = layout;
        _levels = levels;
        _levelGap = levels > 1 ? layout.Size : 0;
        _scale = scale;
        _factors = workspace.Arena.Doubles(levels * layout.Size);
        _workers = workspace.Workers;
        _fillUnit = FillUnit;
    }

    public Region Region { get; }

    [MethodImpl(Hot.Inline)]
    public Block Read(in Stretch stretch, int level) => new(At(stretch.Row, stretch.Vector, level), _layout.Step(stretch));

    [MethodImpl(Hot.Inline)]
    public double* At(int row, int vector, int level) => _factors + level * _levelGap + _layout.Offset(row, vector);

    /// <summary>Allocates nothing.</summary>
    public void Fill(IFactorSource source)
    {
        _source = source;
        _workers.For(Region.Stretches.Units, _fillUnit);
    }

    [MethodImpl(Hot.Path)]
    private void FillUnit(int unit, int worker)
    {
        (int first, int end) = Region.Stretches.Of(unit);
        for (int item = first; item < end; item++)
        {
            Stretch stretch = Region.Stretch(item);
            if (!Region.IsFirstAlongIgnoredAxes(_layout, stretch))
                continue;
            if (_layout.Strides[^1] == 0)
                stretch = stretch with { Count = 1 };
            for (int level = 0; level < _levels; level++)
                _source!.Write(Read(stretch, level), stretch, level, _scale, worker);
        }
    }
}
