namespace HpcSplit.Running;

/// <summary>A splitting scheme with one step throughout. The propagator's step index is all its state.</summary>
internal sealed class FixedSteps : Integrator
{
    private readonly Timetable _timetable;
    private readonly bool _hasSnapshots;

    public FixedSteps(Propagator propagator, long lastStep, RunOptions options) : base(propagator)
    {
        long stateLength = propagator.Hamiltonian.Levels * propagator.Hamiltonian.Grid.Points;
        _timetable = new Timetable(lastStep, options, propagator.Scheme.Stages, stateLength);
        _hasSnapshots = options.Snapshots > 0;
        Outputs = new OutputsOnSteps(_timetable, propagator.Options.StartTime, propagator.Step);
    }

    public override double Time => Propagator.Time;

    // Beyond 2⁵³ steps the quotient could round to 1 too early.
    public override double Progress => StepsDone == Steps ? 1 : Math.Min((double)StepsDone / Steps, Math.BitDecrement(1));

    public override long? Sample => IndexHere(_timetable.Samples);

    public override long? Snapshot => _hasSnapshots ? IndexHere(_timetable.Snapshots) : null;

    public override Outputs Outputs { get; }

    public override Effort Effort => new(StepsDone, Steps, Propagator.Step, Stages, (double)Steps * Stages, 0);

    private long Steps => _timetable.Steps;

    private long StepsDone => Propagator.StepIndex;

    private int Stages => Propagator.Scheme.Stages;

    public override void Advance(Span<Complex> psi) => Propagator.Advance(psi, _timetable.After(StepsDone) - StepsDone);

    private long? IndexHere(Ticks ticks)
    {
        long index = ticks.IndexAt(StepsDone);
        return ticks[index] == StepsDone ? index : null;
    }

    private sealed class OutputsOnSteps(Timetable timetable, double start, double step) : Outputs
    {
        public override long EvenSamples => timetable.Steps / timetable.Samples[1];

        public override double SampleSpacing => timetable.Samples[1] * step;

        public override long Snapshots => timetable.Snapshots.Count;

        public override double TimeOfSnapshot(long index) => start + timetable.Snapshots[index] * step;

        public override double StepOfSnapshot(long index) => timetable.Snapshots[index];
    }
}
