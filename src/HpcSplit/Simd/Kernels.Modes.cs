using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Tables of factors for the modes, and the transform of real lines.
internal abstract unsafe partial class Kernels
{
    /// <summary>Writes the complex numbers scale·exp(a·f + b·g), for real f and g.</summary>
    public abstract void Exponentiate(Block to, nint vectors, Complex a, Block f, Complex b, Block g, double scale);

    /// <summary>Writes the real a·f + b·g as complex numbers.</summary>
    public abstract void Widen(Block to, nint vectors, double a, Block f, double b, Block g);

    /// <summary>Writes the real parts, times a weight.</summary>
    public abstract void RealParts(Block to, nint vectors, Block from, double weight);

    /// <summary>Replaces each pair u, v of a line by s + t·d and conj(s − t·d), for s, d = u ± conj(v) and the pair's twiddle t.</summary>
    public abstract void MixConjugates(double* line, VectorPair* pairs, nint count, Complex* twiddles);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void Exponentiate(Block to, nint vectors, Complex a, Block f, Complex b, Block g, double scale)
    {
        bool unitary = a.Real == 0 && b.Real == 0;
        for (nint j = 0; j < vectors; j++)
        {
            Real first = Real.Load(f.At(j));
            Real second = Real.Load(g.At(j));
            Real gain = unitary ? scale : Exp(Fused(first, a.Real, second * b.Real)) * scale;
            (Cis(Fused(first, a.Imaginary, second * b.Imaginary)) * gain).Store(to.At(j));
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Widen(Block to, nint vectors, double a, Block f, double b, Block g)
    {
        for (nint j = 0; j < vectors; j++)
            new Wide(Fused(Real.Load(f.At(j)), a, Real.Load(g.At(j)) * b), 0).Store(to.At(j));
    }

    [MethodImpl(Hot.Path)]
    public override void RealParts(Block to, nint vectors, Block from, double weight)
    {
        for (nint j = 0; j < vectors; j++)
            (Wide.Load(from.At(j)).Re * weight).Store(to.At(j));
    }

    [MethodImpl(Hot.Path)]
    public override void MixConjugates(double* line, VectorPair* pairs, nint count, Complex* twiddles)
    {
        for (nint pair = 0; pair < count; pair++)
        {
            double* first = line + pairs[pair].First;
            double* second = line + pairs[pair].Second;
            Wide u = Wide.Load(first);
            Wide v = Wide.Load(second);
            var sum = new Wide(u.Re + v.Re, u.Im - v.Im);
            Wide turned = new Wide(u.Re - v.Re, u.Im + v.Im) * new Wide(twiddles[pair].Real, twiddles[pair].Imaginary);
            new Wide(sum.Re - turned.Re, turned.Im - sum.Im).Store(second);
            (sum + turned).Store(first);
        }
    }
}
