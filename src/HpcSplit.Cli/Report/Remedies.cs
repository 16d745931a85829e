using HpcSplit.Analysis;

namespace HpcSplit.Cli;

/// <summary>What helps against each cause in general. A warning's own text has the numbers for its run.</summary>
internal static class Remedies
{
    public static string? For(string cause) => cause switch
    {
        Causes.Step => "Take a smaller time.step, or give time.tolerance in its place.",
        Causes.Grid => "Take more grid.points, and smooth any jump in the potential or the initial state.",
        Causes.Box => "Move grid.min and grid.max apart, add a system.absorber, or choose another grid.boundary.",
        Causes.Cutoff => "Change system.cutoff, and move any singularity off the grid points.",
        Causes.Absorber => "Make the absorber weaker and wider, or take more steps.",
        Causes.Units => "Set system.units = \"si\".",
        Causes.Normalize => "Set system.normalize either way, or give system.particles.",
        Causes.Scheme => "Choose another time.scheme, or \"auto\" with a time.tolerance.",
        Causes.Precision => "Use double precision, or fewer steps of a higher order.",
        Causes.Samples => "Take more output.samples.",
        Causes.Diverged => "Take a smaller time.step. sweep.csv marks the members that diverged.",
        Causes.Wisdom => "None is needed: it costs only time.",
        _ => null,
    };
}
