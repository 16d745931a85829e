using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Formulas;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>A Hamiltonian on a back end: its fields sampled on each region. Flows, Hψ and measurements all draw on it.</summary>
internal sealed class BoundHamiltonian
{
    public BoundHamiltonian(Hamiltonian hamiltonian, Stepper stepper, Workspace workspace, ParameterValues parameters)
    {
        Hamiltonian = hamiltonian;
        Stepper = stepper;
        Workspace = workspace;
        Parameters = parameters;
        Samplers = [.. stepper.Regions.Select(region => new SamplerSet(Space.OfPositions(region, workspace) with { Parameters = parameters }))];
        Terms = [.. Samplers.Select(samplers => BoundTerms.Bind(hamiltonian, samplers))];
        Drifts = new Drifts(hamiltonian, stepper, workspace.Arena);
    }

    public Hamiltonian Hamiltonian { get; }

    public Stepper Stepper { get; }

    public Workspace Workspace { get; }

    public ParameterValues Parameters { get; }

    /// <summary>The fields on each region.</summary>
    public SamplerSet[] Samplers { get; }

    /// <summary>The local terms on each region.</summary>
    public BoundTerms[] Terms { get; }

    public Drifts Drifts { get; }

    public bool DependsOnTime
    {
        [MethodImpl(Hot.Inline)]
        get => Samplers[0].DependsOnTime;
    }

    /// <summary>The flows see no time outside these, so that a step which ends on a jump stays on its own side of it.</summary>
    public (double Earliest, double Latest) Window { get; set; } = (double.NegativeInfinity, double.PositiveInfinity);

    [MethodImpl(Hot.Inline)]
    public void SetTime(double t)
    {
        t = Math.Min(Math.Max(t, Window.Earliest), Window.Latest);
        foreach (SamplerSet samplers in Samplers)
            samplers.SetTime(t);
    }

    /// <inheritdoc cref="Sampler.Refresh"/>
    public void Refresh(string parameter)
    {
        foreach (SamplerSet samplers in Samplers)
            samplers.Refresh(parameter);
    }
}
