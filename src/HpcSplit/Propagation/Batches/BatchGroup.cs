using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Propagation;

/// <summary>Consecutive members of a <see cref="Batch"/> that advance together: several in lanes, or one by itself.</summary>
internal sealed unsafe class BatchGroup(int first, Propagator[] members, LanePlan? lanes) : IDisposable
{
    /// <summary>False until the lanes have taken up the members' present parameters.</summary>
    public bool IsSeated { get; set; }

    public int Lanes => lanes?.Lanes ?? 1;

    public override string ToString() => lanes?.ToString() ?? $"one member at a time, {members[0].Plan}";

    /// <summary>Advances its part of the states of the whole batch, from a step.</summary>
    [MethodImpl(Hot.Path)]
    public void Advance(StateView states, long firstStep, long steps)
    {
        Propagator leader = members[0];
        StateView own = states + (nint)first * leader.StateLength;
        if (lanes is null)
        {
            leader.StepIndex = firstStep;
            leader.Advance(own, leader.StateLength, steps);
        }
        else if (own.IsSingle)
        {
            Advance(lanes, (ComplexSingle*)own.Start, firstStep, steps);
        }
        else
        {
            Advance(lanes, (Complex*)own.Start, firstStep, steps);
        }
    }

    public void Dispose() => lanes?.Dispose();

    [MethodImpl(Hot.Path)]
    private void Advance<T>(LanePlan plan, T* states, long firstStep, long steps) where T : unmanaged
    {
        if (!IsSeated)
            plan.Seat(members);
        IsSeated = true;
        int length = members[0].StateLength;
        for (int member = 0; member < members.Length; member++)
            plan.Load(member, new ReadOnlySpan<T>(states + member * length, length));
        plan.Advance(members[0].ClockStart, firstStep, steps);
        for (int member = 0; member < members.Length; member++)
            plan.Store(member, new Span<T>(states + member * length, length));
    }
}
