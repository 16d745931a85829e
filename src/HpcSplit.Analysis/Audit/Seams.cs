using static HpcSplit.Analysis.Subject;

namespace HpcSplit.Analysis;

/// <summary>
/// Judges what the ends of each axis mean. Where the state and the fields continue smoothly across them, the axis is a
/// ring, and the state may go round it. Where the state jumps, the jump is the fault, and not the momenta that it brings.
/// </summary>
internal sealed class Seams(Subject subject, EdgeWatch edges, IReadOnlyList<Field> initial)
{
    /// <summary>A break in a state below this share of its height does no harm, nor one in a field that turns the phase by this.</summary>
    private const double Harmless = 1e-4;

    /// <summary>A state is at the boundary if its density there is at least this share of its mean along the line.</summary>
    private const double Present = 1e-3;

    private const int LineCount = 4;

    /// <summary>Marks the rings in the edge watch, and reports the breaks.</summary>
    public void Judge(in Moment now)
    {
        long[]? anchors = null;
        for (int axis = 0; axis < subject.Grid.Rank; axis++)
        {
            bool isPeriodic = subject.Grid.Axes[axis].IsPeriodic;
            bool isAtEdge = now.Bands[axis] > EdgeWatch.Threshold * now.Probability;
            bool mayMatter = isPeriodic ? isAtEdge || initial.Count > 0 : subject.Grid.Axes[axis].Boundary == Boundary.Wall;
            if (!mayMatter || edges.IgnoresEnds(axis))
                continue;
            if (isPeriodic && !isAtEdge && !InitialRepeats(axis, now.Time))
                continue;
            anchors ??= subject.Lines.Anchors(now.State, subject.Grid.Rank == 1 ? 1 : LineCount, 0);
            if (isPeriodic)
                JudgeSeam(axis, now, anchors, isAtEdge);
            else if (!subject.IsStationary)
                JudgeWall(axis, now, anchors);
        }
    }

    private void JudgeSeam(int axis, in Moment now, long[] anchors, bool isAtEdge)
    {
        int points = subject.Grid.Axes[axis].Points;
        string name = subject.Grid.AxisName(axis);
        bool isSmooth = true;
        double presence = 0;
        foreach (long anchor in anchors)
        {
            Complex[] line = subject.Lines.Line(now.State, anchor, axis);
            double height = Height(line, points);
            for (int level = 0; level < subject.Hamiltonian.Levels; level++)
            {
                ReadOnlySpan<Complex> values = line.AsSpan(level * points, points);
                presence = Math.Max(presence, NearEnds(values) / (height * height));
                if (IsSmooth(values, Harmless * height))
                    continue;
                isSmooth = false;
                if (subject.IsStationary || !Jumps(values, 10 * Harmless * height))
                    continue;
                Break(axis,
                    $"The initial state jumps from {Text(values[^1])} to {Text(values[0])} across the boundary along {name}, "
                        + "where the box wraps "
                    + "round. Make it periodic (a second kink, or a whole number of waves), move min and max apart until it has died away, "
                    + "or give the axis ends with boundary = \"neumann\" or \"wall\".");
                return;
            }
        }
        if (!isSmooth || !(InitialRepeats(axis, now.Time) || (presence >= Present && InitialContinues(axis, anchors[0], now.Time))))
            return;

        // A rotation or a vector potential grows with the distance, so it breaks at the ends of x and y.
        bool isRing = axis >= 2 || subject.Hamiltonian is { Rotation: 0, MagneticField: 0 };
        foreach (AuditedField audited in subject.Fields)
        {
            // Losses are put at the ends to keep the state from them, and do no harm to a ring.
            if (audited.IsAbsorber || !audited.Field.DependsOn(axis))
                continue;
            if (Continues(audited, axis, anchors))
            {
                // An eigenstate is smooth in any box, even one that cuts off its tails.
                const double Spread = 0.5;
                isRing &= !subject.IsStationary || (audited.IsOpaque ? presence > Spread : Repeats(audited.Field, axis, now.Time));
                continue;
            }
            isRing = false;
            if (isAtEdge && presence > 100 * Present && !subject.IsStationary)
            {
                Break(axis,
                    $"The {audited.Name} does not continue smoothly across the boundary along {name}, "
                        + "where the box wraps round and the state "
                    + "is. Make it periodic, move min and max apart until the state has died away, "
                    + "or give the axis ends with boundary = \"neumann\" or \"wall\".");
                return;
            }
        }
        if (isRing)
            edges.MarkRing(axis);
    }

    private void JudgeWall(int axis, in Moment now, long[] anchors)
    {
        int points = subject.Grid.Axes[axis].Points;
        if (points < 8 || now.Bands[subject.Grid.Rank + axis] <= EdgeWatch.Threshold * now.Probability)
            return;
        foreach (long anchor in anchors)
        {
            Complex[] line = subject.Lines.Line(now.State, anchor, axis);
            double floor = 10 * Harmless * Height(line, points);
            for (int first = 0; first < line.Length; first += points)
            {
                // A wall continues the state as its negative.
                int last = first + points - 1;
                if (!Jumps([line[first], line[first + 1], -line[first + 1], -line[first]], floor)
                    && !Jumps([line[last], line[last - 1], -line[last - 1], -line[last]], floor))
                    continue;
                Break(axis,
                    $"The initial state is not 0 at a wall along {subject.Grid.AxisName(axis)}, so it jumps there. "
                    + "Make it vanish at min and max, or use boundary = \"neumann\".");
                return;
            }
        }
    }

    private void Break(int axis, string message)
    {
        edges.IgnoreEnds(axis);
        edges.IgnoreMomenta(axis);
        subject.Report(new Finding(Causes.Box, message));
    }

    /// <summary>A table is taken on trust, since no process has all of a line of it.</summary>
    private bool Continues(AuditedField audited, int axis, long[] anchors)
    {
        for (int k = 0; k < anchors.Length && !audited.IsTable; k++)
        {
            double time = subject.Start + Scatter.Fraction(k + 1) * (subject.End - subject.Start);
            Cut cut = Cut.Of(audited.Field, axis, subject.Lines.Coordinates(anchors[k]), time, cutoff: audited.Cutoff);
            if (!IsSmooth(AsLine(cut.On(subject.Grid.Axes[axis])), Harmless * subject.Hbar / subject.Duration))
                return false;
        }
        return true;
    }

    /// <summary>On the grid a short wave hides a break, so the formulas are read closer together.</summary>
    private bool InitialContinues(int axis, long anchor, double time)
    {
        const int Points = 16;
        Axis along = subject.Grid.Axes[axis];
        double[] positions = new double[2 * Points];
        for (int j = 0; j < Points; j++)
        {
            positions[j] = along.Min + (j + 0.5) * along.Spacing / Points;
            positions[^(j + 1)] = along.Max - (j + 0.5) * along.Spacing / Points;
        }
        List<Complex[]> lines = [];
        double height = 0;
        foreach (Field part in initial)
        {
            if (part.HoldsTable)
                return true;
            Cut cut = Cut.Of(part, axis, subject.Lines.Coordinates(anchor), time);
            height = Math.Max(height, Height(AsLine(cut.On(along)), along.Points));
            lines.Add(AsLine(cut.At(positions)));
        }
        return lines.TrueForAll(line => IsSmooth(line, Harmless * height));
    }

    private static Complex[] AsLine(double[] values)
    {
        var line = new Complex[values.Length];
        for (int j = 0; j < line.Length; j++)
            line[j] = values[j];
        return line;
    }

    private bool InitialRepeats(int axis, double time)
    {
        foreach (Field part in initial)
        {
            if (!Repeats(part, axis, time))
                return false;
        }
        return initial.Count > 0;
    }

    /// <summary>Whether a formula has the same values one length of the box further on.</summary>
    private bool Repeats(Field field, int axis, double time)
    {
        if (!field.DependsOn(axis))
            return true;
        if (!field.IsFormula)
            return false;
        double[] point = new double[subject.Grid.Rank];
        for (int other = 0; other < point.Length; other++)
            point[other] = double.Lerp(subject.Grid.Axes[other].Min, subject.Grid.Axes[other].Max, 0.47);
        Cut cut = Cut.Of(field, axis, point, time);
        Axis along = subject.Grid.Axes[axis];
        var sparse = new Axis(Math.Min(along.Points, 61), along.Min, along.Max);
        double[] inside = cut.On(sparse, Aliasing.Shift);
        double[] beyond = cut.On(sparse, Aliasing.Shift + sparse.Points);
        double largest = 0;
        double difference = 0;
        for (int j = 0; j < inside.Length; j++)
        {
            largest = Math.Max(largest, Math.Abs(inside[j]));
            difference = Math.Max(difference, Math.Abs(inside[j] - beyond[j]));
        }
        return difference < Harmless * largest;
    }

    /// <summary>Whether high differences across the ends are no larger than they are beside them, or below a floor.</summary>
    private static bool IsSmooth(ReadOnlySpan<Complex> line, double floor)
    {
        int order = Math.Min(6, line.Length / 2);
        int reach = Math.Min(2 * order + 4, line.Length);
        Complex[] differences = [.. line[^reach..], .. line[..reach]];
        for (int pass = 1; pass <= order; pass++)
        {
            for (int j = 0; j < differences.Length - pass; j++)
                differences[j] = differences[j + 1] - differences[j];
        }
        double across = 0;
        double beside = 0;
        for (int j = 0; j < differences.Length - order; j++)
        {
            if (j < reach && j + order >= reach)
                across = Math.Max(across, differences[j].Magnitude);
            else
                beside = Math.Max(beside, differences[j].Magnitude);
        }
        return across <= Math.Max(floor, 4 * beside);
    }

    private static bool Jumps(ReadOnlySpan<Complex> line, double floor)
    {
        double beside = Math.Max((line[1] - line[0]).Magnitude, (line[^1] - line[^2]).Magnitude);
        return (line[0] - line[^1]).Magnitude > Math.Max(floor, 3 * beside);
    }

    /// <summary>The largest density in the few points on either side of the boundary, where a node may lie on it.</summary>
    private static double NearEnds(ReadOnlySpan<Complex> line)
    {
        double density = 0;
        for (int j = 0; j <= line.Length / 64; j++)
            density = Math.Max(density, Math.Max(StateLines.Squared(line[j]), StateLines.Squared(line[^(j + 1)])));
        return density;
    }

    /// <summary>The root of the mean total density.</summary>
    private static double Height(Complex[] line, int points)
    {
        double sum = 0;
        foreach (Complex z in line)
            sum += StateLines.Squared(z);
        return Math.Sqrt(sum / points);
    }

    private static string Text(Complex z) => Math.Abs(z.Imaginary) <= 1e-3 * Math.Abs(z.Real)
        ? Show(z.Real)
        : $"{Show(z.Real)}{(z.Imaginary < 0 ? '-' : '+')}{Show(Math.Abs(z.Imaginary))}i";
}
