using static HpcSplit.Analysis.Subject;

namespace HpcSplit.Analysis;

/// <summary>Notices values in SI units that were given without ħ.</summary>
internal static class UnitsCheck
{
    /// <summary>Above every particle's mass in kilograms, and far below any that is met where ħ = 1.</summary>
    private const double TinyMass = 1e-20;

    /// <summary>A phase through which no run is meant to turn the grid's fastest mode in its whole time.</summary>
    private const double AbsurdPhase = 1e12;

    public static void Judge(Subject subject)
    {
        if (subject.Hbar != 1)
            return;

        // Any dispersion has the mass that would give it the same range.
        double squaredMomentum = 0;
        foreach (Axis axis in subject.Grid.Axes)
            squaredMomentum += Math.Pow(axis.Momentum(axis.HighestMode), 2);
        double mass = squaredMomentum / (2 * subject.KineticRange);
        if (mass > TinyMass || (!subject.IsStationary && subject.KineticRange * subject.Duration < AbsurdPhase))
            return;
        subject.Say(Topics.Units, Causes.Units,
            $"A mass of {Show(mass)} looks like kilograms, but hbar is 1, so the result means nothing. "
            + "Set units = \"si\" under [system], or give hbar there. Dividing the mass and the potential by hbar does the same.");
    }
}
