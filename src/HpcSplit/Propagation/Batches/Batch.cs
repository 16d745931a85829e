using System.Runtime.CompilerServices;
using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Propagation;
using HpcSplit.Simd;

namespace HpcSplit;

/// <summary>
/// Advances many independent states by the same steps. Small 1D members run side by side, one in each lane of a vector, where that is
/// faster, and any others one at a time. Stepping, measuring and changing a parameter allocate nothing.
/// </summary>
/// <remarks>
/// The caller owns the states, which lie one after the other, each as a <see cref="Propagator"/> takes it. A member gets that
/// propagator's result to rounding, and the same bits for any <see cref="PropagatorOptions.Threads"/>, which share out the members.
/// One that blows up does not harm the others. A batch serves one call at a time, from any thread, and throws if two overlap.
/// </remarks>
public sealed unsafe class Batch : IDisposable
{
    private readonly List<Propagator> _members = [];
    private readonly List<BatchGroup> _groups = [];
    private readonly BatchGroup[] _groupOf;
    private readonly Workspace? _threads;
    private readonly Action<int, int> _advanceGroup;
    private readonly double[] _unwanted;
    private CallGuard _guard;
    private StateView _states;
    private long _steps;

    /// <summary>
    /// Plans for members with these Hamiltonians. Repeat one for members that differ only in their states and its adjustable parameters.
    /// Otherwise neighbours can share lanes if only their fields differ.
    /// </summary>
    /// <exception cref="ArgumentException">There are none, their states differ in length, or a propagator would refuse one.</exception>
    public Batch(IEnumerable<Hamiltonian> members, Scheme scheme, double step, PropagatorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(members);
        ArgumentNullException.ThrowIfNull(scheme);
        options ??= new PropagatorOptions();
        List<Hamiltonian> hamiltonians = [.. members];
        Check(hamiltonians);
        Propagator.Check(hamiltonians[0], scheme, options);
        _groupOf = new BatchGroup[hamiltonians.Count];
        _unwanted = new double[options.Observables.Count];
        _advanceGroup = AdvanceGroup;
        try
        {
            while (Count < hamiltonians.Count)
                AddGroup(hamiltonians, scheme, step, options);
            _threads = new Workspace(Kernels.For(0), Math.Min(options.Threads, _groups.Count));
        }
        catch
        {
            Dispose();
            throw;
        }
        Lanes = _groups.Max(group => group.Lanes);
        Warnings = [.. _members.SelectMany(member => member.Warnings).Distinct()];
    }

    /// <summary>The number of members.</summary>
    public int Count => _members.Count;

    /// <summary>The length of one member's state: levels × grid points.</summary>
    public int StateLength => _members[0].StateLength;

    /// <summary>The most members that run side by side; 1 if all run one at a time.</summary>
    public int Lanes { get; }

    /// <inheritdoc cref="Propagator.StepIndex"/>
    public long StepIndex
    {
        get;
        set => field = Propagator.CheckedStepIndex(value);
    }

    /// <summary>The start time plus <see cref="StepIndex"/> steps.</summary>
    public double Time => _members[0].ClockStart + StepIndex * _members[0].Step;

    /// <inheritdoc cref="Propagator.Plan"/>
    public string Plan => string.Join("; ", _groups.Select(group => group.ToString()).Distinct());

    /// <inheritdoc cref="Propagator.Warnings"/>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Advances all <see cref="Count"/> states in place from <see cref="Time"/>. If a time-dependent field throws, the time and that
    /// member's state stay as they were, but other members may have moved on.
    /// </summary>
    /// <exception cref="FieldValueException">A time-dependent field is not finite.</exception>
    public void Advance(Span<Complex> states, long steps)
    {
        fixed (Complex* start = states)
            Advance(start, states.Length, steps);
    }

    /// <inheritdoc cref="Advance(Span{Complex}, long)"/>
    /// <exception cref="ArgumentException">The plan is not for <see cref="Precision.Single"/>.</exception>
    [OverloadResolutionPriority(-1)]
    public void Advance(Span<ComplexSingle> states, long steps)
    {
        _members[0].RequireSingle();
        fixed (ComplexSingle* start = states)
            Advance(start, states.Length, steps);
    }

    /// <summary>The norm and energies of one of the states at <see cref="Time"/>.</summary>
    public Measurement Measure(ReadOnlySpan<Complex> states, int member) => Measure(states, member, _unwanted);

    /// <inheritdoc cref="Propagator.Measure(ReadOnlySpan{Complex}, Span{double})"/>
    public Measurement Measure(ReadOnlySpan<Complex> states, int member, Span<double> observables)
    {
        using Claim claim = Begin(states.Length);
        return AtPresent(member).Measure(states.Slice(member * StateLength, StateLength), observables);
    }

    /// <inheritdoc cref="Measure(ReadOnlySpan{Complex}, int)"/>
    [OverloadResolutionPriority(-1)]
    public Measurement Measure(ReadOnlySpan<ComplexSingle> states, int member) => Measure(states, member, _unwanted);

    /// <inheritdoc cref="Propagator.Measure(ReadOnlySpan{ComplexSingle}, Span{double})"/>
    [OverloadResolutionPriority(-1)]
    public Measurement Measure(ReadOnlySpan<ComplexSingle> states, int member, Span<double> observables)
    {
        using Claim claim = Begin(states.Length);
        return AtPresent(member).Measure(states.Slice(member * StateLength, StateLength), observables);
    }

    /// <summary>Gives an adjustable parameter a new value for one member, as <see cref="Propagator.SetParameter"/> does.</summary>
    /// <exception cref="ArgumentException">No field has the parameter, or the value is not finite.</exception>
    /// <exception cref="FieldValueException">A field is unusable with this value.</exception>
    public void SetParameter(int member, string name, double value)
    {
        using Claim claim = _guard.Begin(this);
        AtPresent(member).SetParameter(name, value);
        _groupOf[member].IsSeated = false;
    }

    /// <inheritdoc cref="Propagator.Dispose"/>
    public void Dispose()
    {
        if (!_guard.Close(this))
            return;
        _threads?.Dispose();
        _groups.ForEach(group => group.Dispose());
        _members.ForEach(member => member.Dispose());
    }

    private static void Check(List<Hamiltonian> hamiltonians)
    {
        if (hamiltonians.Count == 0)
            throw new ArgumentException("A batch needs at least one member.");
        long LengthOf(int member) => hamiltonians[member].Levels * hamiltonians[member].Grid.Points;
        for (int member = 0; member < hamiltonians.Count; member++)
        {
            ArgumentNullException.ThrowIfNull(hamiltonians[member], "members");
            if (LengthOf(member) != LengthOf(0))
                throw new ArgumentException($"Member {member} has {LengthOf(member)} values, but the first has {LengthOf(0)}.");
        }
        if (LengthOf(0) > int.MaxValue / hamiltonians.Count)
            throw new ArgumentException($"{hamiltonians.Count} states of {LengthOf(0)} values are more than one span can hold.");
    }

    /// <summary>Plans the next members, as many as can share lanes.</summary>
    private void AddGroup(List<Hamiltonian> hamiltonians, Scheme scheme, double step, PropagatorOptions options)
    {
        int first = Count;
        int lanes = LaneChoice.Lanes(hamiltonians[first], scheme, options);
        int alike = 1;
        while (alike < lanes && first + alike < hamiltonians.Count && LaneChoice.AreAlike(hamiltonians[first], hamiltonians[first + alike]))
            alike++;
        bool inLanes = LaneChoice.Fills(alike, lanes);
        int count = inLanes ? alike : 1;

        // Members in lanes only hold their fields and measure, so they need no phases of their own.
        long budget = options.TableBudget / hamiltonians.Count;
        PropagatorOptions own = options with { Threads = 1, TableBudget = inLanes ? 0 : budget };
        for (int member = first; member < first + count; member++)
            _members.Add(new Propagator(hamiltonians[member], scheme, step, own));
        _groups.Add(new BatchGroup(first, [.. _members[first..]], inLanes ? new LanePlan(_members[first], count * budget) : null));
        _groupOf.AsSpan(first, count).Fill(_groups[^1]);
    }

    private void Advance(StateView states, int length, long steps)
    {
        _members[0].CheckSteps(StepIndex, steps);
        using Claim claim = Begin(length);
        if (steps == 0)
            return;
        _states = states;
        _steps = steps;
        _threads!.Workers.For(_groups.Count, _advanceGroup);
        StepIndex += steps;
    }

    [MethodImpl(Hot.Path)]
    private void AdvanceGroup(int group, int worker) => _groups[group].Advance(_states, StepIndex, _steps);

    private Propagator AtPresent(int member)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(member);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(member, Count);
        _members[member].StepIndex = StepIndex;
        return _members[member];
    }

    private Claim Begin(int length) => length == Count * StateLength
        ? _guard.Begin(this)
        : throw new ArgumentException($"The states have {length} values, but {Count} members of {StateLength} need {Count * StateLength}.");
}
