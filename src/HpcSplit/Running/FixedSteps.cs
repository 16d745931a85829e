namespace HpcSplit.Running;

/// <summary>
/// A splitting scheme with one step throughout. Its state is the step index, and perhaps a processed scheme's kernel
/// state.
/// </summary>
internal sealed class FixedSteps : Integrator
{
    // Marks a kernel's state that neither a step nor a checkpoint has filled.
    private const double Unset = double.MaxValue;

    private readonly Timetable _timetable;
    private readonly bool _hasSnapshots;
    private long _processorRuns;

    /// <param name="propagator">The plan, at the step where the run goes on.</param>
    /// <param name="lastStep">The step at the end.</param>
    /// <param name="options">When to pause.</param>
    /// <param name="keepsKernel">
    /// Whether the kernel's state is kept as the <see cref="Companion"/>, which halves a processor's cost. Otherwise the
    /// physical state alone continues a run with the same bits.
    /// </param>
    public FixedSteps(Propagator propagator, long lastStep, RunOptions options, bool keepsKernel = true) : base(propagator)
    {
        long stateLength = propagator.Hamiltonian.Levels * propagator.Hamiltonian.Grid.Points;
        _timetable = new Timetable(lastStep, options, propagator.Scheme.Stages, stateLength, propagator.ProcessorPairs);
        _hasSnapshots = options.Snapshots > 0;
        Outputs = new OutputsOnSteps(_timetable, propagator.Options.StartTime, propagator.Step);
        if (!keepsKernel || propagator.ProcessorPairs == 0)
            return;
        Companion = new Complex[propagator.StateLength];
        Companion.AsSpan().Fill(Unset);
        for (long step = 0; step < StepsDone; step = _timetable.After(step))
            _processorRuns += step == 0 ? 2 : 1;
    }

    public override Complex[]? Companion { get; }

    public override double Time => Propagator.Time;

    // Beyond 2⁵³ steps the quotient could round to 1 too early.
    public override double Progress => StepsDone == Steps ? 1 : Math.Min((double)StepsDone / Steps, Math.BitDecrement(1));

    public override long? Sample => IndexHere(_timetable.Samples);

    public override long? Snapshot => _hasSnapshots ? IndexHere(_timetable.Snapshots) : null;

    public override Outputs Outputs { get; }

    public override Effort Effort =>
        new(StepsDone, Steps, Propagator.Step, Stages, (double)Steps * Stages + _processorRuns * Propagator.ProcessorPairs, 0);

    public long StepsToPause => _timetable.After(StepsDone) - StepsDone;

    private long Steps => _timetable.Steps;

    private long StepsDone => Propagator.StepIndex;

    private int Stages => Propagator.Scheme.Stages;

    public override void Advance(Span<Complex> psi)
    {
        long steps = StepsToPause;
        if (Companion is null)
        {
            Propagator.Advance(psi, steps);
            return;
        }
        if (StepsDone == 0 || Companion is [{ Real: Unset }, ..])
            Propagator.Preprocess(psi, Companion);
        _processorRuns += StepsDone == 0 ? 2 : 1;
        Propagator.AdvanceKernel(Companion, psi, steps);
    }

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
