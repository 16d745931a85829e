using HpcSplit.Terms;
using static HpcSplit.Analysis.Subject;

namespace HpcSplit.Analysis;

/// <summary>Notices that scaling the initial state to norm 1, which nobody asked for, has changed a nonlinear problem.</summary>
internal static class NormalizeCheck
{
    /// <summary>The change in the nonlinear phase that draws a warning.</summary>
    private const double Threshold = 1e-3;

    /// <summary>How near 1 a peak lies on the grid if the formula has no amplitude in front.</summary>
    private const double Bare = 0.05;

    /// <param name="subject">The run.</param>
    /// <param name="now">Its start.</param>
    /// <param name="writtenNorm">The norm that the state had before it was scaled.</param>
    public static void Judge(Subject subject, in Moment now, double writtenNorm)
    {
        double particles = writtenNorm * writtenNorm;
        double interaction = now.Measurement.Interaction;
        if (subject.Hamiltonian.Has(Traits.Linear) || Math.Abs(interaction * (particles - 1)) * subject.Duration / subject.Hbar < Threshold)
            return;

        // A bare shape in a trap is how a condensate is usually written, with the number of particles in g.
        bool isTrapped = Math.Abs(now.Measurement.Potential - interaction) > 1e-3 * Math.Abs(interaction);
        if (interaction > 0 && isTrapped && Math.Abs(Math.Sqrt(subject.Lines.Peak(now.State)) * writtenNorm - 1) < Bare)
            return;
        subject.Say("said_normalize", Causes.Normalize,
            $"The initial state was scaled from {Show(particles)} particles to 1, which changes a nonlinear problem. Set normalize = false "
            + "to keep the state as it is written, or normalize = true if the interaction already includes the number of particles.");
    }
}
