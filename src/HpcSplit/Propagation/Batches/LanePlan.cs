using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Propagation;

/// <summary>
/// Steps for several propagators at once, one in each lane, so that no transform needs a shuffle. It runs the usual schedule and flows.
/// The propagators keep their fields, parameters and clocks, and do the measuring.
/// </summary>
/// <remarks>A kernel may take a shortcut that holds in all lanes, so the rounding of a member depends on those beside it.</remarks>
internal sealed unsafe class LanePlan : IDisposable
{
    private readonly Workspace _workspace;
    private readonly BoundHamiltonian _bound;
    private readonly LaneSamplers _fields;
    private readonly Schedule _schedule;
    private readonly SamplerSet[] _seats;
    private readonly int _stateLength;

    // The states, with the lane varying fastest, as numbers of the type that was last loaded.
    private readonly void* _states;
    private bool _holdsSingle;
    private int _seated;

    /// <summary>Plans for propagators that are like this one, to which <see cref="LaneChoice"/> has given lanes.</summary>
    public LanePlan(Propagator model, long tableBudget)
    {
        Hamiltonian hamiltonian = model.Hamiltonian;
        PropagatorOptions options = model.Options with { TableBudget = tableBudget };
        Model = model;
        _stateLength = model.StateLength;
        _workspace = new Workspace(Kernels.For(options.VectorWidth, options.Precision), threads: 1);
        _seats = new SamplerSet[Lanes];
        var stepper = LineStepper.SideBySide(hamiltonian.Grid.Axes[0], hamiltonian.Levels, _workspace);
        _fields = new LaneSamplers(Space.OfPositions(stepper.Regions[0], _workspace));
        _bound = new BoundHamiltonian(hamiltonian, new BackendChoice(hamiltonian, options), stepper, _workspace, new([]), _fields);
        _schedule = new Schedule(_bound, model.Scheme, model.Step, options);
        _states = _workspace.Arena.Take<Complex>(_stateLength * Lanes);
    }

    /// <summary>The propagator that it was planned for, which may since have been disposed.</summary>
    public Propagator Model { get; }

    public int Lanes => _workspace.Kernels.Width;

    public override string ToString() => $"{Lanes} members side by side, {_bound.Stepper.Plan}; {_schedule.Phases}";

    /// <summary>Whether one plan can step for both.</summary>
    public static bool AreAlike(Propagator first, Propagator second) =>
        first.Scheme == second.Scheme && first.Step == second.Step && first.Precision == second.Precision
        && LaneChoice.AreAlike(first.Hamiltonian, second.Hamiltonian);

    /// <summary>Fills the tables from the members' present fields, without allocating. The last also takes any spare lanes.</summary>
    public void Seat(ReadOnlySpan<Propagator> members)
    {
        Debug.Assert(members.Length <= Lanes);
        _seated = members.Length;
        for (int lane = 0; lane < Lanes; lane++)
            _seats[lane] = members[Math.Min(lane, _seated - 1)].Bound.Samplers[0];
        _fields.Seat(_seats);
        _schedule.RefillKicks();
    }

    /// <summary>Takes a seated member's state, of <see cref="Complex"/> or <see cref="ComplexSingle"/>. All must be of one type.</summary>
    [MethodImpl(Hot.Path)]
    public void Load<T>(int member, ReadOnlySpan<T> psi) where T : unmanaged
    {
        Debug.Assert(psi.Length == _stateLength);
        _holdsSingle = typeof(T) == typeof(ComplexSingle);
        int lanes = Lanes;
        for (int lane = member; lane < (member == _seated - 1 ? lanes : member + 1); lane++)
        {
            T* to = (T*)_states + lane;
            for (int j = 0; j < psi.Length; j++, to += lanes)
                *to = psi[j];
        }
    }

    /// <summary>Advances the loaded states from a step of a clock that starts at the given time.</summary>
    /// <exception cref="FieldValueException">A time-dependent field of some member is not finite.</exception>
    [MethodImpl(Hot.Path)]
    public void Advance(double startTime, long firstStep, long steps)
    {
        StateView states = _holdsSingle ? (StateView)(ComplexSingle*)_states : (Complex*)_states;
        if (_schedule.ProcessorPairs == 0)
            _schedule.Run(states, startTime, firstStep, steps);
        else
            _schedule.RunProcessed(states, startTime, firstStep, steps);
    }

    [MethodImpl(Hot.Path)]
    public void Store<T>(int member, Span<T> psi) where T : unmanaged
    {
        Debug.Assert(psi.Length == _stateLength);
        int lanes = Lanes;
        T* from = (T*)_states + member;
        for (int j = 0; j < psi.Length; j++, from += lanes)
            psi[j] = *from;
    }

    public void Dispose() => _workspace.Dispose();
}
