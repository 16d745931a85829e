using static HpcSplit.Analysis.Subject;

namespace HpcSplit.Analysis;

/// <summary>
/// Estimates the error that a fixed step leaves in the state. Single steps are probed now and then, and their errors
/// added up over the run. That sum is too large where the errors of successive steps cancel, as they do in a bound state,
/// so before it draws a warning one long probe measures how much of it remains.
/// </summary>
internal sealed class StepWatch(Subject subject, Propagator propagator, long lastStep, bool mayCopyState)
{
    /// <summary>The estimated error in the state that draws a warning.</summary>
    private const double Threshold = 3e-3;

    /// <summary>The long probe's share of the steps. It costs three times as much.</summary>
    private const double LongShare = 1.0 / 250;

    /// <summary>The long probe's work is limited to some seconds, since it cannot be interrupted.</summary>
    private const double LongestWork = 4e9;

    private const string Error = "step_error";
    private const string Rate = "step_rate";
    private const string LastStep = "step_probed";
    private const string Probes = "step_probes";
    private const string Remaining = "step_remaining_share";
    private const string RateAtLongProbe = "step_rate_at_long_probe";
    private const string Suspicion = "step_suspicion";

    private readonly Allowance _allowance = new(subject, "probe");
    private readonly StepProbe _probe = new(propagator, subject.Lines);

    public long FftPairs => _probe.FftPairs;

    /// <summary>The error so far, relative to the norm.</summary>
    public double Estimate => subject.Ledger[Error];

    private Ledger Ledger => subject.Ledger;

    private double Step => Math.Abs(propagator.Step);

    private bool ConservesEnergy { get; } = subject.Hamiltonian.ConservesEnergy();

    public void Continue(in Moment now)
    {
        if (propagator.StepIndex >= lastStep)
            return;

        // A run too short to pay for a probe gets one all the same, unless its energy vouches for it.
        bool isOwed = !ConservesEnergy && !Ledger.Has(Probes) && subject.Progress(now.Time) >= Scatter.GoldenSection;
        if (_allowance.Grants(_probe.Cost(1), now) || isOwed || IsSuspect(now))
            Probe(now);
    }

    /// <summary>Counts the steps since the last probe.</summary>
    public void End(in Moment now)
    {
        // Nothing may be evaluated beyond the end, but a static Hamiltonian is the same there.
        if (!subject.Hamiltonian.DependsOnTime && (IsSuspect(now) || (!ConservesEnergy && !Ledger.Has(Probes))))
            Probe(now);
        double rate = Ledger[Rate];
        Ledger[Error] += rate * RemainingShare(rate) * (lastStep - Ledger[LastStep]);
        Ledger[LastStep] = lastStep;
        if (Estimate > Threshold && !subject.Said(Topics.Step))
            Judge(now, rate);
    }

    /// <summary>Probes now, unless that has been done or there is no need.</summary>
    public void Probe(in Moment now)
    {
        bool isDone = Ledger.Has(Probes) && Ledger[LastStep] == propagator.StepIndex;
        if (isDone || !MayProbe(1))
            return;

        // A drive that is in step with both halves of a step is not with its thirds.
        int pieces = subject.Hamiltonian.DependsOnTime && Ledger[Probes] % 2 == 1 ? 3 : 2;
        double rate = Relative(_probe.Distance(now.State, propagator.Step, 1, pieces), now);
        double earlier = Ledger.Has(Probes) ? Ledger[Rate] : rate;
        double mean = (rate * RemainingShare(rate) + earlier * RemainingShare(earlier)) / 2;
        Ledger[Error] += mean * (propagator.StepIndex - Ledger[LastStep]);
        Ledger[Rate] = rate;
        Ledger[LastStep] = propagator.StepIndex;
        Ledger[Probes]++;
        if (Estimate > Threshold && !subject.Said(Topics.Step))
            Judge(now, rate);
    }

    /// <summary>
    /// Whether the step, and not the problem, has put this share of the probability into the highest momenta. It has if
    /// the energy has grown by about what they hold. Steps longer than half their period resonate with them.
    /// </summary>
    public bool Explains(double share, in Moment now)
    {
        double strayed = Math.Abs(now.Measurement.Energy - subject.InitialEnergy) / subject.InitialProbability;
        double held = share * subject.KineticRange / subject.Grid.Rank;
        double resonant = Math.PI * subject.Hbar / subject.KineticRange;
        if (!ConservesEnergy || strayed < 0.3 * held || (Step < resonant && propagator.Scheme.IsReal))
            return false;
        if (subject.Said(Topics.Step))
            return true;
        if (strayed > 100 * held)
            return false;
        string remedy = propagator.Scheme.IsReal
            ? $"Take a step of {Show(RoundDown(0.9 * resonant))} or less"
            : "Take more steps or a real scheme";
        subject.Say(Topics.Step, Causes.Step,
            $"The step is too large for the grid's highest momenta: they grow{subject.At(now.Time)}, and the energy with them. {remedy}.");
        return true;
    }

    private bool MayProbe(long steps) =>
        mayCopyState && (propagator.StepIndex + steps <= lastStep || !subject.Hamiltonian.DependsOnTime);

    /// <summary>An error in the energy turns the phase. Each tenfold rise of it earns a probe.</summary>
    private bool IsSuspect(in Moment now)
    {
        double energyError = Math.Abs(now.Measurement.Energy - subject.InitialEnergy) / subject.InitialProbability;
        double phase = energyError * subject.Duration / subject.Hbar;
        if (!ConservesEnergy || !(phase > Math.Max(Threshold / 10, 10 * Ledger[Suspicion])) || subject.Said(Topics.Step))
            return false;
        Ledger[Suspicion] = phase;
        return true;
    }

    /// <summary>What the long probe found holds only while the motion is no harder than it was then.</summary>
    private double RemainingShare(double rate) => Ledger.Has(Remaining) && rate <= 10 * Ledger[RateAtLongProbe] ? Ledger[Remaining] : 1;

    /// <summary>What is left of an absorbed state still counts, down to a tenth of the initial norm.</summary>
    private double Relative(double distance, in Moment now) =>
        double.IsFinite(distance) ? distance / Math.Max(now.Measurement.Norm, Math.Sqrt(subject.InitialProbability) / 10) : 1;

    private void Judge(in Moment now, double rate)
    {
        long steps = LongProbeSteps();
        if (RemainingShare(rate) == 1 && steps > 1 && MayProbe(steps) && rate * steps < 0.3)
        {
            double distance = Relative(_probe.Distance(now.State, propagator.Step, steps), now);
            Ledger[Remaining] = Math.Min(distance / (rate * steps), 0.999);
            Ledger[RateAtLongProbe] = rate;
            Ledger[Error] *= Ledger[Remaining];
            if (Estimate <= Threshold)
                return;
        }
        Report(now, rate);
    }

    private long LongProbeSteps()
    {
        double perStep = _probe.Cost(1) - _probe.Cost(0);
        double affordable = Math.Max(Allowance.Free / perStep, lastStep * LongShare);

        // It stays shorter than what happens in a run, such as a collision.
        return (long)Math.Min(Math.Min(affordable, lastStep / 32.0), Math.Max(16, LongestWork / perStep));
    }

    private void Report(in Moment now, double rate)
    {
        string size = Estimate < 0.5 ? $"about {Show(RoundDown(Estimate))}" : "as large as the state";
        string fault = $"The step is too large to trust the result: its error is {size}{subject.At(now.Time)}.";
        if (Wall.Find(subject, now, Step) is Wall wall)
        {
            subject.Say(Topics.Step, Causes.Step,
                $"{fault} The state meets a wall that turns its phase by {Show(wall.Height * Step / subject.Hbar)} in a step.");
            subject.Say("said_wall", Causes.Cutoff, wall.Advice(subject));
            return;
        }
        if (Ledger.Has(DriveCheck.FastDrive))
            fault += " It does not resolve how the Hamiltonian changes with t.";
        subject.Say(Topics.Step, Causes.Step,
            $"{fault} Take a step of {Show(SmallEnough(now, rate))} or less, or give a tolerance instead.");
    }

    /// <summary>A step that has been probed, and whose errors at the present rate would stay well below the threshold.</summary>
    private double SmallEnough(in Moment now, double rate)
    {
        const double Aim = Threshold / 20;
        const int MostTries = 8;
        double step = Step;
        double error = Math.Max(Estimate, rate * lastStep);
        for (int tries = 0; tries < MostTries && error > Aim; tries++)
        {
            step = RoundDown(step * Math.Clamp(Math.Pow(Aim / error, 1.0 / propagator.Scheme.Order), 1.0 / 16, 0.7));
            if (!MayProbe(1))
                break;
            double distance = _probe.Distance(now.State, Math.CopySign(step, propagator.Step), 1);
            error = Relative(distance, now) * subject.Duration / step;
        }
        return step;
    }
}
