namespace HpcSplit.Analysis;

/// <summary>
/// Advances by Chebyshev expansions. One expansion serves a batch of stops, so a checkpoint in the middle of a batch
/// keeps the state that it started from, and a resumed run makes the batch again.
/// </summary>
internal sealed class ChebyshevSolver(Course course, Propagator propagator, ChebyshevPlan plan, double earlierError = 0) : Solver
{
    public const string Word = "chebyshev";

    private const int MostCachedSeries = 256;

    private readonly ChebyshevExpansion _expansion = new(propagator, plan, course.Direction);
    private readonly Complex[] _start = new Complex[plan.Sums > 1 ? propagator.StateLength : 0];
    private readonly Dictionary<double, ChebyshevSeries> _cache = [];

    // The unsigned times from the batch's start to each of its stops, and their series.
    private readonly List<double> _lengths = [];
    private readonly List<ChebyshevSeries> _series = [];
    private Stop _origin;

    // The stops of the batch that have been given out; 0 between batches.
    private int _given;
    private double _truncation = earlierError;

    public override string Name => Word;

    public override double Error => _truncation + plan.Rounding * course.Elapsed / course.Length;

    public override Complex[]? Companion => _given > 0 ? _start : null;

    public static ChebyshevSolver From(Course course, Propagator propagator, IReadOnlyDictionary<string, double> numbers) =>
        new(course, propagator, new ChebyshevPlan(course, propagator), numbers["truncation"])
        {
            _origin = new Stop((long)numbers["origin_samples"], (long)numbers["origin_snapshots"]),
            _given = (int)numbers["given"],
        };

    public override void Save(Dictionary<string, double> numbers)
    {
        numbers["truncation"] = _truncation;
        numbers["origin_samples"] = _origin.Looks;
        numbers["origin_snapshots"] = _origin.Snapshots;
        numbers["given"] = _given;
    }

    public override void Advance(Span<Complex> psi)
    {
        bool reachesStop = _given > 0 || course.Gap <= 1.25 * plan.LongestPiece;
        if (_given == 0)
        {
            BeginBatch(psi, reachesStop);
        }
        else if (_lengths.Count == 0)
        {
            _start.CopyTo(psi);
            ListStops();
            _expansion.Run(psi, _series);
        }

        _expansion.Write(_given, _lengths[_given], psi);
        course.Steps++;
        if (reachesStop)
            course.ReachStop();
        else
            course.Reach(course.Time + course.Direction * _lengths[0]);
        _given = (_given + 1) % _lengths.Count;
    }

    private void BeginBatch(Span<Complex> psi, bool reachesStop)
    {
        _lengths.Clear();
        _series.Clear();
        _origin = course.Passed;
        if (reachesStop && course.IsAtStop)
            ListStops();
        else
            List(reachesStop ? course.Gap : course.InTicks(plan.LongestPiece));
        if (_lengths.Count > 1)
            psi.CopyTo(_start);
        course.FftPairs += _expansion.Run(psi, _series);
        _truncation += _series[^1].Rest * course.Norm;
    }

    private void ListStops()
    {
        Stop stop = _origin;
        do
        {
            stop = course.Stops.After(stop);
            List(course.Stops.Between(_origin, stop));
        }
        while (_lengths.Count < plan.Sums && !course.Stops.IsLast(stop));
    }

    private void List(double length)
    {
        if (_cache.Count == MostCachedSeries)
            _cache.Clear();
        if (!_cache.TryGetValue(length, out ChebyshevSeries? series))
            _cache[length] = series = new ChebyshevSeries(plan.Rate * length, plan.Allowed(length));
        _lengths.Add(length);
        _series.Add(series);
    }
}
