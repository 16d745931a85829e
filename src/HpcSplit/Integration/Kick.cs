using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>One potential flow of a step: from a table of factors where it has one, and computed on the fly otherwise.</summary>
internal sealed unsafe class Kick(FlowWeights weights, double stepFraction, PotentialTerms[] terms)
{
    private readonly FlowWeights _weights = weights;
    private readonly Kernels _kernels = terms[0].Space.Workspace.Kernels;
    private double* _firstTable, _secondTable;
    private Loop _product;

    public FlowWeights Weights => _weights;

    /// <summary>Where in its step the kick's time lies: the sum of the kinetic coefficients before it.</summary>
    public double StepFraction { get; } = stepFraction;

    public bool IsIdentity { get; } = weights.Potential == default && weights.Extra == default;

    /// <summary>Whether the tables are those of the conjugate coefficient, whose factors are f/|f|² for each of ours.</summary>
    public bool Reflected { get; private set; }

    /// <summary>Factors in the layout of the region's state, or null.</summary>
    [MethodImpl(Hot.Inline)]
    public double* Table(int region) => region == 0 ? _firstTable : _secondTable;

    public void Use(int region, double* table, bool reflected)
    {
        (region == 0 ? ref _firstTable : ref _secondTable) = table;
        Reflected = reflected;
        _product = _kernels.Find(Codelet.InversePotential, 1, reflected);
    }

    [MethodImpl(Hot.Path)]
    public void Apply(Region region, in Stretch stretch, double* psi, nint step, nint level, int worker)
    {
        double* table = Table(region.Index);
        if (table != null)
        {
            Loop product = _product with { Count = stretch.Count, Step = step };
            Loop.Run(&product, psi, 1, 0, (nint)(table + region.Layout.Offset(stretch) - psi), null);
        }
        else if (!IsIdentity)
        {
            terms[region.Index].Flow(_weights, stretch, psi, step, level, worker);
        }
    }
}
