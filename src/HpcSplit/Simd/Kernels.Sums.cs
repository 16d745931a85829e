using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Sums over a short stretch of a line; the caller adds the stretches with compensation.
internal abstract unsafe partial class Kernels
{
    /// <summary>Σ|ψ|² and Σ|ψ|² (f + g).</summary>
    public abstract (double Density, double Weighted) Weigh(double* psi, nint step, nint vectors, Block f, Block g);

    /// <summary>Σ|ψ|⁴, of the total density if a second level lies <paramref name="level"/> ≠ 0 doubles beyond the first.</summary>
    public abstract double SumSquaredDensity(double* psi, nint step, nint vectors, nint level);

    /// <summary>Σ 2 Re(conj ψ₁ V₁₂ ψ₂).</summary>
    public abstract double SumCoupling(double* psi, nint step, nint vectors, nint level, Block re, Block im);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override (double Density, double Weighted) Weigh(double* psi, nint step, nint vectors, Block f, Block g)
    {
        Real total = 0, weighted = 0;
        for (double* a = f.Start, b = g.Start; vectors > 0; vectors--, psi += step, a += f.Step, b += g.Step)
        {
            Real density = Wide.Load(psi).Density();
            total += density;
            // Not fused: an addition has half the latency.
            weighted += density * (Real.Load(a) + Real.Load(b));
        }
        return (total.Sum(), weighted.Sum());
    }

    [MethodImpl(Hot.Path)]
    public override double SumSquaredDensity(double* psi, nint step, nint vectors, nint level)
    {
        Real sum = 0;
        for (; vectors > 0; vectors--, psi += step)
        {
            Real density = Wide.Load(psi).Density();
            if (level != 0)
                density += Wide.Load(psi + level).Density();
            sum += density * density;
        }
        return sum.Sum();
    }

    [MethodImpl(Hot.Path)]
    public override double SumCoupling(double* psi, nint step, nint vectors, nint level, Block re, Block im)
    {
        Real sum = 0;
        for (nint j = 0; j < vectors; j++, psi += step)
        {
            Wide u = Wide.Load(psi), v = new Wide(Real.Load(re.At(j)), Real.Load(im.At(j))) * Wide.Load(psi + level);
            sum += Fused(u.Re, v.Re, u.Im * v.Im);
        }
        return 2 * sum.Sum();
    }
}
