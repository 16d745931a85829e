using HpcSplit.Integration;

namespace HpcSplit.Analysis;

/// <summary>What a short run says of a scheme.</summary>
/// <param name="Scheme">The scheme.</param>
/// <param name="Step">The unsigned step that should meet the tolerance.</param>
/// <param name="Cost">The work of the whole leg with that step, in stages.</param>
internal sealed record Forecast(Scheme Scheme, double Step, double Cost);

/// <summary>
/// Ranks the schemes that suit a Hamiltonian by a few steps of each from the first state. The run corrects what they
/// miss.
/// </summary>
internal sealed class SchemeProbes(Course course, Landscape landscape, Complex[] first)
{
    /// <summary>The share of the run's work after which no further scheme is tried, and the share for each.</summary>
    private const double ShareOfAll = 0.04, ShareOfOne = 0.004;

    private const double FewestStages = 24, MostStages = 4000;

    /// <summary>A processor runs around every block, and repays that only if blocks have about this many stages.</summary>
    private const double StagesForAProcessor = 400;

    /// <summary>The most that a forecast step may exceed the one that was tried.</summary>
    private const double MostGrowth = 4;

    /// <summary>The order that is tried first. It is seldom far from the best.</summary>
    private const int LeadingOrder = 6;

    private readonly CostModel _costs = new(course);
    private readonly Complex[] _result = new Complex[first.Length];
    private readonly Complex[] _other = new Complex[first.Length];

    // The order that the leading scheme showed, if it was far below its own.
    private double? _roughOrder;

    // Whether the leading scheme was exact, as it is before a pulse or a collision.
    private bool _uneventful;

    /// <summary>Whether the error falls much more slowly with the step than the schemes promise.</summary>
    public bool IsRough => _roughOrder is not null;

    /// <summary>The unitary schemes that keep their order here, the most promising first.</summary>
    public static List<Scheme> Candidates(Hamiltonian hamiltonian)
    {
        List<Scheme> suited = [];
        foreach (Scheme scheme in Scheme.All)
        {
            // A drive that is switched on late would catch out a low order that the probes had favoured.
            bool suitsDrive = !hamiltonian.DependsOnTime || (scheme.Order >= 4 && Landscape.StaysWithinSteps(scheme));
            if (scheme is { IsReal: true, Order: >= 2 } && suitsDrive && Compatibility.Refusal(hamiltonian, scheme) is null
                && Compatibility.Order(hamiltonian, scheme) >= scheme.Order)
            {
                suited.Add(scheme);
            }
        }

        // Of one order, the schemes that exploit more structure, spend more stages or came later have the smaller errors.
        int Merit(Scheme scheme) => (scheme.UsesGradient ? 2000 : 0) + (scheme.GeneralOrder < scheme.Order ? 1000 : 0) + scheme.Stages;
        bool Beats(Scheme one, Scheme other) =>
            Merit(one) == Merit(other) ? suited.IndexOf(one) > suited.IndexOf(other) : Merit(one) > Merit(other);
        int Place(Scheme scheme)
        {
            int betters = suited.FindAll(other =>
                other.Order == scheme.Order && other.IsProcessed == scheme.IsProcessed && Beats(other, scheme)).Count;
            int distance = 2 * Math.Abs(scheme.Order - LeadingOrder) - (scheme.Order > LeadingOrder ? 1 : 0);
            return (4 * betters + distance + (scheme.IsProcessed ? 1 : 0)) * suited.Count + suited.IndexOf(scheme);
        }
        List<Scheme> ranked = [.. suited];
        ranked.Sort((a, b) => Place(a) - Place(b));
        return ranked;
    }

    /// <summary>The forecasts of the schemes that were tried, the cheapest first.</summary>
    /// <param name="lead">A plan of the first of the <see cref="Candidates"/>.</param>
    /// <param name="stageTime">A guess at the time that one stage may cover.</param>
    /// <param name="rival">The cost of another method, beyond which splitting is of no interest.</param>
    public List<Forecast> Run(Propagator lead, double stageTime, double rival)
    {
        List<Forecast> forecasts = [Settle(lead, stageTime * lead.Scheme.Stages, rival)];
        List<Scheme> others = Candidates(lead.Hamiltonian);
        others.Remove(lead.Scheme);
        if (IsRough)
            others = [.. others.Where(scheme => !scheme.UsesGradient && !scheme.IsProcessed)
                .OrderBy(scheme => Math.Abs(scheme.Order - 3.5))];
        foreach (Scheme scheme in others)
        {
            Forecast best = forecasts[0];
            if (_uneventful || best.Cost > (IsRough ? 1 : 3) * rival || course.Overhead > ShareOfAll * best.Cost)
                break;
            if (scheme.IsProcessed && best.Cost < StagesForAProcessor * (course.Stops.Count + CostModel.FirstBlocks))
                continue;
            double step = best.Step / best.Scheme.Stages * scheme.Stages;
            using Propagator plan = course.Leg.PlanWith(scheme, course.Direction * step, observables: []);
            Forecast forecast = Probe(plan, step, best.Cost, checksOrder: false);
            forecasts.Insert(forecast.Cost < best.Cost ? 0 : forecasts.Count, forecast);
        }
        return forecasts;
    }

    /// <summary>Probes until the step that is forecast is near the one that was tried.</summary>
    private Forecast Settle(Propagator plan, double step, double rival)
    {
        Forecast forecast = Probe(plan, step, 0, checksOrder: true);
        for (int round = 0; round < 5 && forecast.Step / step is > 1.7 or < 0.6; round++)
        {
            if ((forecast.Step < step && forecast.Cost > 2 * rival) || (forecast.Step > step && step >= landscape.LengthOf(0) / 2))
                break;

            // The run finds a somewhat longer step for itself, at less cost.
            if (forecast.Step / step is > 1 and < MostGrowth && course.Overhead > ShareOfAll * forecast.Cost / 2)
                break;
            step = forecast.Step;
            forecast = Probe(plan, step, Math.Min(forecast.Cost, rival), checksOrder: true);
        }
        return forecast;
    }

    private Forecast Probe(Propagator plan, double step, double runCost, bool checksOrder)
    {
        Scheme scheme = plan.Scheme;
        course.Leg.OnProbe?.Invoke($"trying {scheme.Name}");
        if (plan.SumOverProcesses(course.Leg.Sampling.Cancellation.IsCancellationRequested ? 1 : 0) > 0)
            throw new OperationCanceledException(course.Leg.Sampling.Cancellation);

        double stages = Math.Clamp(ShareOfOne * runCost, FewestStages, MostStages);
        long steps = (long)Math.Max(2, Math.Min(Math.Round(stages / scheme.Stages), landscape.LengthOf(0) / step));
        step = Math.Min(step, landscape.LengthOf(0) / steps);
        var block = new Block(course.Leg.Start, course.Direction * step, steps, Span: 0);
        double pairsOfACall = RunFromFirst(plan, block, steps, _result) - steps * scheme.Stages;
        double toCoarser = Distance(plan, block, Convergence.Coarser(steps));
        double noise = Convergence.Noise(steps * scheme.Stages) * course.Norm + course.SingleRoundingAfter(steps * scheme.Stages);

        int nominal = Compatibility.Order(plan.Hamiltonian, scheme);
        if (checksOrder)
        {
            double toFiner = Distance(plan, block, Convergence.Finer(steps));
            double observed = Convergence.Order(steps, toCoarser, toFiner, nominal);
            _uneventful = toCoarser <= noise;
            _roughOrder = toFiner > noise && observed < nominal / 2.0 ? Math.Max(1, observed) : null;
        }
        double order = Math.Min(nominal, _roughOrder ?? nominal);

        // Part of a short run's error only swings, so the whole run's is less than in proportion. A processed scheme's
        // kernel is designed to leave little else.
        double growth = Math.Pow(course.Length / block.Length, scheme.IsProcessed ? 0.5 : 0.8);
        double error = Math.Max(0, toCoarser - noise) / Convergence.Gain(steps, order) * growth;
        step *= Math.Clamp(Math.Pow(course.Bound / error, 1 / order), 0.05, checksOrder ? 1.01 * MostGrowth : 1.5);
        return new Forecast(scheme, step, _costs.Splitting(scheme, step, pairsOfACall, landscape));
    }

    private double Distance(Propagator plan, Block block, long steps)
    {
        RunFromFirst(plan, block, steps, _other);
        return plan.MixedNorm(1, _other, -1, _result, _other);
    }

    private long RunFromFirst(Propagator plan, Block block, long steps, Complex[] psi)
    {
        first.CopyTo(psi.AsSpan());
        long pairs = block.Run(plan, landscape, psi, steps);
        course.Overhead += pairs;
        return pairs;
    }
}
