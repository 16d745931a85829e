using HpcSplit.Integration;

namespace HpcSplit.Analysis;

/// <summary>Equal steps from one pause to the next.</summary>
/// <param name="Start">The time before them.</param>
/// <param name="Step">The signed step.</param>
/// <param name="Steps">At least 2, so that a twin can take fewer.</param>
/// <param name="Span">The span of the <see cref="Landscape"/> that holds them.</param>
internal readonly record struct Block(double Start, double Step, long Steps, int Span)
{
    public double Length => Math.Abs(Step * Steps);

    /// <summary>Advances a state over the block with any number of steps, and returns the FFT pairs that it took.</summary>
    public long Run(Propagator plan, Landscape landscape, Span<Complex> psi, long steps)
    {
        long before = plan.FftPairs;
        plan.SetStep(steps == Steps ? Step : Step * Steps / steps, Start);
        landscape.Confine(plan, Span);
        plan.Advance(psi, steps);
        return plan.FftPairs - before;
    }
}

/// <summary>
/// Carries the error of a run along as a state of its own. A twin starts each block from ψ + gain·error and takes fewer
/// steps, so it ends at the new ψ + gain·(the old error, propagated, plus the block's own). Errors that cancel, as most
/// of a splitting's do, cancel here too, and those that the motion amplifies are amplified.
/// </summary>
internal sealed class Twins(Propagator fine, Propagator coarse, Landscape landscape) : IDisposable
{
    /// <summary>Each power costs an FFT pair in a block, and leaves less of the near energies in a <see cref="FarPart"/>.</summary>
    public const int Power = 3;

    /// <summary>The angle of a step from which an energy is far. It is short of 2π, since the state has a spread of its own.</summary>
    private const double FarAngle = 5.6;

    private readonly Complex[] _start = new Complex[fine.StateLength];
    private readonly Complex[] _scratch = new Complex[fine.StateLength];
    private readonly Complex[] _product = new Complex[fine.StateLength];
    private Complex[] _twin = new Complex[fine.StateLength];
    private long _looks;
    private double _meanEnergy;

    /// <summary>The estimated error of ψ at the last block that was accepted.</summary>
    public Complex[] Error { get; private set; } = new Complex[fine.StateLength];

    /// <summary>The FFT pairs of the last block's own steps.</summary>
    public long BlockPairs { get; private set; }

    /// <summary>All FFT pairs of both plans, with those of the tails and far parts.</summary>
    public long FftPairs => fine.FftPairs + coarse.FftPairs + _looks;

    /// <summary>Advances the state over a block, and returns the norm of its new error.</summary>
    public double Try(Span<Complex> psi, Block block, double gain)
    {
        psi.CopyTo(_start);
        StateSums.Mix(1, psi, gain, Error, _twin);
        BlockPairs = block.Run(fine, landscape, psi, block.Steps);
        block.Run(coarse, landscape, _twin, Convergence.Coarser(block.Steps));
        return fine.MixedNorm(1 / gain, _twin, -1 / gain, psi, _twin);
    }

    /// <summary>The distances from the block's result to those of fewer and of more steps from the same start.</summary>
    public (double ToCoarser, double ToFiner) Check(ReadOnlySpan<Complex> psi, Block block)
    {
        double toFiner = Distance(psi, block, Convergence.Finer(block.Steps));
        return (Distance(psi, block, Convergence.Coarser(block.Steps)), toFiner);
    }

    /// <summary>After a <see cref="Check"/>, weighs the block's own error with a better gain, and returns the new norm.</summary>
    public double Reweigh(double gain, double betterGain) => fine.MixedNorm(1, _twin, 1 / betterGain - 1 / gain, _scratch, _twin);

    /// <summary>The norm of the state's <see cref="Roughness.Tail"/>, which is the coarse plan's observable.</summary>
    public double Tail(ReadOnlySpan<Complex> psi)
    {
        _looks++;
        double square = 0;
        Measurement now = coarse.Measure(psi, new Span<double>(ref square));

        // An error is too faint to feel the nonlinear terms.
        _meanEnergy = now.Norm > 0 ? (now.Energy - now.Interaction) / now.Norm / now.Norm : 0;
        return Math.Sqrt(Math.Max(0, square));
    }

    /// <summary>
    /// A bound on the part of the block's new error whose energies are far enough from the state's to resonate with the step:
    /// its norm after <see cref="Power"/> factors of (H − ⟨H⟩)/(that distance), with the ⟨H⟩ of the last <see cref="Tail"/>.
    /// </summary>
    public double FarPart(Block block)
    {
        double scale = Math.Abs(block.Step) / (FarAngle * coarse.Hamiltonian.Hbar);
        Complex[] from = _twin;
        for (int power = 0; power < Power; power++)
        {
            Complex[] to = from == _scratch ? _product : _scratch;
            coarse.ApplyHamiltonian(from, to, new Combination { Scale = scale, Shift = -scale * _meanEnergy });
            from = to;
        }
        _looks += Power;
        return fine.MixedNorm(1, from, 0, from, from);
    }

    public void Accept() => (Error, _twin) = (_twin, Error);

    public void Reject(Span<Complex> psi) => _start.CopyTo(psi);

    public void Dispose() => coarse.Dispose();

    private double Distance(ReadOnlySpan<Complex> psi, Block block, long steps)
    {
        _start.CopyTo(_scratch.AsSpan());
        block.Run(coarse, landscape, _scratch, steps);
        return fine.MixedNorm(1, _scratch, -1, psi, _scratch);
    }
}
