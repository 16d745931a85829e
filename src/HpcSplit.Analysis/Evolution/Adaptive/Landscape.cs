using HpcSplit.Fields;

namespace HpcSplit.Analysis;

/// <summary>The jumps, kinks and pulses of a leg's fields. They cut it into spans, and no step crosses from one into the next.</summary>
internal sealed class Landscape
{
    /// <summary>
    /// The part of the tolerance that goes to the spans in equal shares, so that a short pulse is not held to a tiny one.
    /// </summary>
    private const double ShareOfSpans = 0.4;

    /// <summary>The fewest steps where a field may hide something from the search for landmarks.</summary>
    private const int StepsInTheDark = 1000;

    private readonly Course _course;

    // The ends of the spans in the order of the run, from its start to its end.
    private readonly List<Landmark> _ends = [];

    public Landscape(Course course)
    {
        _course = course;
        Leg leg = course.Leg;
        LongestStep = course.Length;
        _ends.Add(new Landmark(leg.Start, LandmarkKind.Edge));
        if (leg.Hamiltonian.DependsOnTime)
            Survey();
        _ends.Add(new Landmark(leg.End, LandmarkKind.Edge));
    }

    public int Spans => _ends.Count - 1;

    public double LongestStep { get; private set; }

    /// <summary>Times closer than this are the same but for rounding.</summary>
    public double Blur => 4 * _course.Tick;

    /// <summary>Whether the scheme takes the fields only at times within each step.</summary>
    public static bool StaysWithinSteps(Scheme scheme)
    {
        double elapsed = 0;
        foreach (Complex a in scheme.A)
        {
            elapsed += a.Real;
            if (elapsed is < -1e-12 or > 1 + 1e-12)
                return false;
        }
        return !scheme.IsProcessed;
    }

    /// <summary>The span that a step from this time lies in.</summary>
    public int SpanAt(double time)
    {
        int low = 0;
        int high = Spans - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if ((_ends[middle].Time - time) * _course.Direction <= Blur)
                low = middle;
            else
                high = middle - 1;
        }
        return low;
    }

    public double EndOf(int span) => _ends[span + 1].Time;

    public double LengthOf(int span) => Math.Abs(_ends[span + 1].Time - _ends[span].Time);

    /// <summary>The share of the tolerance for each unit of time in a span.</summary>
    public double Density(int span) => (1 - ShareOfSpans) / _course.Length + ShareOfSpans / Spans / LengthOf(span);

    /// <summary>The share of the tolerance for all that follows a time.</summary>
    public double ShareAfter(double time)
    {
        int span = SpanAt(time);
        double spansLeft = Spans - 1 - span + Math.Abs(EndOf(span) - time) / LengthOf(span);
        return (1 - ShareOfSpans) * Math.Abs(_course.Leg.End - time) / _course.Length + ShareOfSpans * spansLeft / Spans;
    }

    /// <summary>Keeps a plan's flows on this span's side of the jumps at its ends.</summary>
    public void Confine(Propagator plan, int span)
    {
        // A jump may sit on an end of the leg, unseen. Only a scheme that looks beyond its step would suffer from the precaution.
        bool IsShut(int end) => end == 0 || end == Spans ? StaysWithinSteps(plan.Scheme) : _ends[end].Kind == LandmarkKind.Jump;

        int earlier = _course.Direction > 0 ? span : span + 1;
        int later = _course.Direction > 0 ? span + 1 : span;

        // Jumps within rounding of each other were merged, so the window keeps clear of them all.
        double margin = Math.Min(Blur, LengthOf(span) / 4);
        plan.ConfineFlows(
            IsShut(earlier) ? _ends[earlier].Time + margin : double.NegativeInfinity,
            IsShut(later) ? _ends[later].Time - margin : double.PositiveInfinity);
    }

    private void Survey()
    {
        Leg leg = _course.Leg;
        List<Landmark> marks = [];
        foreach ((_, Field field) in leg.Hamiltonian.Fields)
        {
            TimeLandmarks found = field.Landmarks(leg.Hamiltonian.Grid, leg.Start, leg.End);
            marks.AddRange(found.Marks);
            if (!found.IsComplete)
                LongestStep = _course.Length / StepsInTheDark;
        }
        marks.Sort((a, b) => _course.Direction * a.Time.CompareTo(b.Time));
        foreach (Landmark mark in marks)
        {
            if (Math.Abs(leg.End - mark.Time) <= 2 * Blur)
                break;
            if (Math.Abs(mark.Time - _ends[^1].Time) > 2 * Blur)
                _ends.Add(mark);
            else if (mark.Kind == LandmarkKind.Jump && _ends.Count > 1)
                _ends[^1] = mark;
        }
    }
}
