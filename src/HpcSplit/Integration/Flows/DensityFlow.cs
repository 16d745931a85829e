using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>
/// The flow of diagonal nonlinear terms while a loss or damping changes the densities. It is the exact flow of their
/// mean energy, and that mean is found by a Runge–Kutta method. So a huge potential or loss costs no accuracy.
/// </summary>
internal sealed unsafe class DensityFlow : LocalFlow
{
    private readonly Tableau _method;
    private readonly StretchScratch _trial;

    // For each worker: each level's energy at each stage, and then one block for their means.
    private readonly Block _energies;

    public DensityFlow(BoundTerms terms, Tableau method) : base(terms)
    {
        _method = method;
        _trial = new StretchScratch(terms.Space.Workspace, terms.Levels);
        _energies = terms.Space.Workspace.Scratch((method.Nodes.Length * terms.Levels + 1) * Block.MaxPoints);
    }

    [MethodImpl(Hot.Path)]
    public override void Apply(in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker)
    {
        Amplitudes trial = _trial.For(worker, psi.Vectors);
        Terms.Sum(out LocalSum sum, stretch, psi, worker);
        for (int stage = 0; stage < _method.Nodes.Length; stage++)
        {
            double node = _method.Nodes[stage];
            if (node != 0)
            {
                for (int level = 0; level < psi.Levels; level++)
                    Kernels.Transfer(psi.Level(level).Start, psi.Step, trial.Level(level).Start, trial.Step, psi.Vectors, null);
                FlowAtMean(trial, sum, _method.Matrix[stage], node, weights);
                Terms.Sum(out sum, stretch, trial, worker);
            }
            sum.SettleContact();
            for (int level = 0; level < psi.Levels; level++)
                Kernels.AddScaled(Energy(stage, level, worker), psi.Vectors, default, Terms.Energy(sum, level), 1);
        }
        FlowAtMean(psi, sum, _method.Weights, 1, weights);
    }

    /// <summary>Flows for a fraction of the kick, with the sum's losses and a weighted mean of the stages' energies.</summary>
    [MethodImpl(Hot.Path)]
    private void FlowAtMean(in Amplitudes psi, in LocalSum sum, double[] shares, double fraction, in FlowWeights weights)
    {
        Block room = Energy(_method.Nodes.Length, 0, sum.Worker);
        for (int level = 0; level < psi.Levels; level++)
        {
            Block mean = Terms.Zero;
            for (int stage = 0; stage < shares.Length; stage++)
            {
                if (shares[stage] == 0)
                    continue;
                Kernels.AddScaled(room, psi.Vectors, mean, Energy(stage, level, sum.Worker), shares[stage] / fraction);
                mean = room;
            }
            var fields = new DiagonalFields { Energy = mean, Loss = sum.Matrix.Loss(level) };
            Kernels.Flow(psi.Level(level), psi.Vectors, fields, weights with { Rate = weights.Rate * fraction });
        }
    }

    [MethodImpl(Hot.Inline)]
    private Block Energy(int stage, int level, int worker) =>
        new(_energies.At(worker) + (stage * Terms.Levels + level) * Block.MaxPoints, Kernels.Width);
}
