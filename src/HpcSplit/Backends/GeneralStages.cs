using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>The stages of any drifts and kicks, on any back end. Every kick is in the caller's region.</summary>
internal sealed unsafe class GeneralStages(Stepper stepper) : Stages
{
    public override int RegionAfter(int drifts) => 0;

    [MethodImpl(Hot.Path)]
    public override void Enter(StateView psi, Kick kick, Drift next) => Run(new StateTask { From = psi }, kick, next);

    [MethodImpl(Hot.Path)]
    public override void Turn(Drift last, Kick kick, Drift next)
    {
        RunPreludes(last);
        Run(new StateTask { Last = last }, kick, next);
    }

    [MethodImpl(Hot.Path)]
    public override void Leave(Drift last, Kick kick, StateView psi)
    {
        RunPreludes(last);
        Run(new StateTask { Last = last }, kick, next: null);
        stepper.Run(new StateTask { To = psi });
    }

    [MethodImpl(Hot.Inline)]
    private void Run(StateTask task, Kick kick, Drift? next)
    {
        foreach (ISurvey survey in kick.Surveys)
        {
            stepper.Run(task with { Tally = survey });
            survey.Complete();
            task = default;
        }
        stepper.Run(task with { Kick = kick, Next = next is { Preludes: > 0 } ? next.Prelude : next });
    }

    [MethodImpl(Hot.Inline)]
    private void RunPreludes(Drift drift)
    {
        for (int left = drift.Preludes; left > 0; left--)
            stepper.Run(new StateTask { Last = drift.Prelude, Next = left > 1 ? drift.Prelude : drift });
    }
}
