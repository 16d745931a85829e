using HpcSplit.Integration;
using HpcSplit.Propagation;

namespace HpcSplit.Running;

/// <summary>A leg that waits to go on to its next pause, and its state.</summary>
internal readonly record struct Pause(Integrator Integrator, Complex[] Psi);

/// <summary>
/// Takes several legs from pause to pause side by side, one in each lane, where they are alike. Whether it does so, and the bits that
/// it gives, follow from those legs alone, and not from any that it has seen before.
/// </summary>
internal sealed class Lockstep : IDisposable
{
    /// <summary>Enough for the entries of most sequences. Beyond them, the oldest plan gives way.</summary>
    public const int MostPlans = 32;

    private readonly List<LanePlan> _plans = [];
    private Propagator[] _seated = [];
    private LanePlan? _plan;

    /// <inheritdoc cref="LaneChoice.Lanes"/>
    public static int Lanes(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options) =>
        LaneChoice.Lanes(hamiltonian, scheme, options);

    /// <summary>Makes it read the next legs' fields afresh, as it must once their propagators have other parameters.</summary>
    public void Vacate() => _seated = [];

    /// <summary>Advances all of the legs to their next pause, or none.</summary>
    public void TryAdvance(ReadOnlySpan<Pause> legs)
    {
        if (CommonSteps(legs) is not long steps || Seat(legs) is not LanePlan plan)
            return;
        for (int lane = 0; lane < legs.Length; lane++)
            plan.Load<Complex>(lane, legs[lane].Psi);
        try
        {
            plan.Advance(_seated[0].ClockStart, _seated[0].StepIndex, steps);
        }
        catch (FieldValueException)
        {
            // Each leg now goes by itself, and the one at fault meets this again.
            return;
        }
        for (int lane = 0; lane < legs.Length; lane++)
        {
            plan.Store<Complex>(lane, legs[lane].Psi);
            _seated[lane].StepIndex += steps;
        }
    }

    public void Dispose() => _plans.ForEach(plan => plan.Dispose());

    /// <summary>The steps to the next pause, if all the legs are at one time and have the same.</summary>
    private static long? CommonSteps(ReadOnlySpan<Pause> legs)
    {
        if (legs is not [{ Integrator: FixedSteps leader }, _, ..])
            return null;
        long steps = leader.StepsToPause;
        foreach (Pause leg in legs)
        {
            if (leg.Integrator is not FixedSteps { Companion: null } other || other.StepsToPause != steps)
                return null;
            if (other.Propagator.StepIndex != leader.Propagator.StepIndex || other.Propagator.ClockStart != leader.Propagator.ClockStart)
                return null;
        }
        return steps;
    }

    private LanePlan? Seat(ReadOnlySpan<Pause> legs)
    {
        bool unchanged = legs.Length == _seated.Length;
        for (int lane = 0; unchanged && lane < legs.Length; lane++)
            unchanged = legs[lane].Integrator.Propagator == _seated[lane];
        if (unchanged)
            return _plan;
        _seated = Array.ConvertAll(legs.ToArray(), leg => leg.Integrator.Propagator);
        _plan = PlanFor(_seated);
        _plan?.Seat(_seated);
        return _plan;
    }

    private LanePlan? PlanFor(Propagator[] members)
    {
        Propagator leader = members[0];
        int lanes = Lanes(leader.Hamiltonian, leader.Scheme, leader.Options);
        if (!LaneChoice.Fills(members.Length, lanes) || !members.All(member => LanePlan.AreAlike(leader, member)))
            return null;
        if (_plans.Find(plan => LanePlan.AreAlike(plan.Model, leader)) is LanePlan known)
            return known;
        if (_plans.Count == MostPlans)
        {
            _plans[0].Dispose();
            _plans.RemoveAt(0);
        }
        _plans.Add(new LanePlan(leader, leader.Options.TableBudget));
        return _plans[^1];
    }
}
