using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Formulas;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>A Hamiltonian on a back end: its fields sampled on each region. Flows, Hψ and measurements all draw on it.</summary>
internal sealed class BoundHamiltonian
{
    private readonly BackendChoice _choice;

    // It samples the fields itself, unless it is given them for a back end of one region.
    public BoundHamiltonian(Hamiltonian hamiltonian, BackendChoice choice, Stepper stepper, Workspace workspace, ParameterValues parameters,
        SamplerSet? fields = null)
    {
        _choice = choice;
        Hamiltonian = hamiltonian;
        Stepper = stepper;
        Workspace = workspace;
        Parameters = parameters;
        bool plain = hamiltonian.Has(Traits.Separable | Traits.Pointwise);
        Stages = plain ? stepper : new GeneralStages(stepper);
        Region[] kicked = plain ? stepper.Regions : stepper.Regions[..1];
        SamplerSet Sample(Region region) => fields ?? new(Space.OfPositions(region, workspace) with { Parameters = parameters });
        Samplers = [.. kicked.Select(Sample)];
        Terms = [.. Samplers.Select(samplers => BoundTerms.Bind(hamiltonian, samplers))];
        ModeEnergies = new ModeEnergies(this);
        Drifts = new Drifts(this);
        if (!hamiltonian.Has(Traits.Pointwise))
            MeanField = new MeanField(this, Terms[0].Terms.Single(bound => !bound.Term.Has(Traits.Pointwise)));
    }

    public Hamiltonian Hamiltonian { get; }

    public Stepper Stepper { get; }

    public Stages Stages { get; }

    public Workspace Workspace { get; }

    public ParameterValues Parameters { get; }

    /// <summary>The fields on each region that has kicks.</summary>
    public SamplerSet[] Samplers { get; }

    /// <summary>The local terms on each region.</summary>
    public BoundTerms[] Terms { get; }

    public ModeEnergies ModeEnergies { get; }

    public Drifts Drifts { get; }

    /// <summary>What must survey a state before the nonlinear terms are summed on it, if anything.</summary>
    public MeanField? MeanField { get; }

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
        ModeEnergies.Samplers.Refresh(parameter);
        Drifts.Refresh(parameter);
        MeanField?.Refresh(parameter);
    }

    /// <summary>A power of two just above every kinetic energy.</summary>
    public double KineticUnit()
    {
        (double lowest, double highest) = Hamiltonian.KineticBounds(Parameters);
        double largest = Math.Max(-lowest, highest);
        return largest > 0 ? Math.ScaleB(2, Math.ILogB(largest)) : 1;
    }

    /// <summary>Another back end of the same kind, which lives as long as this one.</summary>
    public Stepper PlanCompanion(Grid grid, int levels) => Stepper.Adopt(_choice.Plan(grid, levels, Workspace));

    /// <summary>Positions on some axes of a region, and multiples of the wavenumbers on the others.</summary>
    /// <param name="region">Where the values lie.</param>
    /// <param name="transformed">The places of wavenumbers.</param>
    /// <param name="mode">The mode at an index of such an axis.</param>
    /// <param name="scale">ħ for momenta.</param>
    /// <param name="modes">The grid that the modes belong to, if it is not the region's.</param>
    public Space SpaceOf(Region region, AxisSet transformed, Func<int, int, int> mode, double scale, Grid? modes = null)
    {
        double Coordinate(int place, int index) => transformed.Has(place)
            ? scale * (modes ?? region.Grid).Axes[place].Momentum(mode(place, index))
            : Hamiltonian.Grid.Axes[region.Order.AxisAt(place)].Position(index);
        return Space.OfModes(region, Workspace, Coordinate) with { Parameters = Parameters };
    }
}
