using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>How a drift is made of transforms.</summary>
internal enum DriftForm
{
    /// <summary>A convolution along each axis, with one table for all its lines.</summary>
    Separable,

    /// <summary>Convolutions along y, x and y again, whose factors differ from line to line. Further axes are separable.</summary>
    Sheared,

    /// <summary>A factor for each mode of the whole spectrum.</summary>
    Spectral,

    /// <summary>The same, with the factors applied along the rows. Its closing transforms forwards, and its opening back.</summary>
    InRows,
}

/// <summary>What a sweep does along one axis for a drift.</summary>
internal enum Move : byte
{
    None,
    Convolve,
    ConvolveByLine,
    Forward,
    Inverse,
}

/// <summary>The tables of a kinetic flow, which is the product of its axes' parts, or of the kinetic energy, which is their sum.</summary>
internal sealed class Drift
{
    private readonly ModeTable[] _tables;
    private readonly int _tablesPerLevel;
    private readonly int _rowAxis = 1;

    /// <param name="stepper">The back end that will run it.</param>
    /// <param name="form">Which tables it has. All must be filled before it is used.</param>
    /// <param name="levels">How many levels have tables of their own: all, or 1 if they share them.</param>
    public Drift(Stepper stepper, DriftForm form, int levels = 1)
    {
        int rank = stepper.Regions[0].Grid.Rank;
        Form = form;
        Levels = levels;
        _tablesPerLevel = levels > 1 ? rank : 0;
        _tables = new ModeTable[levels * rank];
        if (form == DriftForm.Spectral)
        {
            AlongX = stepper.NewFactors(axis: 0, transformed: AxisSet.All(rank), varying: AxisSet.All(rank), levels);
            return;
        }
        if (form == DriftForm.Sheared)
        {
            AlongX = stepper.NewFactors(axis: 0, transformed: AxisSet.Of(0), varying: AxisSet.All(2), levels);
            AlongY = stepper.NewFactors(axis: 1, transformed: AxisSet.Of(1), varying: AxisSet.All(2), levels);
        }
        for (int index = 0; index < _tables.Length; index++)
        {
            if (ByLine(index % rank) is null)
                _tables[index] = stepper.NewTable(index % rank);
        }
    }

    /// <summary>A drift in rows.</summary>
    public Drift(FactorTable factors)
    {
        Form = DriftForm.InRows;
        Levels = 1;
        _tables = [];
        _rowAxis = factors.Region.Grid.Rank - 1;
        AlongY = factors;
    }

    public DriftForm Form { get; }

    public int Levels { get; }

    /// <summary>The factors that are applied along the first axis, unless the drift is separable.</summary>
    public FactorTable? AlongX { get; }

    /// <summary>The factors of the outer shears, or of the rows.</summary>
    public FactorTable? AlongY { get; }

    /// <summary>A drift that runs <see cref="Preludes"/> times before this one. It may be this one itself.</summary>
    public Drift? Prelude { get; set; }

    public int Preludes { get; set; }

    [MethodImpl(Hot.Inline)]
    public ref ModeTable Table(int level, int axis) => ref _tables[level * _tablesPerLevel + axis];

    [MethodImpl(Hot.Inline)]
    public FactorTable? ByLine(int axis) => axis switch
    {
        0 => AlongX,
        _ => axis == _rowAxis ? AlongY : null,
    };

    /// <summary>Its part in the sweep of the kick before it.</summary>
    [MethodImpl(Hot.Inline)]
    public Move Opening(int axis) => Form switch
    {
        DriftForm.Separable => Move.Convolve,
        DriftForm.Sheared => axis == 1 ? Move.ConvolveByLine : Move.None,
        DriftForm.Spectral => Move.Forward,
        _ => axis == _rowAxis ? Move.None : Move.Inverse,
    };

    /// <summary>Its part in a later sweep.</summary>
    [MethodImpl(Hot.Inline)]
    public Move Closing(int axis) => Form switch
    {
        DriftForm.Separable => Move.Convolve,
        DriftForm.Sheared => axis <= 1 ? Move.ConvolveByLine : Move.Convolve,
        DriftForm.Spectral => axis == 0 ? Move.ConvolveByLine : Move.Inverse,
        _ => axis == _rowAxis ? Move.ConvolveByLine : Move.Forward,
    };
}
