using HpcSplit.Su2;

namespace HpcSplit;

/// <summary>
/// i dU/dt = (a·σ + b·σ) U for real vectors a and b, split so that a takes the part of T and b that of V. Nothing here
/// allocates.
/// </summary>
public readonly record struct Su2Problem
{
    /// <summary>The problem with H = a·σ + b·σ.</summary>
    public Su2Problem(PauliVector a, PauliVector b)
    {
        if (a.Imaginary != default || b.Imaginary != default || !double.IsFinite(a.Length + b.Length))
            throw new ArgumentException($"a and b must be real and finite, not {a} and {b}.");
        A = a;
        B = b;
    }

    /// <summary>The vector that a scheme's a coefficients multiply.</summary>
    public PauliVector A { get; }

    /// <summary>The vector that a scheme's b coefficients multiply.</summary>
    public PauliVector B { get; }

    /// <summary>The exact solution exp(−i t H).</summary>
    public PauliMatrix Exact(double time) => PauliMatrix.Exp(new Complex(0, -Finite(time)) * (A + B));

    /// <summary>
    /// One step of the scheme, between its processors if it has any. A force gradient enters as the commutator [V,[T,V]].
    /// </summary>
    public PauliMatrix Step(Scheme scheme, double step)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        PauliVector a = Finite(step) * A, b = step * B;
        PauliMatrix product = PauliMatrix.Identity;
        foreach ((Flow flow, Complex weight, Complex gradient) in scheme.WholeStep(scalarPotential: false))
        {
            PauliVector exponent = weight * (flow == Flow.Kinetic ? a : b);
            if (gradient != 0)
                exponent += 4 * gradient * b.Cross(a.Cross(b));
            product = PauliMatrix.Exp(-Complex.ImaginaryOne * exponent) * product;
        }
        return product;
    }

    /// <summary>
    /// The real vectors d and c for which the step is exp(−i h (d + i c)·σ), from the principal logarithm.
    /// As h tends to 0, d tends to a + b and c to 0.
    /// </summary>
    public (PauliVector D, PauliVector C) EffectiveHamiltonian(Scheme scheme, double step)
    {
        PauliVector log = Step(scheme, step).Log();
        return step == 0 ? (A + B, default) : (-1 / step * log.Imaginary, 1 / step * log.Real);
    }

    /// <summary>
    /// h*, the step up to which both eigenvalues have modulus 1. It is 0 if they leave the unit circle at once, and
    /// infinite if they never do, or not before h (|a| + |b|) = 200.
    /// </summary>
    public double Threshold(Scheme scheme)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        double scale = A.Length + B.Length;
        if (scheme.IsReal || !double.IsNormal(scale))
            return double.PositiveInfinity;
        return new ThresholdSearch(new(1 / scale * A, 1 / scale * B), scheme.Kernel).Find() / scale;
    }

    /// <summary>The P = exp(s C·σ) for which P · step · P⁻¹ is unitary, with C along d × c and tanh 2s = −|c| / |d|.</summary>
    /// <exception cref="ArgumentException">The step's eigenvalues are off the unit circle, so there is none.</exception>
    public PauliMatrix Processor(Scheme scheme, double step) => TryGetProcessor(scheme, step, out PauliMatrix processor) ? processor
        : throw new ArgumentException($"A step of {step} with {scheme} is not conjugate to a unitary one. "
            + "That needs a symmetric-conjugate scheme, and a step below its threshold.");

    /// <summary>P · step · P⁻¹ with the <see cref="Processor"/> P: a unitary step of at least the scheme's order.</summary>
    public PauliMatrix ProcessedStep(Scheme scheme, double step)
    {
        PauliMatrix processor = Processor(scheme, step);
        return processor * Step(scheme, step) * processor.Inverse();
    }

    internal bool TryGetProcessor(Scheme scheme, double step, out PauliMatrix processor)
    {
        // On the unit circle the step's vector is a real multiple of c − i d, and that multiple cancels in C and s.
        PauliMatrix u = Step(scheme, step);
        PauliVector c = u.Vector.Real, d = -u.Vector.Imaginary, normal = d.Cross(c);
        processor = PauliMatrix.Identity;
        if (!ThresholdSearch.HasRealTrace(u))
            return false;
        if (c.Length <= ThresholdSearch.Rounding)
            return true;
        if (!(c.Length < d.Length && normal.Length > 0))
            return false;
        processor = PauliMatrix.Exp(-Math.Atanh(c.Length / d.Length) / 2 / normal.Length * normal);
        return true;
    }

    private static double Finite(double time) =>
        double.IsFinite(time) ? time : throw new ArgumentException($"A time or step must be finite, not {time}.");
}
