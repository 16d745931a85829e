using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>The fields that a pointwise flow reads along one stretch of a line.</summary>
internal struct FlowFields
{
    /// <summary>V, or V₁₁.</summary>
    public Block Potential;
    public Block Second, CouplingRe, CouplingIm;
    public Block Absorber;

    /// <summary>The squared force, or the frozen density of imaginary time.</summary>
    public Block Extra;
}

/// <summary>A flow multiplies ψ by exp(Potential·(V − Shift) + Absorber·min(Γ, AbsorberCap) + Extra·W + i·Nonlinear·|ψ|²).</summary>
internal readonly record struct FlowWeights(Complex Potential, Complex Absorber, Complex Extra, double Nonlinear, double Shift, double AbsorberCap)
{
    public bool IsUnitary => Potential.Real == 0 && Absorber.Real == 0 && Extra.Real == 0;
}

// The exact flows of the terms that are pointwise in position.
internal abstract unsafe partial class Kernels
{
    public abstract void Flow(double* psi, nint step, nint vectors, in FlowFields fields, in FlowWeights weights);

    /// <summary>The second level lies <paramref name="level"/> doubles beyond the first.</summary>
    public abstract void TwoLevelFlow(double* psi, nint step, nint vectors, nint level, in FlowFields fields, in FlowWeights weights);

    /// <summary>Adds weight·force² where |V| is below the cutoff: beyond it the clamped potential is flat.</summary>
    public abstract void AddSquaredForce(double* sum, nint vectors, Block force, double weight, Block potential, double cutoff);

    /// <summary>Clamps values to ±cutoff, and says whether all are then finite and at least the floor. NaN stays.</summary>
    public abstract bool Limit(double* values, nint vectors, double cutoff, double floor);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void Flow(double* psi, nint step, nint vectors, in FlowFields fields, in FlowWeights weights)
    {
        if (weights.Potential.Real == 0 && fields.Absorber.Start == null && fields.Extra.Start == null)
            PhaseFlow(psi, step, vectors, fields.Potential, weights);
        else
            GeneralFlow(psi, step, vectors, fields, weights);
    }

    /// <summary>The usual case of driven and nonlinear problems, with nothing to look up or decide at each vector.</summary>
    [MethodImpl(Hot.Path)]
    private static void PhaseFlow(double* psi, nint step, nint vectors, Block potential, in FlowWeights weights)
    {
        (Real shift, Real rate, Real interaction, bool nonlinear) = (weights.Shift, weights.Potential.Imaginary, weights.Nonlinear, weights.Nonlinear != 0);
        for (double* v = potential.Start; vectors > 0; vectors--, psi += step, v += potential.Step)
        {
            Wide z = Wide.Load(psi);
            Real phase = (Real.Load(v) - shift) * rate;
            if (nonlinear)
                phase = Fused(z.Density(), interaction, phase);
            (z * Cis(phase)).Store(psi);
        }
    }

    [MethodImpl(Hot.Path)]
    private static void GeneralFlow(double* psi, nint step, nint vectors, in FlowFields fields, in FlowWeights weights)
    {
        bool unitary = weights.IsUnitary, nonlinear = weights.Nonlinear != 0;
        for (nint j = 0; j < vectors; j++, psi += step)
        {
            Wide exponent = Exponent(Real.Load(fields.Potential.At(j)), j, fields, weights), z = Wide.Load(psi);
            Real phase = exponent.Im, density = z.Density();
            if (!unitary)
            {
                Real gain = Exp(exponent.Re);
                z *= gain;
                if (nonlinear)
                    density *= MeanDecay(exponent.Re, gain);
            }
            if (nonlinear)
                phase = Fused(density, weights.Nonlinear, phase);
            (z * Cis(phase)).Store(psi);
        }
    }

    /// <summary>
    /// With V = m + d·σ, the exponential is ½(E₊ + E₋) + ½(E₊ − E₋) d·σ/|d| in terms of the factors E± at the two
    /// eigenvalues m ± |d|. As d/|d| is a unit vector, the error stays at rounding where d vanishes.
    /// </summary>
    [MethodImpl(Hot.Path)]
    public override void TwoLevelFlow(double* psi, nint step, nint vectors, nint level, in FlowFields fields, in FlowWeights weights)
    {
        const int Batch = 16;
        double* upper = stackalloc double[4 * Batch * L.Width];
        double* lower = upper + 2 * Batch * L.Width;
        for (nint first = 0; first < vectors; first += Batch, psi += Batch * step)
        {
            nint count = Math.Min(Batch, vectors - first);
            EigenFactors(psi, step, first, count, level, fields, weights, 1, upper);
            EigenFactors(psi, step, first, count, level, fields, weights, -1, lower);
            Rotate(psi, step, first, count, level, fields, upper, lower);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void AddSquaredForce(double* sum, nint vectors, Block force, double weight, Block potential, double cutoff)
    {
        for (nint j = 0; j < vectors; j++, sum += L.Width)
        {
            Real f = IfLess(Abs(Real.Load(potential.At(j))), cutoff, Real.Load(force.At(j)), 0);
            Fused(f * f, weight, Real.Load(sum)).Store(sum);
        }
    }

    [MethodImpl(Hot.Path)]
    public override bool Limit(double* values, nint vectors, double cutoff, double floor)
    {
        Real faults = 0, high = cutoff, low = -cutoff;
        for (; vectors > 0; vectors--, values += L.Width)
        {
            Real v = Real.Load(values);
            v = IfLess(high, v, high, IfLess(v, low, low, v));
            v.Store(values);
            faults += IfLess(v, floor, 1, v * 0);
        }
        return faults.Sum() == 0;
    }

    [MethodImpl(Hot.Inline)]
    private static Wide Exponent(Real potential, nint j, in FlowFields fields, in FlowWeights weights)
    {
        potential -= weights.Shift;
        Real re = potential * weights.Potential.Real, im = potential * weights.Potential.Imaginary;
        if (fields.Absorber.Start != null)
        {
            Real gamma = new(L.Min(L.Load(fields.Absorber.At(j)), L.Splat(weights.AbsorberCap)));
            (re, im) = (Fused(gamma, weights.Absorber.Real, re), Fused(gamma, weights.Absorber.Imaginary, im));
        }
        if (fields.Extra.Start != null)
        {
            Real extra = Real.Load(fields.Extra.At(j));
            (re, im) = (Fused(extra, weights.Extra.Real, re), Fused(extra, weights.Extra.Imaginary, im));
        }
        return new(re, im);
    }

    /// <summary>The mean of |ψ|²/|ψ₀|² over a flow in which |ψ| changes by gain = eʸ: (e²ʸ − 1)/2y = eʸ sinh(y)/y.</summary>
    [MethodImpl(Hot.Inline)]
    private static Real MeanDecay(Real y, Real gain)
    {
        V z = L.Multiply(y.Lanes, y.Lanes);
        V sinhc = Horner(Horner(L.Splat(1.0 / 39916800), z, 1.0 / 362880), z, 1.0 / 5040);
        sinhc = Horner(Horner(Horner(sinhc, z, 1.0 / 120), z, 1.0 / 6), z, 1);
        return new(L.IfLess(z, L.Splat(1.0 / 16), L.Multiply(gain.Lanes, sinhc), (Fused(gain, gain, -1) / (y + y)).Lanes));
    }

    [MethodImpl(Hot.Inline)]
    private static Real Splitting(nint j, in FlowFields fields, out Real dz)
    {
        dz = (Real.Load(fields.Potential.At(j)) - Real.Load(fields.Second.At(j))) * 0.5;
        var coupling = new Wide(Real.Load(fields.CouplingRe.At(j)), Real.Load(fields.CouplingIm.At(j)));
        return new(L.Sqrt(Fused(dz, dz, coupling.Density()).Lanes));
    }

    /// <summary>½E₊ or ½E₋.</summary>
    [MethodImpl(Hot.Path)]
    private static void EigenFactors(
        double* psi, nint step, nint first, nint count, nint level, in FlowFields fields, in FlowWeights weights, double side, double* factors)
    {
        for (nint j = first; j < first + count; j++, psi += step, factors += 2 * L.Width)
        {
            Real eigenvalue = Fused(Splitting(j, fields, out Real dz), side, Real.Load(fields.Second.At(j)) + dz);
            Wide exponent = Exponent(eigenvalue, j, fields, weights);
            Real phase = exponent.Im, gain = weights.IsUnitary ? 1 : Exp(exponent.Re);
            if (weights.Nonlinear != 0)
            {
                Real density = Wide.Load(psi).Density() + Wide.Load(psi + level).Density();
                phase = Fused(density * MeanDecay(exponent.Re, gain), weights.Nonlinear, phase);
            }
            (Cis(phase) * (gain * 0.5)).Store(factors);
        }
    }

    [MethodImpl(Hot.Path)]
    private static void Rotate(double* psi, nint step, nint first, nint count, nint level, in FlowFields fields, double* upper, double* lower)
    {
        for (nint j = first; j < first + count; j++, psi += step, upper += 2 * L.Width, lower += 2 * L.Width)
        {
            Real splitting = Splitting(j, fields, out Real dz);
            Wide plus = Wide.Load(upper), minus = Wide.Load(lower), u = Wide.Load(psi), v = Wide.Load(psi + level);
            Wide even = plus + minus, odd = (plus - minus) * IfLess(0, splitting, 1 / splitting, 0);
            Real re = Real.Load(fields.CouplingRe.At(j)), im = Real.Load(fields.CouplingIm.At(j));
            (even * u + odd * (u * dz + new Wide(re, im) * v)).Store(psi);
            (even * v + odd * (new Wide(re, 0 - im) * u - v * dz)).Store(psi + level);
        }
    }
}
