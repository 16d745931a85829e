using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;
using HpcSplit.Transforms;

namespace HpcSplit;

/// <summary>
/// Advances states in time with one Hamiltonian, scheme and step. The constructor plans; stepping and measuring then
/// allocate nothing.
/// </summary>
/// <remarks>
/// The caller owns the state: ψ at the grid points in C order, one level after the other, at any alignment and with any
/// norm. Nothing else may read or write it during <see cref="Advance"/>; measuring only reads it. A state that is not finite,
/// or a run that blows up, throws nothing and measures as NaN or infinity. The propagator keeps no reference to it, and nothing between calls but <see cref="StepIndex"/>. It owns native
/// memory and threads, which <see cref="Dispose"/> frees at once and the garbage collector otherwise. It serves one call
/// at a time, from any thread, and throws if two overlap. Separate propagators are independent.
/// </remarks>
public sealed unsafe class Propagator : IDisposable
{
    // Below this many points in each thread, meeting between sweeps costs more than sharing gains.
    private const int PointsPerThread = 1 << 14;
    private const long MostSteps = 1L << 61;
    private const int Idle = 0, Busy = 1, Disposed = 2;

    private readonly Workspace _workspace;
    private readonly Stepper _stepper;
    private readonly PotentialTerms[] _terms;
    private readonly Schedule _schedule;
    private readonly Meter _meter;
    private readonly double _startTime;
    private readonly int _observables;
    private readonly bool _freezesDensity;
    private HamiltonianProduct? _product;
    private int _status;

    /// <summary>Plans steps of the given size, which is negative to run backwards.</summary>
    /// <exception cref="ArgumentException">The scheme would give a wrong answer for this Hamiltonian, or a value is unusable.</exception>
    /// <exception cref="FftwUnavailableException">FFTW was asked for and is not installed.</exception>
    public Propagator(Hamiltonian hamiltonian, Scheme scheme, double step, PropagatorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        ArgumentNullException.ThrowIfNull(scheme);
        options ??= new PropagatorOptions();
        if (!double.IsFinite(step) || step == 0 || (options.ImaginaryTime && step < 0))
            throw new ArgumentException($"The step must be finite and {(options.ImaginaryTime ? "positive" : "not zero")}, but is {step}.", nameof(step));
        Check(hamiltonian, scheme, options);
        (Hamiltonian, Scheme, Step, _startTime, _observables) = (hamiltonian, scheme, step, options.StartTime, options.Observables.Count);
        Options = options with { Observables = [.. options.Observables] };
        Warnings = Compatibility.Warnings(hamiltonian, scheme, step);

        Grid grid = hamiltonian.Grid;
        bool chooses = options is { VectorWidth: 0, Backend: not Backend.Fftw, Decomposition: null };
        Kernels kernels = Kernels.For(chooses ? AxisChoice.BestWidth(grid, hamiltonian.Levels) : options.VectorWidth);
        long slabs = options.Decomposition?.Slabs(Box.Whole(grid, kernels.Width)).Count[0] ?? grid.Axes[0].Points;
        long length = hamiltonian.Levels * slabs * (grid.Points / grid.Axes[0].Points);
        if (length > int.MaxValue)
            throw new ArgumentException($"A state of {length} values is more than one process can hold, which is {int.MaxValue}.");
        StateLength = (int)length;
        Threads = (int)Math.Clamp(length / PointsPerThread, 1, options.Threads);
        InstructionSet = kernels.InstructionSet;

        // The fused path is the faster at every size, unless there are no vectors for it to use.
        Backend = options.Backend != Backend.Auto ? options.Backend
            : kernels.Width == 1 && options.Decomposition is null && FftwLibrary.IsAvailable ? Backend.Fftw : Backend.Fused;
        _freezesDensity = options.ImaginaryTime && hamiltonian.Interaction != 0;
        _workspace = new Workspace(kernels, Threads);
        try
        {
            _stepper = Backend == Backend.Fftw ? new FftwStepper(grid, hamiltonian.Levels, _workspace, options)
                : grid.Rank == 1 ? new LineStepper(grid, hamiltonian.Levels, _workspace)
                : new GridStepper(grid, hamiltonian.Levels, _workspace, options.Decomposition);
            IReadOnlyList<Field> gradient = Compatibility.Gradient(hamiltonian, scheme);
            _terms = Array.ConvertAll(_stepper.Regions, region => new PotentialTerms(hamiltonian, gradient, _freezesDensity, Space.Of(region, _workspace)));
            _schedule = new Schedule(hamiltonian, scheme, step, options, _stepper, _terms);
            _meter = new Meter(hamiltonian, options, _stepper, _terms[0]);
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
    public double Step { get; }

    /// <summary>The length of a state: levels × grid points.</summary>
    public int StateLength { get; }

    /// <summary>Steps taken since the start time. Set it to resume a run, or to start another state.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative, or above 2⁶¹.</exception>
    public long StepIndex
    {
        get;
        set
        {
            if (value is < 0 or > MostSteps)
                throw new ArgumentOutOfRangeException(nameof(value), $"{value} is no step index. To run backwards, plan with a negative step.");
            field = value;
        }
    }

    /// <summary>The start time plus <see cref="StepIndex"/> steps.</summary>
    public double Time => _startTime + StepIndex * Step;

    /// <summary>Forward and inverse transforms of the whole state that <see cref="Advance"/> has run.</summary>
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
    public IReadOnlyList<string> Warnings { get; }

    internal PropagatorOptions Options { get; }

    /// <summary>
    /// Advances the state in place from <see cref="Time"/>. One long call is faster than many short ones, and gives the
    /// same result to rounding. If a time-dependent field throws, the state and the time stay as they were.
    /// </summary>
    /// <exception cref="FieldValueException">A time-dependent field is not finite.</exception>
    [MethodImpl(Hot.Path)]
    public void Advance(Span<Complex> psi, long steps)
    {
        if (steps < 0 || steps > (MostSteps - StepIndex) / Scheme.Stages)
            throw new ArgumentOutOfRangeException(nameof(steps), $"{steps} is no number of steps. To run backwards, plan with a negative step.");
        using Claim claim = Begin(psi);
        if (steps == 0)
            return;
        if (_freezesDensity)
            _terms[0].FreezeDensity(psi);
        fixed (Complex* state = psi)
            _schedule.Run(state, StepIndex, steps);
        StepIndex += steps;
    }

    /// <summary>The norm and energies of the state at <see cref="Time"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public Measurement Measure(ReadOnlySpan<Complex> psi) => MeasureInto(psi, []);

    /// <summary>Also writes ⟨ψ|f|ψ⟩ for each of <see cref="PropagatorOptions.Observables"/>, to a span that must not overlap the state.</summary>
    public Measurement Measure(ReadOnlySpan<Complex> psi, Span<double> observables) => observables.Length == _observables
        ? MeasureInto(psi, observables)
        : throw new ArgumentException($"There is room for {observables.Length} observables, but {_observables} were planned.", nameof(observables));

    /// <summary>Frees the memory and threads. Further calls of it do nothing, and advancing or measuring throws.</summary>
    /// <exception cref="InvalidOperationException">Another call is under way.</exception>
    public void Dispose()
    {
        int status = Interlocked.CompareExchange(ref _status, Disposed, Idle);
        if (status == Busy)
            throw InUse();
        if (status == Disposed)
            return;
        _stepper?.Dispose();
        _workspace.Dispose();
    }

    /// <summary>The refusals of the constructor that need no planning.</summary>
    internal static void Check(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options) => Compatibility.Check(hamiltonian, scheme, options);

    /// <summary>What planning will allocate in one process, without the caller's state.</summary>
    internal static long EstimateBytes(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options) => Footprint.Bytes(hamiltonian, scheme, options);

    /// <summary>Hψ at <see cref="Time"/>, with g|ψ|² and without the absorber. The first call plans it.</summary>
    internal void ApplyHamiltonian(ReadOnlySpan<Complex> psi, Span<Complex> result)
    {
        if (result.Length != psi.Length || psi.Overlaps(result))
            throw new ArgumentException("The result must be a separate span as long as the state.", nameof(result));
        using Claim claim = Begin(psi);
        (_product ??= new HamiltonianProduct(Hamiltonian, _stepper, _terms, StateLength)).Apply(psi, Time, result);
    }

    private static InvalidOperationException InUse() => new("A propagator serves one call at a time. Give each thread its own.");

    [MethodImpl(Hot.Path)]
    private Measurement MeasureInto(ReadOnlySpan<Complex> psi, Span<double> observables)
    {
        using Claim claim = Begin(psi);
        fixed (Complex* state = psi)
            return _meter.Measure(state, Time, observables);
    }

    [MethodImpl(Hot.Inline)]
    private Claim Begin(ReadOnlySpan<Complex> psi)
    {
        if (psi.Length != StateLength || Interlocked.CompareExchange(ref _status, Busy, Idle) != Idle)
            Refuse(psi);
        return new Claim(this);
    }

    private void Refuse(ReadOnlySpan<Complex> psi)
    {
        ObjectDisposedException.ThrowIf(_status == Disposed, this);
        throw psi.Length == StateLength ? InUse()
            : new ArgumentException($"The state has {psi.Length} values, but this propagator needs {StateLength}.", nameof(psi));
    }

    /// <summary>Releasing the claim also keeps the propagator, and so its native memory, alive to the end of a call.</summary>
    private readonly ref struct Claim(Propagator owner)
    {
        [MethodImpl(Hot.Inline)]
        public void Dispose() => Volatile.Write(ref owner._status, Idle);
    }
}
