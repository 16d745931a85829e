using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>An expression of time alone over one interval, searched by bisection with interval arithmetic.</summary>
internal sealed class TimeCourse
{
    /// <summary>Where bounds say nothing, as for a delegate, the interval is sampled in this many pieces.</summary>
    private const int Samples = 1 << 14;

    /// <summary>The operations that one search may spend on pieces finer than the samples whose ends agree.</summary>
    private const int Budget = 20_000_000;

    private const int MaxChanges = 1_000_000;

    private readonly BoundsProgram _program;
    private readonly Bounds _interval;
    private long _operationsLeft;

    public TimeCourse(Expression expression, Bounds interval)
    {
        _program = new BoundsProgram(expression);
        _interval = interval;
        _operationsLeft = expression.InOrder().Exists(part => part.Op == Op.Call) ? 0 : Budget;
    }

    /// <summary>Whether the searches so far were sure to miss nothing.</summary>
    public bool IsComplete { get; private set; } = true;

    private double SampleSpacing => (_interval.High - _interval.Low) / Samples;

    /// <summary>For a piecewise constant expression, the first time of each new value, in order.</summary>
    public List<double> Changes()
    {
        List<double> changes = [];
        Stack<Bounds> pieces = new([_interval]);
        while (pieces.TryPop(out Bounds piece))
        {
            if (Over(piece).IsPoint)
                continue;
            bool endsDiffer = !At(piece.Low).Equals(At(piece.High));
            if (!CanHalve(piece))
            {
                if (endsDiffer)
                    changes.Add(piece.High);
            }
            else if (changes.Count < MaxChanges && (endsDiffer || MayExplore(piece)))
            {
                pieces.Push(piece with { Low = Middle(piece) });
                pieces.Push(piece with { High = Middle(piece) });
            }
            else
            {
                IsComplete = false;
            }
        }
        return changes;
    }

    /// <summary>The least and greatest values, to within a twentieth of their difference. NaN if one is not a number.</summary>
    public Bounds Range()
    {
        Bounds seen = Bounds.Between(At(_interval.Low), At(_interval.High));
        Queue<Bounds> pieces = new([_interval]);
        while (double.IsFinite(seen.High - seen.Low) && pieces.TryDequeue(out Bounds piece))
        {
            Bounds possible = Over(piece);
            double slack = (seen.High - seen.Low) / 20 + 1e-14 * seen.Farthest;
            if ((possible.Low >= seen.Low - slack && possible.High <= seen.High + slack) || !CanHalve(piece))
                continue;
            if (!MayExplore(piece))
            {
                IsComplete = false;
                continue;
            }
            double value = At(Middle(piece));
            seen = new(Math.Min(seen.Low, value), Math.Max(seen.High, value));
            pieces.Enqueue(piece with { High = Middle(piece) });
            pieces.Enqueue(piece with { Low = Middle(piece) });
        }
        return seen;
    }

    private static double Middle(Bounds piece) => piece.Low + (piece.High - piece.Low) / 2;

    /// <summary>Near 0 the doubles are far denser than any clock of the run.</summary>
    private bool CanHalve(Bounds piece) =>
        Middle(piece) > piece.Low && Middle(piece) < piece.High && piece.High - piece.Low > 1e-20 * _interval.Farthest;

    private bool MayExplore(Bounds piece)
    {
        if (piece.High - piece.Low > 1.5 * SampleSpacing)
            return true;
        _operationsLeft -= 10 * _program.Length;
        return _operationsLeft > 0;
    }

    private Bounds Over(Bounds piece) => _program.Over([], piece);

    private double At(double t) => Over(Bounds.Point(t)) is { IsPoint: true } value ? value.Low : double.NaN;
}
