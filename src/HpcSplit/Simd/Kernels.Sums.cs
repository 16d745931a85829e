using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Sums over a stretch; the caller adds the stretches with compensation.
internal abstract unsafe partial class Kernels
{
    /// <summary>Σ|ψ|² and Σ|ψ|² (f + g).</summary>
    public abstract (double Density, double Weighted) Weigh(Block psi, nint vectors, Block f, Block g);

    /// <summary>Σ 2 Re(conj(u) V v) for the coupling V = re + i·im, either part of which may be absent.</summary>
    public abstract double SumCoupling(Block u, Block v, nint vectors, Block re, Block im);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override (double Density, double Weighted) Weigh(Block psi, nint vectors, Block f, Block g)
    {
        Real total = 0;
        Real weighted = 0;
        for (double* z = psi.Start, a = f.Start, b = g.Start; vectors > 0; vectors--, z += psi.Step, a += f.Step, b += g.Step)
        {
            Real density = Wide.Load(z).Density();
            total += density;
            // Not fused: an addition has half the latency.
            weighted += density * (Real.Load(a) + Real.Load(b));
        }
        return (total.Sum(), weighted.Sum());
    }

    [MethodImpl(Hot.Path)]
    public override double SumCoupling(Block u, Block v, nint vectors, Block re, Block im)
    {
        Real sum = 0;
        for (nint j = 0; j < vectors; j++)
        {
            Wide left = Wide.Load(u.At(j));
            Wide right = new Wide(ValueOrZero(re, j), ValueOrZero(im, j)) * Wide.Load(v.At(j));
            sum += Fused(left.Re, right.Re, left.Im * right.Im);
        }
        return 2 * sum.Sum();
    }
}
