using HpcSplit.Memory;

namespace HpcSplit.Analysis;

/// <summary>
/// Measures the error of a run's steps, by taking some of them twice on a copy of the state, once as they are and once in
/// smaller pieces. It borrows the run's propagator and leaves it as it was.
/// </summary>
internal sealed class StepProbe(Propagator propagator, StateLines lines)
{
    /// <summary>The stages that filling the tables twice, entering, leaving and comparing are worth.</summary>
    private const int Overhead = 30;

    /// <summary>Coupled levels add this much for each stage of the scheme, since their tables hold matrix exponentials.</summary>
    private const int OverheadOfMatrices = 12;

    public long FftPairs { get; private set; }

    /// <summary>The work of a probe of so many steps, in the units of the allowance.</summary>
    public double Cost(long steps)
    {
        double forEachStage = 3.0 * steps + (propagator.Hamiltonian.Couplings.Count > 0 ? OverheadOfMatrices : 0);
        return (forEachStage * propagator.Scheme.Stages + Overhead) * lines.Length + 2e4;
    }

    /// <summary>The L² distance between so many steps of the given size from the present time, and the same in pieces.</summary>
    public unsafe double Distance(ReadOnlySpan<Complex> psi, double step, long steps, int pieces = 2)
    {
        double ownStep = propagator.Step;
        double clockStart = propagator.ClockStart;
        double time = propagator.Time;
        long index = propagator.StepIndex;
        long pairsBefore = propagator.FftPairs;
        using var arena = new Arena();
        var copy = new Span<Complex>(arena.Take<Complex>(Math.Max(psi.Length, 1)), psi.Length);
        try
        {
            if (step != ownStep)
                propagator.SetStep(step, time);
            Complex[] coarse = Advanced(psi, copy, steps);
            propagator.SetStep(step / pieces, time);
            Complex[] fine = Advanced(psi, copy, steps * pieces);
            double sum = 0;
            for (int k = 0; k < fine.Length; k++)
                sum += StateLines.Squared(coarse[k] - fine[k]);
            double pairs = steps * (1.0 + pieces) * propagator.Scheme.Stages;
            double rounding = SingleRounding.After(pairs, propagator.Hamiltonian.Grid, propagator.Precision);
            double size = rounding == 0 ? 0 : Math.Sqrt(fine.Sum(StateLines.Squared) * propagator.Hamiltonian.Grid.CellVolume);

            // What rounding alone could explain is not the step's fault.
            return Math.Max(0, Math.Sqrt(sum * propagator.Hamiltonian.Grid.CellVolume) - rounding * size);
        }
        finally
        {
            propagator.SetStep(ownStep, clockStart);
            propagator.StepIndex = index;
            FftPairs += propagator.FftPairs - pairsBefore;
        }
    }

    private Complex[] Advanced(ReadOnlySpan<Complex> psi, Span<Complex> copy, long steps)
    {
        psi.CopyTo(copy);
        propagator.Advance(copy, steps);
        return lines.Sketch(copy);
    }
}
