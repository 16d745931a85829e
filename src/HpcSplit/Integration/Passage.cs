using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Schemes;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>Planned flows that run once and not in a loop: a processor, or its inverse.</summary>
internal sealed unsafe class Passage
{
    private readonly BoundHamiltonian _bound;
    private readonly Drift[] _drifts;

    /// <param name="bound">The Hamiltonian.</param>
    /// <param name="newKick">Plans a kick, from its coefficients and its place in the step.</param>
    /// <param name="flows">The flows.</param>
    /// <param name="start">How many steps the state is ahead of the clock at first. Kinetic flows carry it along.</param>
    public Passage(BoundHamiltonian bound, Func<KickCoefficients, double, LocalKick> newKick, IEnumerable<Substep> flows, double start)
    {
        _bound = bound;
        var lists = Scheme.OfFlows(flows);
        _drifts = [.. lists.A.DefaultIfEmpty().Select(a => bound.Drifts.By(a))];
        Kicks = new LocalKick[_drifts.Length + 1];
        End = start;
        for (int i = 0; i < Kicks.Length; i++)
        {
            Kicks[i] = newKick(new KickCoefficients(lists.B.ElementAtOrDefault(i), lists.C.ElementAtOrDefault(i)), End);
            End += lists.A.ElementAtOrDefault(i).Real;
        }
    }

    /// <summary>One before each drift, and one at the end.</summary>
    public LocalKick[] Kicks { get; }

    public int FftPairs => _drifts.Length;

    /// <summary>How many steps the state is ahead of the clock at last.</summary>
    public double End { get; }

    /// <summary>Writes the result only at the very end, so a field that throws leaves it as it was. It may be the source.</summary>
    [MethodImpl(Hot.Path)]
    public void Run(StateView source, StateView result, double time, double step)
    {
        Stages stages = _bound.Stages;
        for (int i = 0; i < Kicks.Length; i++)
        {
            if (_bound.DependsOnTime)
                _bound.SetTime(time + Kicks[i].StepFraction * step);
            if (i == 0)
                stages.Enter(source, Kicks[i], _drifts[i]);
            else if (i < _drifts.Length)
                stages.Turn(_drifts[i - 1], Kicks[i], _drifts[i]);
            else
                stages.Leave(_drifts[i - 1], Kicks[i], result);
        }
    }
}
