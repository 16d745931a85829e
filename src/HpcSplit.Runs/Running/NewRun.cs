using System.Collections.ObjectModel;
using HpcSplit.Analysis;
using HpcSplit.Running;
using HpcSplit.Terms;

namespace HpcSplit.Runs;

/// <summary>Turns a problem into a leg, and begins one that starts afresh.</summary>
internal static class NewRun
{
    /// <summary>The summary of a run whose method is still to be chosen.</summary>
    /// <remarks>Describing reads every data file whole, and only the root saves the summary.</remarks>
    public static RunSummary Summary(Problem problem, RunSettings settings) =>
        Blank(problem, settings.Group.IsRoot && settings.Describes ? problem.Description : null);

    /// <summary>The same, by default without a description of the problem.</summary>
    public static RunSummary Blank(Problem problem, IReadOnlyDictionary<string, string>? description = null) => new()
    {
        Shape = problem.StateShape,
        Start = problem.StartTime,
        Time = problem.StartTime,
        ConservesNorm = true,
        ConservesEnergy = true,
        Problem = description ?? ReadOnlyDictionary<string, string>.Empty,
    };

    /// <summary>Says in the summary what the equation conserves.</summary>
    public static void Expect(RunSummary summary, Problem problem)
    {
        summary.ConservesNorm = problem.Hamiltonian.Has(Traits.Hermitian);
        summary.ConservesEnergy = problem.Hamiltonian.ConservesEnergy();
    }

    /// <summary>Says in the summary what runs.</summary>
    public static void Describe(Propagator propagator, RunSummary summary, RunSettings settings)
    {
        string backend = propagator.Backend == Backend.Fftw ? "fftw" : "fused";
        if (summary.StepsDone > 0)
        {
            bool same = backend == summary.Backend && propagator.InstructionSet == summary.InstructionSet
                && settings.Group.Size == summary.Ranks;
            settings.Note($"Resuming at t = {summary.Time:G6} ({summary.Place()})."
                + (same ? "" : " The back end, the processor or the number of ranks has changed, which affects only the rounding."));
        }
        summary.Backend = backend;
        summary.InstructionSet = propagator.InstructionSet;
        summary.Plan = propagator.Plan;
        summary.Threads = propagator.Threads;
        summary.Ranks = settings.Group.Size;
        foreach (string warning in propagator.Warnings)
            settings.Warn(summary, Causes.Of(warning), warning);
    }

    public static Leg Leg(Problem problem, RunSettings settings, PropagatorOptions options) => new()
    {
        Hamiltonian = problem.Hamiltonian,
        Start = problem.Time.Start,
        End = problem.Time.End,
        Stepping = Stepping(problem, settings),
        Sampling = Sampling(problem, settings),
        Engine = options,
        Planner = settings.Group.Plan,
        OnProbe = settings.Group.IsRoot ? settings.OnTrial : null,
    };

    /// <summary>The integrator of a leg, with what it took to choose it in the summary. Collective.</summary>
    public static Integrator Begin(Leg leg, LocalState state, RunSummary summary, RunSettings settings)
    {
        Integrator integrator = leg.Begin(state.Values);
        if (integrator.Reason is { } reason)
            settings.Note(reason);
        if (leg.Stepping is { Steps: null, Tolerance: > 0 })
            summary.Extras["tolerance"] = leg.Stepping.Tolerance;
        summary.OverheadFftPairs += integrator.Effort.Overhead;
        if (leg.Stepping.Steps is not null)
            WarnOfRounding(integrator.Effort.FftPairs, leg, summary, settings);
        return integrator;
    }

    private static void WarnOfRounding(double pairs, Leg leg, RunSummary summary, RunSettings settings)
    {
        const double Threshold = 1e-2;
        double rounding = SingleRounding.After(pairs, leg.Hamiltonian.Grid, leg.Engine.Precision);
        if (rounding <= Threshold || summary.Causes.Contains(Causes.Precision))
            return;
        settings.Warn(summary, Causes.Precision, $"Over {pairs:0} FFT pairs, single precision may leave an error of {rounding:0.0e0} "
            + "in the state. Use double precision, or fewer steps of a scheme of higher order.");
    }

    private static Stepping Stepping(Problem problem, RunSettings settings)
    {
        TimeSettings time = problem.Time;
        if (MethodChoice.Refusal(time.Method, problem.Hamiltonian, distributed: settings.Group is not SingleProcess, problem.Precision)
            is { } refusal)
        {
            throw problem.Locate("time", "scheme").Error(refusal);
        }
        return new Stepping { Method = time.Method, Scheme = problem.Scheme, Steps = time.Steps, Tolerance = time.Tolerance ?? 0 };
    }

    private static RunOptions Sampling(Problem problem, RunSettings settings)
    {
        OutputSettings output = problem.Output;
        var sampling = new RunOptions { Samples = output.Samples, Snapshots = output.Snapshots, Cancellation = settings.Cancellation };
        if (!output.Spectrum || problem.Time.Steps is not long steps || steps <= output.Samples || steps % output.Samples == 0)
            return sampling;
        long stride = RunSpectrum.Stride(problem, steps);
        settings.Note($"The spectrum needs equally spaced samples, and {output.Samples} does not divide {steps} steps, "
            + $"so there is one every {stride} steps.");
        return sampling with { SampleEvery = stride };
    }
}
