using HpcSplit.Integration;
using HpcSplit.Terms;
using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>
/// Splitting with steps that spend the tolerance evenly over what is left of the run. <see cref="Twins"/> estimate the
/// error, and now and then a finer run of one block checks the order on which that estimate rests.
/// </summary>
internal sealed partial class AdaptiveSteps : Solver
{
    /// <summary>The share of the bound at which the steps aim.</summary>
    private const double Aim = 0.85;

    /// <summary>A block whose own error is below this much of its share is never refused: all such blocks cannot break the bound.</summary>
    private const double Harmless = 0.15;

    /// <summary>The share of the run's own FFT pairs that routine checks may take.</summary>
    private const double CheckShare = 0.03;

    /// <summary>A check is also due when the error has grown by this factor, and by this share of the budget, since the last one.</summary>
    private const double Doubling = 2, Noticeable = 0.1;

    /// <summary>The most of the budget that may be spent between two checks.</summary>
    private const double MostUnchecked = 0.35;

    /// <summary>The farthest that a twin may be from ψ, relative to the norm, for the distance to grow linearly.</summary>
    private const double Linear = 0.03;

    /// <summary>Rounding errors for each FFT pair, relative to the norm. Tables repeat theirs, so they add up.</summary>
    private const double RoundingOfAPair = Course.Epsilon / 4;

    private const int MostAttempts = 6;

    private readonly Course _course;
    private readonly Landscape _landscape;
    private readonly Twins _twins;
    private readonly Scheme _scheme;
    private readonly int _order;

    // Of the linear terms at the start, over ħ.
    private readonly double _energyRange;

    // Whether the motion can make an error grow, so that some of the bound must be kept for that.
    private readonly bool _amplifies;

    /// <param name="course">The course.</param>
    /// <param name="propagator">A plan of the scheme, which the caller owns.</param>
    /// <param name="landscape">The course's landmarks.</param>
    /// <param name="step">The unsigned step to try first.</param>
    /// <param name="frequency">How fast the state's phase turns, which rounding errors grow with.</param>
    public AdaptiveSteps(Course course, Propagator propagator, Landscape landscape, double step, double frequency)
    {
        _course = course;
        _landscape = landscape;
        _scheme = propagator.Scheme;
        Hamiltonian hamiltonian = propagator.Hamiltonian;
        _order = Compatibility.Order(hamiltonian, _scheme);
        _amplifies = !hamiltonian.Has(Traits.Linear | Traits.Passive) || (course.Direction < 0 && !hamiltonian.Has(Traits.Hermitian));
        _step = _firstStep = step;
        _frequency = frequency;
        course.RequireRoomFor(2 * Rounding(course.Length), _scheme.Name);
        (double lowest, double highest) = propagator.SpectralBounds();
        _energyRange = (highest - lowest) / hamiltonian.Hbar;
        _twins = new Twins(propagator, course.Leg.PlanWith(_scheme, propagator.Step, [Roughness.Tail(hamiltonian)]), landscape);
    }

    public override string Name => _scheme.Name;

    public override int Stages => _scheme.Stages;

    public override double Error => Spent + Rounding(_course.Elapsed);

    public override Complex[] Companion => _twins.Error;

    // A run goes on beyond its bound, since only its end shows how much smaller the next attempt's errors must be.
    public override bool MustRewind => Error > _course.Bound && (_course.IsDone || Spent > Linear * _course.Norm);

    /// <summary>The FFT pairs that the rest of the leg would take at the present step, with its twin.</summary>
    public double PairsLeft => (_course.Length - _course.Elapsed) / _step * Stages * Convergence.WithTwin;

    /// <summary>The error so far, beside rounding.</summary>
    private double Spent => _estimate.Total;

    /// <summary>The error that this attempt may end with, beside rounding.</summary>
    private double Budget => _strictness * (_course.Bound - Rounding(_course.Length));

    public override void Advance(Span<Complex> psi)
    {
        long before = _twins.FftPairs;
        Block block;
        double? end;
        do
        {
            (block, end) = NextBlock();
        }
        while (!Try(psi, block));

        _course.Steps += block.Steps;
        _course.FftPairs += _twins.BlockPairs;
        _course.Overhead += _twins.FftPairs - before - _twins.BlockPairs;
        if (end is double time)
            _course.Reach(time);
        else
            _course.ReachStop();
        if (Rounding(_course.Length) > Aim * _course.Bound)
        {
            throw _course.OutOfReach($"{Name} needs so many steps that rounding errors are larger",
                _order < 6 ? "Raise the tolerance, or use a scheme of higher order, or auto." : "Raise the tolerance, or shorten the run.");
        }
    }

    public override void Rewind()
    {
        double excess = Error / _course.Bound;
        bool improved = _attempt == 1 || _course.Elapsed > 1.05 * _lastReach || excess < _lastExcess / 1.5;
        if (!improved || _attempt == MostAttempts)
        {
            throw _course.OutOfReach("smaller steps no longer help, as when unstable or chaotic motion amplifies rounding errors. "
                + Invariant($"The error had grown to {Error / Math.Min(1, _course.Norm):0.0e0} by t = {_course.Time:G6}"));
        }

        // Growth that was cut short is taken to go on at the same exponential rate.
        double growth = Math.Pow(excess, _course.Length / _course.Elapsed);
        _strictness *= Math.Clamp(0.2 / growth, 1e-6, 0.2);
        _attempt++;
        _lastExcess = excess;
        _lastReach = _course.Elapsed;
        Array.Clear(_twins.Error);
        Forget();
    }

    public override void Dispose()
    {
        _twins.Dispose();
        base.Dispose();
    }

    private double Rounding(double elapsed) =>
        (RoundingOfAPair * (50 + _course.FftPairs) + Course.Epsilon * _frequency * elapsed) * _course.Norm
        + _course.SingleRoundingAfter(_course.FftPairs);

    private double Gain(Block block)
    {
        double linear = Linear * _course.Norm / Math.Max(Spent, Math.Min(_course.Bound, Linear * _course.Norm));
        double gain = Convergence.Gain(block.Steps, _believedOrder);

        // The motion amplifies only some directions of the error, and the order was measured on all of them.
        return Math.Min(_amplifies ? 0.75 * gain : gain, linear);
    }

    /// <summary>Runs a block, and either keeps it or puts the state back and shortens the step.</summary>
    private bool Try(Span<Complex> psi, Block block)
    {
        double share = _landscape.Density(block.Span) * block.Length;
        double shareLeft = Math.Max(share, _landscape.ShareAfter(block.Start));
        double gain = Gain(block);
        double carried = _twins.Try(psi, block, gain);
        double sureGain = double.IsFinite(carried) ? SureGain(psi, block) : gain;
        ErrorEstimate estimate = Estimate(block, carried, gain / sureGain);
        double error = estimate.Total;
        double earlierOrder = _observedOrder;
        double noise = Convergence.Noise(_twins.BlockPairs) * _course.Norm + _course.SingleRoundingAfter(_twins.BlockPairs);

        // An error may follow the line to the budget, or take a bite of what is left.
        double allowed =
            Math.Max(Budget * (1 - 0.75 * (shareLeft - share)), Spent + (Budget - Spent) * Math.Min(1, 0.15 + 3 * share / shareLeft));
        bool harmless = false;
        double growth = error - Spent;
        bool isChecked = double.IsFinite(error) && (error > allowed || IsCheckDue(block, Math.Abs(growth), share));
        if (isChecked)
        {
            double own = Check(psi, block, noise, share, estimate.Excess, sureGain);
            if (double.IsFinite(own) && Gain(block) != gain)
                estimate = Estimate(block, _twins.Reweigh(gain, Gain(block)), Gain(block) / sureGain);
            error = estimate.Total;
            harmless = own <= Harmless * share * Budget;
            growth = Math.Clamp(error - Spent, -own, own);
        }
        if (!harmless && !(error <= allowed))
        {
            _twins.Reject(psi);

            // The order of a step that was too long is not that of the next one, which is checked afresh.
            _observedOrder = earlierOrder;
            _checkedStep = 0;
            Shorten(block, growth, Math.Max(ErrorTrend.LeastShare, share / shareLeft) * Spare(shareLeft));
            return false;
        }
        _twins.Accept();
        _estimate = estimate;
        _checkedError = isChecked ? error : _checkedError;
        Steer(block, Math.Abs(growth) <= noise / gain ? 0 : growth, share, shareLeft - share);
        return true;
    }

    /// <summary>The gain that holds even for resonances, after a block.</summary>
    private double SureGain(ReadOnlySpan<Complex> psi, Block block) =>
        Roughness.SureGain(_twins.Tail(psi), Budget, _energyRange * block.Length / Convergence.Coarser(block.Steps));

    private ErrorEstimate Estimate(Block block, double norm, double doubt) => double.IsFinite(norm) && doubt > 1
        ? _estimate.After(norm, _twins.FarPart(block), Math.Abs(block.Step), doubt)
        : _estimate with { Norm = norm };

    private bool IsCheckDue(Block block, double growth, double share)
    {
        double change = Math.Abs(block.Step) / _checkedStep;
        bool matters = growth > Harmless * share * Budget;
        double dueAt = Math.Min(Doubling * _checkedError + Noticeable * Budget, _checkedError + MostUnchecked * Budget);
        return _checkedStep == 0
            || _checkedPairs <= CheckShare * _course.FftPairs
            || Spent + growth > dueAt
            || (matters && (change is > 2 or < 0.5 || (_observedOrder == 0 && change > 1.2)));
    }

    /// <summary>Measures the order, and returns the block's own error; 0 if it is lost in rounding.</summary>
    private double Check(ReadOnlySpan<Complex> psi, Block block, double noise, double share, double excess, double sureGain)
    {
        long before = _twins.FftPairs;
        (double toCoarser, double toFiner) = _twins.Check(psi, block);
        _checkedPairs = Math.Max(_checkedPairs, CheckShare * _course.FftPairs) + _twins.FftPairs - before;
        _checkedStep = Math.Abs(block.Step);

        double observed = Convergence.Order(block.Steps, toCoarser, toFiner, _order);
        if (toFiner > noise)
        {
            // One lucky block must not lift the order by much.
            _observedOrder = _observedOrder == 0 ? observed : Math.Min(observed, (observed + _observedOrder) / 2);
            observed = _observedOrder;
        }
        _believedOrder = Convergence.Believed(observed, _order);
        double gain = Math.Max(Gain(block) / excess, Math.Min(Gain(block), sureGain));
        double own = toFiner <= noise ? 0 : Math.Max(toFiner, toCoarser / gain);
        _harmlessStep = _checkedStep * Math.Min(own == 0 ? 1 : 1.5, Math.Pow(0.7 * Harmless * share * Budget / own, 1 / _believedOrder));
        return own;
    }

    /// <summary>The error that the steps may still add.</summary>
    private double Spare(double shareLeft)
    {
        double aim = Aim * Budget * (_amplifies ? 1 - 0.6 * shareLeft : 1);
        return Math.Max(aim - Spent, Math.Max(0.3 * (Budget - Spent), Harmless * Budget * shareLeft));
    }

    private void Shorten(Block block, double growth, double wanted)
    {
        double factor = Math.Pow(wanted / Math.Abs(growth), 1 / Math.Max(2, _believedOrder));
        _step = Math.Abs(block.Step) * (factor > 0.3 ? Math.Min(factor, 0.8) : 0.3);
        _harmlessStep = Math.Min(_harmlessStep, _step);
        _ceiling = new Ceiling(0.8 * Math.Abs(block.Step), block.Span);
        _trend = new ErrorTrend();
        _blockSteps = Math.Max(FirstBlockSteps, block.Steps / 4);
        if (_step < _course.Tick)
            throw _course.OutOfReach(Invariant($"no step is short enough at t = {block.Start:G10}, where the solution may be singular"));
    }

    private void Steer(Block block, double growth, double share, double shareLeft)
    {
        _blockSteps = Math.Min(2 * _blockSteps, Math.Max(_blockSteps, 2 * block.Steps));
        double taken = Math.Abs(block.Step);

        // A block that a stop or a landmark has cut short says little about the full step.
        if (taken < _step / 2.5 || shareLeft <= 0)
            return;
        _trend.Add(growth, Math.Pow(taken / _course.Length, _order) * block.Length / _course.Length, share);
        double wantedRate = Spare(shareLeft) / shareLeft * _landscape.Density(block.Span) * _course.Length;
        double step = _course.Length * Math.Pow(wantedRate / _trend.Rate, 1.0 / _order);

        // Beyond some step the error rises much faster than its order says, so a longer one is approached by halves.
        if (step > _step)
            step = Math.Sqrt(step * _step);
        step = Math.Clamp(Math.Max(step, _harmlessStep), _step / 2, Math.Max(_step, 2 * taken));
        if (block.Span == _ceiling.Span && step > _ceiling.Step)
        {
            _ceiling = _ceiling.Lifted();
            step = Math.Min(step, _ceiling.Step);
        }

        // Each change refills the tables.
        if (step < 0.95 * _step || step > 1.08 * _step)
            _step = step;
    }
}
