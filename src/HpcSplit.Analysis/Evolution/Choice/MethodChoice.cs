using HpcSplit.Running;
using HpcSplit.Terms;
using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>Makes the integrator of a leg with a tolerance: the method that was named, or the one that should cost least.</summary>
internal sealed class MethodChoice
{
    /// <summary>What makes the evolution one exponential of a Hermitian matrix.</summary>
    private const Traits Unchanging = Traits.Static | Traits.Linear | Traits.Hermitian;

    /// <summary>A first guess at the angle through which the state's typical energy may turn in one stage.</summary>
    private const double AngleOfAStage = 0.03;

    private readonly Course _course;
    private readonly double _frequency;
    private readonly double _stageTime;
    private Propagator _plan;

    private MethodChoice(Leg leg, Propagator plan, ReadOnlySpan<Complex> psi)
    {
        _plan = plan;
        Measurement start = plan.Measure(psi);
        if (!double.IsFinite(start.Norm * start.Norm) || !double.IsFinite(start.Energy))
            throw new ArgumentException("The initial norm or energy is beyond double precision. Normalise the state, or rescale it.");

        // Nothing is to be got wrong in an empty state, so any scale will do.
        _course = new Course(leg, start.Norm > 0 ? start.Norm : 1, Stops.LooksNeeded(leg, plan));
        double unit = _course.Norm * _course.Norm * leg.Hamiltonian.Hbar;
        _frequency = (Math.Abs(start.Kinetic) + Math.Abs(start.Potential)) / unit;
        double spread = (2 * Math.Abs(start.Kinetic) + Math.Abs(start.Interaction)) / unit;
        _stageTime = Math.Max(_course.Tick, Math.Min(AngleOfAStage / spread, _course.Length / 100));
    }

    /// <summary>Why a method cannot run a Hamiltonian, with what can; or null.</summary>
    public static string? Refusal(Method method, Hamiltonian hamiltonian, bool distributed, Precision precision = Precision.Double)
    {
        if (method is not (Method.Chebyshev or Method.Exact))
            return null;
        string name = method == Method.Exact ? ExactSolver.Word : ChebyshevSolver.Word;
        if (precision != Precision.Double)
            return $"The method {name} runs in double precision only. Use auto or a scheme, or double precision.";
        string? fault = !hamiltonian.Has(Traits.Static) ? "this one depends on t"
            : hamiltonian.Lacking(Traits.Linear) is { } nonlinear ? $"{nonlinear} depends on the state"
            : hamiltonian.Lacking(Traits.Hermitian) is { } loss ? $"{loss} is not Hermitian"
            : null;
        if (fault is not null)
            return $"The method {name} needs a static, linear, Hermitian Hamiltonian, but {fault}. Use auto.";
        long values = hamiltonian.Levels * hamiltonian.Grid.Points;
        if (method == Method.Exact && values > ExactSolver.MostValues)
            return $"The method exact takes up to {ExactSolver.MostValues} values, not {values}. Use chebyshev or auto.";
        return method == Method.Exact && distributed
            ? "The method exact runs in one process only. Use chebyshev or auto, or leave out --mpi."
            : null;
    }

    public static Integrator Begin(Leg leg, ReadOnlySpan<Complex> psi)
    {
        Method method = leg.Stepping.Method;
        if (Refusal(method, leg.Hamiltonian, distributed: false, leg.Engine.Precision) is { } refusal)
            throw new ArgumentException(refusal);

        // The methods without steps need a plan only for Hψ and measurements, and Strang's has the fewest tables.
        Scheme scheme = method == Method.Splitting ? leg.Stepping.Scheme
            : leg.Hamiltonian.Has(Unchanging) ? Scheme.Strang
            : SchemeProbes.Candidates(leg.Hamiltonian)[0];
        Propagator plan = Plan(leg, scheme);
        MethodChoice? choice = null;
        try
        {
            choice = new MethodChoice(leg, plan, psi);
            return method == Method.Auto ? choice.Choose(psi) : choice.Start(method, psi, reason: null);
        }
        catch
        {
            (choice?._plan ?? plan).Dispose();
            throw;
        }
    }

    public static Integrator Resume(Leg leg, Bookmark bookmark)
    {
        Scheme scheme = bookmark.Method is ChebyshevSolver.Word or ExactSolver.Word ? Scheme.Strang
            : leg.Stepping.Method == Method.Auto ? Scheme.Named(bookmark.Method)
            : leg.Stepping.Scheme;
        Course course = Course.From(leg, bookmark.Numbers);
        Propagator plan = Plan(leg, scheme);
        try
        {
            return new ToleranceIntegrator(course, plan, bookmark.Method switch
            {
                ChebyshevSolver.Word => ChebyshevSolver.From(course, plan, bookmark.Numbers),
                ExactSolver.Word => new ExactSolver(course, plan, new ChebyshevPlan(course, plan)),
                _ => AdaptiveSteps.From(course, plan, bookmark.Numbers),
            });
        }
        catch
        {
            plan.Dispose();
            throw;
        }
    }

    /// <summary>Chebyshev, where it would finish an automatic run much sooner than its splitting now does; otherwise null.</summary>
    public static Solver? Successor(Course course, Propagator plan, AdaptiveSteps steps)
    {
        if (course.Leg.Stepping.Method != Method.Auto || course.IsSingle || !plan.Hamiltonian.Has(Unchanging))
            return null;
        ChebyshevPlan chebyshev = course.ChebyshevPlan ??= new ChebyshevPlan(course, plan);
        double left = 1 - course.Elapsed / course.Length;

        // Steps shrink for a while as they find their size, so splitting must first fall some way behind.
        double lead = chebyshev.Cost * (1 - left) - course.FftPairs - course.Overhead;
        course.BestLead = Math.Max(course.BestLead, lead);
        bool slower = steps.PairsLeft > chebyshev.Cost * left && course.BestLead - lead > chebyshev.Cost / 6;
        return slower && steps.Error + chebyshev.Rounding <= 0.9 * course.Bound
            ? new ChebyshevSolver(course, plan, chebyshev, steps.Error)
            : null;
    }

    private static Propagator Plan(Leg leg, Scheme scheme) => leg.Plan(scheme, leg.Duration / 1024);

    private ToleranceIntegrator Start(Method method, ReadOnlySpan<Complex> psi, string? reason)
    {
        if (method == Method.Splitting)
            return Split(new Landscape(_course), _stageTime * _plan.Scheme.Stages, reason);
        ChebyshevPlan chebyshev = _course.ChebyshevPlan ?? new ChebyshevPlan(_course, _plan);
        if (method == Method.Chebyshev)
        {
            _course.RequireRoomFor(chebyshev.Rounding / 0.9, ChebyshevSolver.Word);
            return new ToleranceIntegrator(_course, _plan, new ChebyshevSolver(_course, _plan, chebyshev), reason);
        }
        if (Refusal(method, _plan.Hamiltonian, _plan.Options.Decomposition is not null) is { } refusal)
            throw new ArgumentException(refusal);
        _course.RequireRoomFor(ExactSolver.Rounding(_course, chebyshev), ExactSolver.Word);
        var exact = new ExactSolver(_course, _plan, chebyshev);
        try
        {
            exact.Begin(psi);
            return new ToleranceIntegrator(_course, _plan, exact, reason);
        }
        catch
        {
            exact.Dispose();
            throw;
        }
    }

    private ToleranceIntegrator Split(Landscape landscape, double step, string? reason) =>
        new(_course, _plan, new AdaptiveSteps(_course, _plan, landscape, step, _frequency), reason);

    private ToleranceIntegrator Choose(ReadOnlySpan<Complex> psi)
    {
        var costs = new CostModel(_course);
        (Method rival, double rivalCost) = CheapestWithoutSteps(costs);
        string rivalName = rival == Method.Exact ? ExactSolver.Word : ChebyshevSolver.Word;
        string what = rival == Method.Exact ? "the grid is small enough to diagonalise" : "its expansion is short";
        if (rivalCost <= (rival == Method.Exact ? 10 : 2) * costs.Negligible)
            return Start(rival, psi, $"Chose {rivalName}, since H is static and linear and {what}.");

        Replan(SchemeProbes.Candidates(_plan.Hamiltonian)[0]);
        var landscape = new Landscape(_course);
        var probes = new SchemeProbes(_course, landscape, psi.ToArray());
        List<Forecast> forecasts = probes.Run(_plan, _stageTime, rivalCost);
        Forecast best = forecasts[0];
        if (rivalCost <= (probes.IsRough ? 3 : 1) * best.Cost)
        {
            string why = probes.IsRough
                ? "is static and linear and too sharp for splitting to reach its order"
                : Invariant($"is static and linear and {best.Scheme.Name} would take {best.Cost:0}");
            return Start(rival, psi, Invariant($"Chose {rivalName}, for the work of about {rivalCost:0} FFT pairs, since H {why}."));
        }

        Replan(best.Scheme);
        List<string> others =
            forecasts.GetRange(1, forecasts.Count - 1).ConvertAll(other => Invariant($"{other.Cost:0} for {other.Scheme.Name}"));
        if (double.IsFinite(rivalCost))
            others.Add(Invariant($"{rivalCost:0} for {rivalName}"));
        string against = others.Count > 0 ? $", against {string.Join(", ", others)}" : "";
        string? obstacle = _plan.Hamiltonian.Has(Traits.Static) ? _plan.Hamiltonian.Lacking(Unchanging) : "a Hamiltonian that depends on t";
        string excluded = obstacle is null ? "" : $" Chebyshev and exact cannot treat {obstacle}.";
        return Split(landscape, best.Step,
            Invariant($"Chose {best.Scheme.Name} with adaptive steps: probes forecast {best.Cost:0} FFT pairs{against}.{excluded}"));
    }

    private (Method Method, double Cost) CheapestWithoutSteps(CostModel costs)
    {
        if (_course.IsSingle || !_plan.Hamiltonian.Has(Unchanging))
            return (Method.Chebyshev, double.PositiveInfinity);
        ChebyshevPlan chebyshev = _course.ChebyshevPlan = new ChebyshevPlan(_course, _plan);
        double expansion = chebyshev.Rounding <= 0.9 * _course.Bound ? chebyshev.Cost : double.PositiveInfinity;
        bool mayDiagonalise = Refusal(Method.Exact, _plan.Hamiltonian, _plan.Options.Decomposition is not null) is null
            && ExactSolver.Rounding(_course, chebyshev) <= _course.Bound;
        return mayDiagonalise && costs.Exact < expansion ? (Method.Exact, costs.Exact) : (Method.Chebyshev, expansion);
    }

    private void Replan(Scheme scheme)
    {
        if (scheme == _plan.Scheme)
            return;
        _plan.Dispose();
        _plan = Plan(_course.Leg, scheme);
    }
}
