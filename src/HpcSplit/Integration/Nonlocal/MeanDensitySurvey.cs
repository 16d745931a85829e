using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>
/// Makes the mean field of the density averaged over a kick that changes it, from trial kicks to the nodes of a quadrature.
/// Without damping W∗n only turns the phase of all levels alike, so the trials can do without it and the order is kept.
/// </summary>
internal sealed unsafe class MeanDensitySurvey : ISurvey
{
    /// <summary>With damping the trials use the field of the kick's start, and the mean is right to this order.</summary>
    public const int DampedOrder = 2;

    private readonly MeanField _field;
    private readonly Region _region;
    private readonly Kernels _kernels;
    private readonly double[] _weights;
    private readonly bool _damped;
    private readonly StretchScratch _trial;

    // For each worker, the sum so far and one trial's density.
    private readonly Block _densities;

    private MeanDensitySurvey(BoundHamiltonian bound, Tableau rule, LocalKick[] trials)
    {
        _field = bound.MeanField!;
        _region = bound.Stepper.Regions[0];
        _kernels = bound.Workspace.Kernels;
        _weights = rule.Weights;
        _damped = bound.Hamiltonian.Damping != 0;
        _trial = new StretchScratch(bound.Workspace, bound.Hamiltonian.Levels);
        _densities = bound.Workspace.Scratch(2 * Block.MaxPoints);
        Trials = trials;
    }

    /// <summary>They must be scaled with the step, like any kick.</summary>
    public LocalKick[] Trials { get; }

    /// <summary>The surveys that a kick needs to keep an order.</summary>
    public static ISurvey[] For(BoundHamiltonian bound, KickPart[] recipe, KickCoefficients kick, int order)
    {
        Hamiltonian hamiltonian = bound.Hamiltonian;
        if (hamiltonian.Damping == 0 && hamiltonian.LocalTerms.All(term => term.Has(Terms.Traits.Hermitian)))
            return [bound.MeanField!];
        Tableau rule = Tableau.Gauss((order + 1) / 2);
        LocalKick[] trials = [.. rule.Nodes.Select(node => new LocalKick(recipe, kick with { B = kick.B * node }, 0))];
        var mean = new MeanDensitySurvey(bound, rule, trials);
        return mean._damped ? [bound.MeanField!, mean] : [mean];
    }

    public void Begin(int units) { }

    [MethodImpl(Hot.Path)]
    public void Add(in Stretch stretch, in Amplitudes psi, int unit, int worker)
    {
        Block field = _field.Values(stretch);
        var mean = new Block(_densities.At(worker), _kernels.Width);
        var density = new Block(mean.Start + Block.MaxPoints, _kernels.Width);
        Amplitudes trial = _trial.For(worker, psi.Vectors);
        _kernels.ClearReal(mean.Start, psi.Vectors);

        // The field of an earlier state would leave its mark in the rounding.
        if (!_damped)
            _kernels.AddScaled(field, psi.Vectors, default, mean, 1);
        for (int node = 0; node < Trials.Length; node++)
        {
            for (int level = 0; level < psi.Levels; level++)
                _kernels.Transfer(psi.Level(level).Start, psi.Step, trial.Level(level).Start, trial.Step, psi.Vectors, null);
            Trials[node].Apply(_region, stretch, trial, worker);
            for (int level = 0; level < psi.Levels; level++)
                _kernels.AddDensity(density, psi.Vectors, level == 0 ? default : density, trial.Level(level));
            _kernels.AddScaled(mean, psi.Vectors, mean, density, _weights[node]);
        }
        _kernels.AddScaled(field, psi.Vectors, default, mean, 1);
    }

    public void Complete() => _field.Complete();
}
