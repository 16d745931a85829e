using HpcSplit.Fields;
using static HpcSplit.Analysis.Subject;

namespace HpcSplit.Analysis;

/// <summary>
/// Finds where the Hamiltonian on the grid is not the one that was written: a formula that the grid does not resolve, a
/// cutoff, a capped absorber. Such a place does harm only while the state is there, so the survey looks along a few lines
/// through the state now and then, and adds up the mean of the missing energy over time.
/// </summary>
internal sealed class Survey(Subject subject)
{
    /// <summary>The estimated error in the state that draws a warning.</summary>
    private const double Threshold = 5e-4;

    /// <summary>The share of the probability that may be lost where the absorber is capped.</summary>
    private const double CappedShare = 1e-6;

    /// <summary>A cutoff this far above the state's energy leaves a wall a wall.</summary>
    private const double WallFactor = 20;

    // What a line costs, in the units of the allowance.
    private const double CutWork = 3e4;
    private const double PointWork = 40;

    private const string Looks = "surveys";
    private const string LastTime = "survey_time";

    private readonly Allowance _allowance = new(subject, "survey");

    /// <summary>On one axis there is only one line, and a static field is the same on it every time.</summary>
    private readonly double[]?[] _knownDefects = new double[]?[subject.Fields.Count];

    /// <summary>What the engine limits the absorber to.</summary>
    public double AbsorberCap { get; init; } = double.PositiveInfinity;

    private int LineCount => subject.Grid.Rank == 1 ? 1 : subject.IsStationary ? 16 : 4;

    private double Cost => field > 0 ? field : field = EstimateCost();

    /// <summary>The first look, which stands for a short time, or for all of a stationary state's.</summary>
    public void Begin(in Moment now)
    {
        subject.Ledger[LastTime] = now.Time;
        Look(now, subject.IsStationary ? subject.Duration : subject.Duration / 64, seekSpikes: true);
    }

    public void Continue(in Moment now)
    {
        if (!HasWork() || !_allowance.Grants(Cost, now))
            return;
        double since = subject.Ledger.Has(LastTime) ? Math.Abs(now.Time - subject.Ledger[LastTime]) : 0;
        subject.Ledger[LastTime] = now.Time;
        Look(now, since, seekSpikes: subject.Grid.Rank > 1 || subject.Hamiltonian.DependsOnTime);
    }

    private bool HasWork()
    {
        foreach (AuditedField audited in subject.Fields)
        {
            for (int axis = 0; axis < subject.Grid.Rank; axis++)
            {
                if (audited.MayBeRough(axis) || IsLimited(audited))
                    return true;
            }
        }
        return false;
    }

    private bool IsLimited(AuditedField audited) => double.IsFinite(audited.IsAbsorber ? AbsorberCap : audited.Cutoff);

    private bool IsAlwaysTheSame(AuditedField audited) => subject.Grid.Rank == 1 && audited.Field.Split is null;

    private double EstimateCost()
    {
        double cost = subject.Lines.Length;
        foreach (AuditedField audited in subject.Fields)
        {
            for (int axis = 0; axis < subject.Grid.Rank; axis++)
            {
                int points = subject.Grid.Axes[axis].Points;
                if (audited.MayBeRough(axis))
                    cost += IsAlwaysTheSame(audited) ? PointWork / 4 * points : LineCount * (CutWork + PointWork * points);
            }
            if (IsLimited(audited))
                cost += LineCount * PointWork / 2 * subject.Grid.Axes[^1].Points;
        }
        return cost;
    }

    private void Look(in Moment now, double duration, bool seekSpikes)
    {
        if (!HasWork())
            return;
        long[] anchors = subject.Lines.Anchors(now.State, LineCount, subject.Ledger[Looks]++);

        // What has been absorbed no longer counts in the result.
        double weight = Math.Min(1, now.Measurement.Norm / Math.Sqrt(subject.InitialProbability) * 10) * duration / subject.Hbar;
        foreach (AuditedField audited in subject.Fields)
        {
            if (IsLimited(audited))
                LookAtLimits(audited, now, anchors, duration / subject.Hbar);
        }

        // A clamped well is a spike on the grid, and more points are no remedy for that.
        for (int axis = 0; axis < subject.Grid.Rank && !subject.Said(Topics.Cutoff); axis++)
        {
            for (int index = 0; index < subject.Fields.Count; index++)
            {
                if (subject.Fields[index].MayBeRough(axis) && !subject.Said(RoughTopic(subject.Fields[index])))
                    LookForRoughness(index, axis, now, anchors, weight, seekSpikes);
            }
        }
    }

    private static string RoughTopic(AuditedField audited) => "said_rough_" + audited.Name;

    private void LookForRoughness(int index, int axis, in Moment now, long[] anchors, double weight, bool seekSpikes)
    {
        AuditedField audited = subject.Fields[index];
        Axis along = subject.Grid.Axes[axis];
        double meanDefect = 0;
        (double Harm, Cut? Cut, double[] Point) worst = (0, null, []);
        foreach (long anchor in anchors)
        {
            Complex[] line = subject.Lines.Line(now.State, anchor, axis);
            double[] total = subject.Lines.Density(line);
            double[] density = audited.Levels == StateLines.AllLevels ? total : subject.Lines.Density(line, audited.Levels);
            double sum = Sum(total);
            double typicalDensity = Dot(total, total) / sum;
            double[] point = subject.Lines.Coordinates(anchor);
            double[]? defects = _knownDefects[index];
            Cut? cut = null;
            if (defects is null)
            {
                cut = Cut.Of(audited.Field, axis, point, now.Time, typicalDensity, audited.Cutoff);
                if (seekSpikes && anchor == anchors[anchors.Length / 2] && ReportSpike(audited, axis, cut))
                    return;
                defects = Aliasing.Of(cut, along);
                _knownDefects[index] = IsAlwaysTheSame(audited) ? defects : null;
            }

            double lineDefect = 0;
            int worstPoint = 0;
            double worstHarm = 0;
            for (int j = 0; j < defects.Length; j++)
            {
                // One point can do no more than turn the state back, however high it is.
                double energy = audited.MultipliesDensity ? defects[j] * total[j] : defects[j];
                double harm = Math.Min(energy, subject.KineticRange) * density[j] / sum;
                lineDefect += harm;
                if (harm > worstHarm)
                {
                    worstHarm = harm;
                    worstPoint = j;
                }
            }
            meanDefect += lineDefect / anchors.Length;
            point[axis] = along.Position(worstPoint);
            if (lineDefect > worst.Harm)
                worst = (lineDefect, cut, point);
        }

        string account = "rough_" + audited.Name;
        subject.Ledger[account] += meanDefect * weight;
        if (subject.Ledger[account] <= Threshold || worst.Harm == 0)
            return;
        Cut culprit = worst.Cut ?? Cut.Of(audited.Field, axis, worst.Point, now.Time, cutoff: audited.Cutoff);
        double projected = Math.Max(subject.Ledger[account], meanDefect * subject.Duration / subject.Hbar);
        ReportRoughness(audited, axis, culprit, worst.Point, now.Time, projected);
    }

    private bool ReportSpike(AuditedField audited, int axis, Cut cut)
    {
        Axis along = subject.Grid.Axes[axis];
        if (cut.IsConstant || Spike.Find(cut, along) is not Spike spike)
            return false;

        // A spike reflects about area / (ħ · speed) of a wave, and the slowest wave fills the box.
        double slowest = subject.KineticRange * along.Spacing / along.Points;
        if (spike.Area < Threshold * slowest)
            return false;
        string name = subject.Grid.AxisName(axis);
        double points = Math.Round(8 * (along.Max - along.Min) / spike.Width);
        subject.Say(RoughTopic(audited), Causes.Grid,
            $"The {audited.Name} has a spike of height {Show(spike.Height)} and width {Show(spike.Width)} at {name} "
                + $"= {Show(spike.Position)}, "
            + $"which falls between grid points {Show(along.Spacing)} apart, so the grid does not have it. Use {points:F0} points or more "
            + $"along {name}. For waves much longer than {Show(12 * along.Spacing)}, "
            + $"a Gaussian of width {Show(2 * along.Spacing)} and the same area will do.");
        return true;
    }

    private void ReportRoughness(AuditedField audited, int axis, Cut cut, double[] point, double time, double projected)
    {
        const int Cells = 16;
        const int MostRefinement = 256;
        Axis along = subject.Grid.Axes[axis];
        double from = Math.Max(along.Min, point[axis] - Cells / 2 * along.Spacing);
        double to = Math.Min(along.Max, from + Cells * along.Spacing);
        double DefectAt(int refinement) => Sum(Aliasing.Of(cut, new Axis(Cells * refinement, from, to))) / refinement;

        double present = DefectAt(1);
        string name = subject.Grid.AxisName(axis);
        string where = $"near {Describe(point)}, where the state is{subject.At(time)}";
        if (DefectAt(MostRefinement) > present / MostRefinement / 8)
        {
            subject.Say(RoughTopic(audited), Causes.Grid,
                $"The {audited.Name} jumps or is singular {where}. The grid places that only to within its spacing, so the result "
                + $"changes with the points, and slowly. Smooth it, as tanh({name}/{Show(3 * along.Spacing)}) does a step, "
                + "or see how far it matters with 'hpcsplit check'.");
            return;
        }
        double wanted = present * Math.Min(0.1, Threshold / 10 / projected);
        int refinement = 2;
        while (refinement < MostRefinement && DefectAt(refinement) > wanted)
            refinement *= 2;
        subject.Say(RoughTopic(audited), Causes.Grid,
            $"The grid does not resolve the {audited.Name} {where}. Use {(long)refinement * along.Points} points along {name}, "
            + "or make the formula smoother.");
    }

    /// <summary>Lines along the last axis, which one process holds whole, and where tables have values too.</summary>
    private void LookAtLimits(AuditedField audited, in Moment now, long[] anchors, double duration)
    {
        int axis = subject.Grid.Rank - 1;
        double limit = audited.IsAbsorber ? AbsorberCap : audited.Cutoff;
        bool wallsCount = audited.IsAbsorber || limit < WallFactor * subject.EnergyScale;
        double[] values = new double[subject.Grid.Axes[axis].Points];
        const int Share = 0, Excess = 1, InWells = 2;
        Span<double> means = [0, 0, 0];
        foreach (long anchor in anchors)
        {
            Complex[] line = subject.Lines.Line(now.State, anchor, axis);
            if (!subject.Lines.Owns(anchor))
                continue;
            double[] density = subject.Lines.Density(line, audited.Levels);
            double sum = Sum(subject.Lines.Density(line)) * anchors.Length;
            FieldSampler.Fill(audited.Field, subject.Grid, now.Time, values, subject.Lines.LineStart(anchor, axis));
            for (int j = 0; j < values.Length; j++)
            {
                if (!(values[j] < -limit || (wallsCount && values[j] > limit)))
                    continue;
                means[Share] += density[j] / sum;
                means[Excess] += Math.Min(Math.Abs(values[j]) - limit, limit) * density[j] / sum;
                means[InWells] += values[j] < 0 ? density[j] / sum : 0;
            }
        }
        subject.Lines.Sum(means);
        if (audited.IsAbsorber)
            JudgeCap(means[Share] * now.Probability / subject.InitialProbability, duration, now.Time);
        else
            JudgeCutoff(means[Share], means[Excess] * duration, inWell: means[InWells] > means[Share] / 2, now.Time);
    }

    private void JudgeCap(double share, double duration, double time)
    {
        const string Account = "capped";
        subject.Ledger[Account] += Math.Min(1, 2 * AbsorberCap * duration) * share;
        if (subject.Ledger[Account] <= CappedShare)
            return;
        subject.Say("said_cap", Causes.Absorber,
            $"The state reaches a place{subject.At(time)} where the absorber is above {Show(AbsorberCap)}. The engine caps it there, "
            + "since the scheme's backward stages would blow up. Make the absorber weaker and wider, take more steps, "
            + "or use a scheme with no negative b, such as strang or sc4r.");
    }

    private void JudgeCutoff(double share, double error, bool inWell, double time)
    {
        const string Account = "clamped";
        subject.Ledger[Account] += error;
        if (subject.Ledger[Account] <= Threshold || share == 0)
            return;
        double cutoff = subject.Hamiltonian.Cutoff;
        string remedy = inWell
            ? "If a singularity lies on a grid point, remove the cutoff and shift the grid by half a cell, or soften the potential, "
                + "as in 1/sqrt(r^2 + a^2). Otherwise raise the cutoff."
            : $"Raise the cutoff to {Show(RoundDown(2 * WallFactor * Math.Max(subject.EnergyScale, cutoff / 4)))} or more.";
        subject.Say(Topics.Cutoff, Causes.Cutoff,
            $"{Show(share)} of the probability lies{subject.At(time)} where the cutoff clamps the potential to "
                + $"{Show(inWell ? -cutoff : cutoff)}, "
            + $"so the result depends on the cutoff. {remedy}");
    }

    private string Describe(double[] point) =>
        string.Join(", ", point.Select((coordinate, axis) => $"{subject.Grid.AxisName(axis)} = {Show(coordinate)}"));

    private static double Sum(double[] values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    private static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int j = 0; j < left.Length; j++)
            sum += left[j] * right[j];
        return sum;
    }
}
