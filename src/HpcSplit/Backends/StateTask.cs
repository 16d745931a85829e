using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>What one pass does to the working state, in this order. Whatever is null or empty is left out.</summary>
internal unsafe struct StateTask
{
    /// <summary>A state to load.</summary>
    public StateView From;

    /// <summary>A drift to finish, which the pass before had as its <see cref="Next"/>.</summary>
    public Drift? Last;

    public Kick? Kick;
    public ITally? Tally;
    public IProduct? Product;

    /// <summary>A drift to begin.</summary>
    public Drift? Next;

    /// <summary>Axes to transform forwards. Only a back end's own passes have any.</summary>
    public AxisSet Spectrum;

    /// <summary>Where to store the state.</summary>
    public StateView To;
}
