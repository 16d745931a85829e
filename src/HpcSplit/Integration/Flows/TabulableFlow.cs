using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>A flow that is the same factors every time, and can be tabulated, if its terms are linear and static.</summary>
internal abstract unsafe class TabulableFlow : LocalFlow
{
    private readonly Action<int, int> _fillUnit;
    private FlowWeights _weights;
    private double* _table;

    protected TabulableFlow(BoundTerms terms) : base(terms) => _fillUnit = FillUnit;

    public bool IsFixed => Terms.Have(Traits.Linear | Traits.Static);

    /// <summary>Whether a table is one phase for each point and level, as a back end can use inside its transforms.</summary>
    public abstract bool HasPhases { get; }

    public abstract long TableBytes { get; }

    protected abstract Layout TableLayout { get; }

    /// <summary>Room for a table.</summary>
    public virtual double* NewTable() => Terms.Space.Workspace.Arena.Doubles(TableBytes / sizeof(double));

    /// <summary>A table holds exactly what would be computed on the fly. Filling it allocates nothing.</summary>
    public virtual void Fill(double* table, in FlowWeights weights)
    {
        _table = table;
        _weights = weights;
        Terms.Space.Workspace.Workers.For(Region.Stretches.Units, _fillUnit);
    }

    /// <summary>Applies a table, or the reflection f/|f|² of its phases.</summary>
    public abstract void Multiply(double* table, bool reflected, in Stretch stretch, in Amplitudes psi);

    /// <summary>Fetches what some lines of a tile will read of a table, unless they all read the same.</summary>
    [MethodImpl(Hot.Path)]
    public bool TryPrefetch(double* table, in Stretch first, nint lines, out Prefetcher prefetcher)
    {
        Layout layout = TableLayout;
        double* start = table + layout.Offset(first);
        nint lineDoubles = lines * layout.Strides[^1];
        prefetcher = first.Across
            ? Prefetcher.Columns(start, layout.Step(first), first.Count, lineDoubles / Kernels.Pitch, Kernels.Pitch, 0)
            : Prefetcher.Row(start, Kernels.Pitch, lineDoubles * first.Count, 0);
        return layout.Strides[0] != 0 && lineDoubles != 0;
    }

    protected abstract void Fill(double* table, in FlowWeights weights, in Stretch stretch, int worker);

    [MethodImpl(Hot.Path)]
    private void FillUnit(int unit, int worker)
    {
        (int first, int end) = Region.Stretches.Of(unit);
        for (int item = first; item < end; item++)
            Fill(_table, _weights, Region.Stretch(item), worker);
    }
}
