using HpcSplit.Grids;
using HpcSplit.Schemes;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

// The way between the physical state and the kernel's own, for a scheme with a processor.
internal sealed unsafe partial class Schedule
{
    private Passage? _wayIn;
    private Passage? _wayOut;

    // Holds the kernel's state where a field may throw, so that the caller never sees it.
    private Complex* _spare;

    /// <summary>The FFT pairs of one way; 0 without a processor.</summary>
    public int ProcessorPairs => _wayIn?.FftPairs ?? 0;

    /// <summary>In, the steps, and out. The way out is the exact inverse of the way in, so short calls lose only rounding.</summary>
    public void RunProcessed(StateView psi, double startTime, long firstStep, long steps)
    {
        StateView inner = _spare == null ? psi : _spare;
        GoIn(psi, inner, startTime + firstStep * Step);
        RunAndShow(inner, psi, startTime, firstStep, steps);
    }

    public void GoIn(StateView psi, StateView inner, double time)
    {
        _wayIn!.Run(psi, inner, time, Step);
        FftPairs += ProcessorPairs;
    }

    /// <summary>Advances the kernel's state, and writes the physical one.</summary>
    public void RunAndShow(StateView inner, StateView psi, double startTime, long firstStep, long steps)
    {
        Run(inner, startTime + _wayIn!.End * Step, firstStep, steps);
        _wayOut!.Run(inner, psi, startTime + (firstStep + steps) * Step, Step);
        FftPairs += ProcessorPairs;
    }

    /// <summary>Plans both ways, and gives their kicks, each with its region.</summary>
    private (LocalKick Kick, int Region)[] PlanProcessor(KickPart[] recipe)
    {
        Substep[] flows = Compatibility.Processor(_bound.Hamiltonian, _scheme);
        if (flows.Length == 0)
            return [];
        LocalKick Planned(KickCoefficients coefficients, double stepFraction) => NewKick(recipe, coefficients, stepFraction);
        _wayIn = new Passage(_bound, Planned, flows, 0);
        _wayOut = new Passage(_bound, Planned, Scheme.Inverse(flows), _wayIn.End);
        Region slabs = _bound.Stepper.Regions[0];
        if (_bound.DependsOnTime)
            _spare = _bound.Workspace.Arena.Take<Complex>((long)_bound.Hamiltonian.Levels * slabs.Rows * slabs.RowPoints);
        (LocalKick, int) Placed(LocalKick kick, int drifts) => (kick, drifts == ProcessorPairs ? 0 : _stages.RegionAfter(drifts));
        return [.. _wayIn.Kicks.Select(Placed), .. _wayOut.Kicks.Select(Placed)];
    }
}
