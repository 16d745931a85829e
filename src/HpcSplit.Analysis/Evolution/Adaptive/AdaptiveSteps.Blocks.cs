namespace HpcSplit.Analysis;

// Where the next block ends, and all that is remembered from one block to the next.
internal sealed partial class AdaptiveSteps
{
    /// <summary>Blocks start short and double, so that a bad step is soon corrected.</summary>
    private const long FirstBlockSteps = 4;

    /// <summary>The fewest blocks in a run of many steps. A check or a refusal costs a few of them.</summary>
    private const int FewestBlocks = 64;

    /// <summary>Stages in a block. Its passes over the states cost about four.</summary>
    private const long FewestStages = 64, MostStages = 8192;

    /// <summary>A processor costs some tens of stages in every block.</summary>
    private const long FewestProcessedStages = 1024;

    /// <summary>State values times stages between two pauses.</summary>
    private const long WorkOfABlock = 1 << 26;

    private readonly double _firstStep;
    private readonly double _frequency;

    private ErrorTrend _trend = new();
    private Ceiling _ceiling = Ceiling.None;
    private double _step;
    private ErrorEstimate _estimate;
    private long _blockSteps = FirstBlockSteps;

    // What the last check found. The observed order is 0 until one has risen above rounding.
    private double _observedOrder;
    private double _believedOrder = 1;
    private double _checkedStep;
    private double _harmlessStep;
    private double _checkedPairs;
    private double _checkedError;

    // The share of the bound that this attempt spends, and how the one before it ended.
    private double _strictness = 1;
    private int _attempt = 1;
    private double _lastExcess;
    private double _lastReach;

    public static AdaptiveSteps From(Course course, Propagator propagator, IReadOnlyDictionary<string, double> numbers) =>
        new(course, propagator, new Landscape(course), numbers["first_step"], numbers["frequency"])
        {
            _trend = ErrorTrend.From(numbers),
            _ceiling = Ceiling.From(numbers),
            _step = numbers["step"],
            _estimate = ErrorEstimate.From(numbers),
            _blockSteps = (long)numbers["block_steps"],
            _observedOrder = numbers["observed_order"],
            _believedOrder = numbers["believed_order"],
            _checkedStep = numbers["checked_step"],
            _harmlessStep = numbers["harmless_step"],
            _checkedPairs = numbers["checked_pairs"],
            _checkedError = numbers["checked_error"],
            _strictness = numbers["strictness"],
            _attempt = (int)numbers["attempt"],
            _lastExcess = numbers["last_excess"],
            _lastReach = numbers["last_reach"],
        };

    public override void Save(Dictionary<string, double> numbers)
    {
        _trend.Save(numbers);
        _ceiling.Save(numbers);
        numbers["first_step"] = _firstStep;
        numbers["frequency"] = _frequency;
        numbers["step"] = _step;
        _estimate.Save(numbers);
        numbers["block_steps"] = _blockSteps;
        numbers["observed_order"] = _observedOrder;
        numbers["believed_order"] = _believedOrder;
        numbers["checked_step"] = _checkedStep;
        numbers["harmless_step"] = _harmlessStep;
        numbers["checked_pairs"] = _checkedPairs;
        numbers["checked_error"] = _checkedError;
        numbers["strictness"] = _strictness;
        numbers["attempt"] = _attempt;
        numbers["last_excess"] = _lastExcess;
        numbers["last_reach"] = _lastReach;
    }

    /// <summary>The steps that cover a gap. A step may stretch a little to spare one.</summary>
    public static double StepsFor(double gap, double step) => Math.Max(2, Math.Ceiling(gap / step - 0.25));

    private void Forget()
    {
        _trend = new ErrorTrend();
        _ceiling = Ceiling.None;
        _step = _firstStep * Math.Pow(_strictness, 1.0 / _order);
        _estimate = default;
        _blockSteps = FirstBlockSteps;
        _harmlessStep = 0;
        _checkedPairs = 0;
        _checkedError = 0;
    }

    /// <summary>The next block, and the time at its end unless that is the next stop.</summary>
    private (Block Block, double? End) NextBlock()
    {
        double time = _course.Time;
        int span = _landscape.SpanAt(time);
        double toLandmark = Math.Abs(_landscape.EndOf(span) - time);
        bool stopIsFirst = span == _landscape.Spans - 1
            || Math.Abs(_course.Stops.TimeOf(_course.Next) - time) <= toLandmark + _landscape.Blur;
        double gap = stopIsFirst ? _course.Gap : toLandmark;

        double step = Math.Min(_step, _landscape.LongestStep);
        double steps = StepsFor(gap, step);
        long most = MostSteps(step);
        if (steps <= 1.5 * most)
            return (new Block(time, _course.Direction * gap / steps, (long)steps, span), stopIsFirst ? null : _landscape.EndOf(span));
        var block = new Block(time, _course.Direction * _course.InTicks(step), most, span);
        return (block, time + most * block.Step);
    }

    private long MostSteps(double step)
    {
        Hamiltonian hamiltonian = _course.Leg.Hamiltonian;
        double mostStages = Math.Clamp(WorkOfABlock / (hamiltonian.Levels * hamiltonian.Grid.Points), FewestStages, MostStages);
        double stages = Math.Clamp(_course.Length / step * Stages / FewestBlocks, FewestStages, mostStages);
        if (_scheme.IsProcessed)
            stages = Math.Max(stages, FewestProcessedStages);
        _blockSteps = Math.Min(_blockSteps, MostStages);
        return Math.Clamp((long)(stages / Stages), FirstBlockSteps, _blockSteps);
    }
}
