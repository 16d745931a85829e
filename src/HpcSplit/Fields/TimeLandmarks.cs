using HpcSplit.Formulas;

namespace HpcSplit.Fields;

internal enum LandmarkKind
{
    Jump,
    Kink,

    /// <summary>One of the times that fence a short, smooth rise or fall.</summary>
    Edge,
}

/// <summary>A time that a step should end on.</summary>
/// <param name="Time">For a jump or a kink, the first double of the new branch.</param>
/// <param name="Kind">What happens there.</param>
/// <param name="Width">For an edge, the time from 10% to 90% of its height; otherwise 0.</param>
internal sealed record Landmark(double Time, LandmarkKind Kind, double Width = 0);

/// <summary>
/// The times at which a field does what a long step would miss. Each subexpression is judged on its own, so that a
/// small pulse on a large drive counts. A landmark may therefore mark something that another factor switches off.
/// </summary>
internal sealed class TimeLandmarks
{
    /// <summary>An edge is short if the calm before or after it lasts this many of its widths.</summary>
    private const double Calm = 4;

    /// <summary>Times that differ by less than this fraction are the same but for rounding.</summary>
    private const double Rounding = 1e-15;

    private readonly Bounds _interval;
    private readonly List<Landmark> _found = [];

    public TimeLandmarks(Field field, Grid grid, double from, double to)
    {
        _interval = Bounds.Between(from, to);
        Expression whole = field.WithParameters(null).Expression.Shared();
        foreach (Expression part in whole.InOrder(part => !part.UsesTime).Where(part => part.UsesTime))
        {
            FindBreaks(part);
            if (Shape(part) is not { UsesTime: true } shape)
                continue;
            foreach (Expression course in AtTypicalPoints(shape, grid))
                FindEdges(course);
        }
        Marks = Thinned();
    }

    /// <summary>In order of time, and strictly inside the interval.</summary>
    public IReadOnlyList<Landmark> Marks { get; }

    /// <summary>
    /// False if something may be missing: in a delegate, in a jump that moves in space, or beyond the search's budget.
    /// </summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>
    /// Where the marks of an edge stand, in widths from its middle. Beyond them a Gaussian or a tanh is flat to
    /// rounding.
    /// </summary>
    private static ReadOnlySpan<int> Fence => [-8, -4, -2, -1, 0, 1, 2, 4, 8];

    /// <summary>Whether the field holds an operation that can jump or kink in time, whenever that may be.</summary>
    public static bool MayBreak(Field field) => field.Expression.InOrder().Exists(part => part.UsesTime && Break(part) is not null);

    /// <summary>Whether the field's course in time is hidden in a delegate.</summary>
    public static bool IsOpaque(Field field) => field.Expression.InOrder().Exists(part => part is { UsesTime: true, Op: Op.Call });

    /// <summary>A piecewise constant expression that changes where the operation jumps or kinks, or null for a smooth one.</summary>
    private static (Expression Branch, LandmarkKind Kind)? Break(Expression part) => (part.Op, part.Arguments) switch
    {
        _ when part.IsComparison => (part, LandmarkKind.Jump),
        (Op.Sign or Op.Floor or Op.Round or Op.Heaviside, _) => (part, LandmarkKind.Jump),
        (Op.Mod, [var a, var b]) => (Expression.Of(Op.Floor, a / b), LandmarkKind.Jump),
        (Op.Atan2, [var y, var x]) when x.Bounds.Low < 0 => (Less(y, 0) * Less(x, 0), LandmarkKind.Jump),
        (Op.Abs, [var a]) => (Less(a, 0), LandmarkKind.Kink),
        (Op.Min or Op.Max, [var a, var b]) => (Less(a, b), LandmarkKind.Kink),
        _ => null,
    };

    /// <summary>The part of an operation that can be flat for long and then change quickly, if it has one.</summary>
    private static Expression? Shape(Expression part) => part.Op switch
    {
        Op.Exp or Op.Tanh or Op.Sech or Op.Erf or Op.Erfc or Op.Atan2 or Op.Pow or Op.Sinc or Op.BesselJ or Op.Airy or Op.Call => part,
        Op.Divide => 1 / part.Arguments[1],
        _ => null,
    };

    private static Expression Less(Expression a, Expression b) => Expression.Of(Op.Less, a, b);

    /// <summary>A shape that also depends on position is followed at the middle of the box, and at the origin.</summary>
    private static IEnumerable<Expression> AtTypicalPoints(Expression shape, Grid grid)
    {
        yield return At(axis => (axis.Min + axis.Max) / 2);
        if (shape.UsesPosition && grid.Axes.Any(axis => axis.Min != -axis.Max))
            yield return At(axis => Math.Clamp(0, axis.Min, axis.Max));

        Expression At(Func<Axis, double> place) =>
            shape.Substitute(leaf => leaf is { Op: Op.Variable, UsesPosition: true } ? place(grid.Axes[(int)leaf.Value]) : leaf);
    }

    private void FindBreaks(Expression part)
    {
        if (Break(part) is not (Expression branch, LandmarkKind kind))
            return;
        if (branch.IsUniform)
            _found.AddRange(Changes(branch).Select(time => new Landmark(time, kind)));
        else if (branch.InOrder(inner => inner.IsUniform && inner.IsComparison).Contains(Expression.Time))
            IsComplete = false;
    }

    private void FindEdges(Expression shape)
    {
        if (!shape.IsUniform)
        {
            IsComplete = false;
            return;
        }
        var course = new TimeCourse(shape, _interval);
        (double least, double most) = course.Range();
        IsComplete &= course.IsComplete;
        double height = most - least;
        if (!double.IsFinite(height) || height <= 1e-12 * Math.Abs(most))
            return;

        // An edge leads from a crossing of one level to a crossing of the other.
        var lows = Changes(Less(shape, least + 0.1 * height)).Select(time => (Time: time, IsHigh: false));
        var highs = Changes(Less(shape, least + 0.9 * height)).Select(time => (Time: time, IsHigh: true));
        var crossings = lows.Concat(highs).Order().ToList();
        for (int k = 1; k < crossings.Count; k++)
        {
            if (crossings[k - 1].IsHigh == crossings[k].IsHigh)
                continue;
            var edge = new Bounds(crossings[k - 1].Time, crossings[k].Time);
            double before = edge.Low - (k > 1 ? crossings[k - 2].Time : _interval.Low);
            double after = (k + 1 < crossings.Count ? crossings[k + 1].Time : _interval.High) - edge.High;
            AddEdge(edge, Math.Max(before, after));
        }
    }

    private void AddEdge(Bounds edge, double calm)
    {
        double width = edge.High - edge.Low;
        if (width == 0)
        {
            _found.Add(new(edge.Low, LandmarkKind.Jump));
        }
        else if (calm > Calm * width)
        {
            foreach (int widths in Fence)
                _found.Add(new(edge.Low + (widths + 0.5) * width, LandmarkKind.Edge, width));
        }
    }

    private List<double> Changes(Expression branch)
    {
        var course = new TimeCourse(branch, _interval);
        List<double> changes = course.Changes();
        IsComplete &= course.IsComplete;
        return changes;
    }

    /// <summary>Drops the marks that would only force a needlessly short step. Of two that are close, the sharper stays.</summary>
    private List<Landmark> Thinned()
    {
        List<Landmark> kept = [];
        foreach (Landmark mark in _found.Where(IsInside).OrderBy(mark => mark.Time))
        {
            if (kept.Count == 0 || !AreClose(kept[^1], mark))
                kept.Add(mark);
            else if ((mark.Kind, mark.Width).CompareTo((kept[^1].Kind, kept[^1].Width)) < 0)
                kept[^1] = mark;
        }
        return kept;

        static bool AreClose(Landmark first, Landmark second)
        {
            double width = first.Kind == second.Kind ? Math.Min(first.Width, second.Width) : 0;
            return second.Time - first.Time <= width / 4 + Rounding * Math.Abs(second.Time);
        }

        bool IsInside(Landmark mark)
        {
            double margin = Rounding * _interval.Farthest;
            return mark.Time > _interval.Low + margin && mark.Time < _interval.High - margin;
        }
    }
}
