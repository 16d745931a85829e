using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Propagation;
using HpcSplit.Simd;

namespace HpcSplit;

/// <summary>
/// Advances states in time with one Hamiltonian and scheme. The constructor plans; stepping, measuring and changing the
/// step or a parameter then allocate nothing.
/// </summary>
/// <remarks>
/// <para>
/// The caller owns the state: ψ at the grid points in C order, one level after the other, at any alignment and with any
/// norm. Nothing else may read or write it during <see cref="Advance(Span{Complex}, long)"/>; measuring only reads it. A state that is not
/// finite, or a run that blows up, throws nothing and measures as NaN or infinity.
/// </para>
/// <para>
/// The propagator keeps no reference to the state. It owns native memory and threads, which <see cref="Dispose"/> frees
/// at once and the garbage collector otherwise. It serves one call at a time, from any thread, and throws if two overlap.
/// Separate propagators are independent.
/// </para>
/// </remarks>
public sealed unsafe partial class Propagator : IDisposable
{
    private const long MostSteps = 1L << 61;

    private readonly Workspace _workspace;
    private readonly Stepper _stepper;
    private readonly BoundHamiltonian _bound;
    private readonly Schedule _schedule;
    private readonly Meter _meter;
    private readonly string? _ignoredWisdom;
    private CallGuard _guard;

    /// <summary>Plans steps of the given size, which is negative to run backwards.</summary>
    /// <exception cref="ArgumentException">The scheme would give a wrong answer for this Hamiltonian, or a value is unusable.</exception>
    /// <exception cref="FftwUnavailableException">FFTW was asked for and is not installed.</exception>
    public Propagator(Hamiltonian hamiltonian, Scheme scheme, double step, PropagatorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        ArgumentNullException.ThrowIfNull(scheme);
        options ??= new PropagatorOptions();
        CheckStep(step, options);
        Check(hamiltonian, scheme, options);
        Hamiltonian = hamiltonian;
        Scheme = scheme;
        Options = options with { Observables = [.. options.Observables] };
        ClockStart = options.StartTime;

        var choice = new BackendChoice(hamiltonian, options);
        StateLength = choice.StateLength;
        Threads = choice.Threads;
        Backend = choice.Backend;
        _ignoredWisdom = Backend == Backend.Fftw ? FftwWisdom.Doubt(options.FftwWisdomFile) : null;
        Warnings = WarningsAt(step);
        InstructionSet = choice.Kernels.InstructionSet;
        _workspace = new Workspace(choice.Kernels, Threads);
        try
        {
            _stepper = choice.Plan(_workspace);
            _bound = new BoundHamiltonian(hamiltonian, choice, _stepper, _workspace, InitialParameters());
            _schedule = new Schedule(_bound, scheme, step, Options);
            _meter = new Meter(_bound, Options);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The Hamiltonian.</summary>
    public Hamiltonian Hamiltonian { get; }

    /// <summary>The splitting scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>The time step.</summary>
    public double Step => _schedule.Step;

    /// <summary>The length of a state: levels × grid points.</summary>
    public int StateLength { get; }

    /// <summary>Steps taken since the start time. Set it to resume a run, or to start another state.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative, or above 2⁶¹.</exception>
    public long StepIndex
    {
        get;
        set => field = CheckedStepIndex(value);
    }

    /// <summary>The start time plus <see cref="StepIndex"/> steps.</summary>
    public double Time => ClockStart + StepIndex * Step;

    /// <summary>Forward and inverse transforms of the whole state that Advance has run, a processor's included.</summary>
    public long FftPairs => _schedule.FftPairs;

    /// <summary>The back end that runs; never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend { get; }

    /// <summary>The vector instructions of the engine's own kernels: AVX-512, AVX2, SSE2, NEON or scalar.</summary>
    public string InstructionSet { get; }

    /// <summary>The threads in use, the caller's included.</summary>
    public int Threads { get; }

    /// <summary>The planner's choices, for people to read. The wording may change.</summary>
    public string Plan => $"{_stepper.Plan}; {_schedule.Phases}";

    /// <summary>What the user should know, such as a scheme that loses order on this problem.</summary>
    public IReadOnlyList<string> Warnings { get; private set; }

    internal PropagatorOptions Options { get; }

    /// <summary>Its fields, which a <see cref="LanePlan"/> reads.</summary>
    internal BoundHamiltonian Bound => _bound;

    /// <summary>The native memory that it holds.</summary>
    internal long NativeBytes => _workspace.Arena.Bytes;

    /// <summary>The time at step 0.</summary>
    internal double ClockStart { get; private set; }

    /// <summary>The greatest Γ that the flows apply at this step; infinite if the scheme never runs backwards.</summary>
    internal double AbsorberCap => StepScale.LossCap(Hamiltonian, Scheme, Step) * Hamiltonian.Hbar;

    /// <summary>
    /// Advances the state in place from <see cref="Time"/>. One long call is faster than many short ones, and gives the
    /// same result to rounding. If a time-dependent field throws, the state and the time stay as they were.
    /// </summary>
    /// <exception cref="FieldValueException">A time-dependent field is not finite.</exception>
    [MethodImpl(Hot.Path)]
    public void Advance(Span<Complex> psi, long steps)
    {
        fixed (Complex* state = psi)
            Advance(state, psi.Length, steps);
    }

    /// <summary>The norm and energies of the state at <see cref="Time"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public Measurement Measure(ReadOnlySpan<Complex> psi) => MeasureInto(psi, []);

    /// <summary>
    /// Also writes ⟨ψ|f|ψ⟩ for each of <see cref="PropagatorOptions.Observables"/>, to a span that must not overlap the state.
    /// </summary>
    public Measurement Measure(ReadOnlySpan<Complex> psi, Span<double> observables)
    {
        CheckRoom(observables);
        return MeasureInto(psi, observables);
    }

    /// <summary>Frees the memory and threads. Further calls of it do nothing, and advancing or measuring throws.</summary>
    /// <exception cref="InvalidOperationException">Another call is under way.</exception>
    public void Dispose()
    {
        if (!_guard.Close(this))
            return;
        _stepper?.Dispose();
        _workspace.Dispose();
    }

    /// <summary>The refusals of the constructor that need no planning.</summary>
    internal static void Check(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options) =>
        Compatibility.Check(hamiltonian, scheme, options);

    /// <summary>What planning will allocate in one process, without the caller's state.</summary>
    internal static long EstimateBytes(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options) =>
        Footprint.Bytes(hamiltonian, scheme, options);

    private static void CheckStep(double step, PropagatorOptions options)
    {
        if (double.IsFinite(step) && (options.ImaginaryTime ? step > 0 : step != 0))
            return;
        throw new ArgumentException($"The step must be finite and {(options.ImaginaryTime ? "positive" : "not zero")}, but is {step}.",
            nameof(step));
    }

    internal static long CheckedStepIndex(long value) => value is >= 0 and <= MostSteps
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), $"{value} is no step index. To run backwards, plan with a negative step.");

    [MethodImpl(Hot.Inline)]
    internal void CheckSteps(long firstStep, long steps)
    {
        if (steps < 0 || steps > (MostSteps - firstStep) / Scheme.Stages)
            throw new ArgumentOutOfRangeException(nameof(steps),
                $"{steps} is no number of steps. To run backwards, plan with a negative step.");
    }

    [MethodImpl(Hot.Inline)]
    internal void Advance(StateView state, int length, long steps)
    {
        CheckSteps(StepIndex, steps);
        using Claim claim = Begin(length);
        if (steps == 0)
            return;
        if (_schedule.ProcessorPairs == 0)
            _schedule.Run(state, ClockStart, StepIndex, steps);
        else
            _schedule.RunProcessed(state, ClockStart, StepIndex, steps);
        StepIndex += steps;
    }

    private void CheckRoom(Span<double> observables)
    {
        int planned = Options.Observables.Count;
        if (observables.Length != planned)
            throw new ArgumentException($"There is room for {observables.Length} observables, but {planned} were planned.",
                nameof(observables));
    }

    [MethodImpl(Hot.Path)]
    private Measurement MeasureInto(ReadOnlySpan<Complex> psi, Span<double> observables)
    {
        using Claim claim = Begin(psi);
        fixed (Complex* state = psi)
            return _meter.Measure(state, Time, observables);
    }

    [MethodImpl(Hot.Inline)]
    private Claim Begin(ReadOnlySpan<Complex> psi) => Begin(psi.Length);

    [MethodImpl(Hot.Inline)]
    private Claim Begin(int length)
    {
        if (length != StateLength)
            RefuseLength(length, "psi");
        return Begin();
    }

    [MethodImpl(Hot.Inline)]
    private Claim Begin() => _guard.Begin(this);

    private void RefuseLength(int length, string parameter)
    {
        ObjectDisposedException.ThrowIf(_guard.IsDisposed, this);
        throw new ArgumentException($"The state has {length} values, but this propagator needs {StateLength}.", parameter);
    }
}
