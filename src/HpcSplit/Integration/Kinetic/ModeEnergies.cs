using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>K at every mode, as the sum of two fields for each level that has its own.</summary>
internal sealed class ModeEnergies
{
    public ModeEnergies(BoundHamiltonian bound)
    {
        KineticTerm kinetic = bound.Hamiltonian.KineticTerm;
        Grid grid = bound.Stepper.Regions[^1].Grid;
        int Mode(int place, int index) => kinetic.Source(grid.Axes[place], bound.Stepper.Mode(place, index));
        Samplers = new SamplerSet(bound.SpaceOf(bound.Stepper.Regions[^1], AxisSet.All(grid.Rank), Mode, bound.Hamiltonian.Hbar));
        FieldRole? role = kinetic.Has(Traits.Massive) ? null : new FieldRole("dispersion");
        First = new Sampler[kinetic.Levels];
        Others = new Sampler[kinetic.Levels];
        for (int level = 0; level < kinetic.Levels; level++)
        {
            (Field first, Field others) = kinetic.Parts(level);
            First[level] = Samplers.Add(first, role);
            Others[level] = Samplers.Add(others, role);
        }
    }

    public SamplerSet Samplers { get; }

    public Sampler[] First { get; }

    public Sampler[] Others { get; }

    public int Levels => First.Length;

    public FactorFormula NewFormula() => new(First, Others, Samplers.Space.Workspace.Kernels);
}
