using HpcSplit.Fields;
using HpcSplit.Formulas;
using static HpcSplit.Analysis.Subject;

namespace HpcSplit.Analysis;

/// <summary>
/// Finds, before any step is taken, a drive that the steps do not follow. A scheme sees a field only at the times of its
/// stages, so its sum over them is compared with the true integral: in a few steps anywhere, which shows a drive that is too
/// fast, and in those that hold a jump or a pulse of the formula.
/// </summary>
internal sealed class DriveCheck(Subject subject, Scheme scheme, double step, long steps)
{
    /// <summary>In the ledger if a field swings to and fro within a few steps, which is no fault unless a probe finds one.</summary>
    public const string FastDrive = "fast_drive";

    /// <summary>The error in the phase that draws a warning.</summary>
    private const double Threshold = 2e-3;

    private const int SampledSteps = 8;
    private const int MostEvents = 32;

    /// <summary>Landmarks at most this many steps apart belong to one event, within which errors may cancel.</summary>
    private const int EventGap = 4;

    private const int LongestEvent = 64;

    // Gauss–Legendre of five points, on the interval from 0 to 1.
    private static readonly double[] Nodes = [0.046910077030668, 0.2307653449471585, 0.5, 0.7692346550528415, 0.953089922969332];
    private static readonly double[] Weights = [0.1184634425280945, 0.2393143352496832, 64.0 / 225, 0.2393143352496832, 0.1184634425280945];

    public void Judge(in Moment now)
    {
        if (!subject.Hamiltonian.DependsOnTime)
            return;
        long[] anchors = subject.Lines.Anchors(now.State, 4, 1);
        foreach (AuditedField audited in subject.Fields)
        {
            if (!audited.Field.DependsOnTime || audited.IsTable || audited.MultipliesDensity || subject.Said(Topics.Step))
                continue;
            List<Cut> cuts = [];
            foreach (long anchor in anchors)
                cuts.Add(Cut.Of(audited.Field, Expression.TimeVariable, subject.Lines.Coordinates(anchor), 0, cutoff: audited.Cutoff));
            JudgeEvents(audited, cuts);
            JudgePace(audited, cuts);
        }
    }

    private void JudgeEvents(AuditedField audited, List<Cut> cuts)
    {
        List<double> marks = [];
        foreach (Landmark mark in audited.Field.Landmarks(subject.Grid, subject.Start, subject.End).Marks)
            marks.Add((mark.Time - subject.Start) / step);
        marks.Sort();

        double total = 0;
        (double Error, double From, double To) worst = default;
        int next = 0;
        for (int events = 0; next < marks.Count && events < MostEvents; events++)
        {
            int first = next++;
            while (next < marks.Count && marks[next] - marks[next - 1] <= EventGap && marks[next] - marks[first] < LongestEvent)
                next++;
            double error = EventError(cuts, marks.GetRange(first, next - first));
            total += error;
            if (error > worst.Error)
                worst = (error, marks[first], marks[next - 1]);
        }
        if (next == 0 || total * marks.Count / next <= Threshold)
            return;
        double from = Math.Min(TimeAt(worst.From), TimeAt(worst.To));
        double length = Math.Abs((worst.To - worst.From) * step);
        string what = length > 1e-9 * Math.Abs(step) ? $"a pulse about {Show(length)} long" : "a jump";
        subject.Say(Topics.Step, Causes.Step,
            $"The {audited.Name} has {what}{subject.At(from)}, which a step of {Show(Math.Abs(step))} does not resolve: "
                + "it misses a phase of "
            + $"{Show(worst.Error)}. Give a tolerance instead of the step, and the steps will land on it.");
    }

    /// <param name="cuts">The field in time, at points of the state.</param>
    /// <param name="marks">Ascending times in steps, between which the field is smooth.</param>
    private double EventError(List<Cut> cuts, List<double> marks)
    {
        double first = Math.Max(0, Math.Floor(marks[0] - 0.5));
        double last = Math.Min(steps, Math.Ceiling(marks[^1] + 0.5));
        for (double boundary = first; boundary <= last; boundary++)
            marks.Add(boundary);
        marks.Sort();
        var difference = new Quadrature();
        for (double index = first; index < last; index++)
            AddStages(difference, index);
        for (int k = 1; k < marks.Count; k++)
            SubtractIntegral(difference, marks[k - 1], marks[k], pieces: 2);
        return Apply(difference, cuts);
    }

    /// <summary>
    /// A step fails grossly if it misses a fiftieth of what the field varies by within it. Lesser errors are the probe's.
    /// </summary>
    private void JudgePace(AuditedField audited, List<Cut> cuts)
    {
        double total = 0;
        int failures = 0;
        int turns = 0;
        for (int k = 0; k < SampledSteps; k++)
        {
            double index = Math.Floor(Scatter.Fraction(k) * steps);
            var difference = new Quadrature();
            AddStages(difference, index);
            SubtractIntegral(difference, index, index + 1, pieces: 5);
            double error = Apply(difference, cuts);
            turns += TurnsBack(cuts[0].At([.. difference.Times[scheme.B.Count..]])) ? 1 : 0;
            if (error > 0.02 * Variation(difference, cuts))
            {
                failures++;
                total += error * steps / SampledSteps;
            }
        }
        if (turns > SampledSteps / 4)
            subject.Ledger.Once(FastDrive);
        if (failures <= SampledSteps / 2 || total <= Threshold)
            return;
        subject.Say(Topics.Step, Causes.Step,
            $"The step is too large for the {audited.Name}, which changes too fast for a step of {Show(Math.Abs(step))} to resolve. "
            + "Take ten steps or more to its shortest period, or give a tolerance instead.");
    }

    private static bool TurnsBack(double[] values)
    {
        double path = 0;
        for (int k = 1; k < values.Length; k++)
            path += Math.Abs(values[k] - values[k - 1]);
        return path > 1.001 * Math.Abs(values[^1] - values[0]) + 1e-12 * Math.Abs(values[0]);
    }

    private double TimeAt(double index) => subject.Start + index * step;

    private void AddStages(Quadrature rule, double index)
    {
        double elapsed = 0;
        for (int stage = 0; stage < scheme.B.Count; stage++)
        {
            rule.Add(TimeAt(index + elapsed), scheme.B[stage].Real);
            elapsed = stage >= scheme.A.Count - 1 ? 1 : elapsed + scheme.A[stage].Real;
        }
    }

    private void SubtractIntegral(Quadrature rule, double from, double to, int pieces)
    {
        double length = (to - from) / pieces;
        for (int piece = 0; piece < pieces && length > 0; piece++)
        {
            for (int node = 0; node < Nodes.Length; node++)
                rule.Add(TimeAt(from + (piece + Nodes[node]) * length), -Weights[node] * length);
        }
    }

    /// <summary>The root mean square, over the points, of the phase that the rule gives.</summary>
    private double Apply(Quadrature rule, List<Cut> cuts)
    {
        double squares = 0;
        foreach (Cut cut in cuts)
        {
            double[] values = cut.At([.. rule.Times]);
            double sum = 0;
            for (int k = 0; k < values.Length; k++)
                sum += rule.Weights[k] * values[k];
            squares += double.IsFinite(sum) ? sum * sum : 0;
        }
        return Math.Sqrt(squares / cuts.Count) * Math.Abs(step) / subject.Hbar;
    }

    private double Variation(Quadrature rule, List<Cut> cuts)
    {
        double squares = 0;
        foreach (Cut cut in cuts)
        {
            double[] values = cut.At([.. rule.Times]);
            double range = 0;
            foreach (double value in values)
                range = Math.Max(range, Math.Abs(value - values[0]) + 1e-12 * Math.Abs(value));
            squares += range * range;
        }
        return Math.Sqrt(squares / cuts.Count) * Math.Abs(step) / subject.Hbar;
    }

    /// <summary>Times, and their weights in steps.</summary>
    private sealed class Quadrature
    {
        public List<double> Times { get; } = [];

        public List<double> Weights { get; } = [];

        public void Add(double time, double weight)
        {
            Times.Add(time);
            Weights.Add(weight);
        }
    }
}
