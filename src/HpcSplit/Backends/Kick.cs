using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>What a back end knows of a flow that is pointwise in position.</summary>
internal abstract unsafe class Kick
{
    private double* _slabPhases;
    private double* _columnPhases;

    public bool IsIdentity { get; protected init; }

    /// <summary>What must see the whole state before the kick, one after the other.</summary>
    public ISurvey[] Surveys { get; set; } = [];

    /// <summary>Whether the phases are those of the conjugate coefficient, whose factors are f/|f|² for each of ours.</summary>
    public bool Reflected { get; private set; }

    /// <summary>
    /// If the whole kick is one factor for each point and level: those factors, in the layout of the region's state.
    /// A back end may then multiply by them itself, inside a transform. Otherwise null.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public double* Phases(Region region) => region.Index == 0 ? _slabPhases : _columnPhases;

    /// <summary>Fetches the table that the kick will read for some lines. False if it has none.</summary>
    public virtual bool TryPrefetch(Region region, in Stretch first, nint lines, out Prefetcher table)
    {
        table = default;
        return false;
    }

    public abstract void Apply(Region region, in Stretch stretch, in Amplitudes psi, int worker);

    protected void Offer(int region, double* phases, bool reflected)
    {
        if (region == 0)
            _slabPhases = phases;
        else
            _columnPhases = phases;
        Reflected = reflected;
    }
}
