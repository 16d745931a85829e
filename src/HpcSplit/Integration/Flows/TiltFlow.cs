using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>The flow of a <see cref="Traits.Tilt"/>. Its factors along a stretch are a geometric progression, and need no sines.</summary>
internal sealed class TiltFlow(BoundTerms terms) : LocalFlow(terms)
{
    private readonly Sampler _values = terms.Terms.Single().Inputs[0];
    private readonly ITilt _tilt = (ITilt)terms.Terms.Single().Inputs[0];

    [MethodImpl(Hot.Path)]
    public override void Apply(in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker) =>
        TryApplyAfter(default, weights, stretch, psi, worker);

    [MethodImpl(Hot.Path)]
    public override bool TryApplyAfter(Block table, in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker)
    {
        if (!_tilt.IsFinite)
            _values.Read(stretch, worker);
        Ramp ramp = _tilt.RampAlong(stretch);
        for (int level = 0; level < psi.Levels; level++)
            Kernels.RampFlow(psi.Level(level), psi.Vectors, table, ramp, weights.Rate);
        return true;
    }
}
