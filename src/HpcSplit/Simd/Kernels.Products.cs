using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>The arrays and numbers of result = Scale·Hψ + Shift·ψ + Kept·result, followed by sum += SumWeight·result.</summary>
internal unsafe struct ProductOperands
{
    public Complex* Psi;
    public Complex* Result;

    /// <summary>Null if there is no sum.</summary>
    public Complex* Sum;

    /// <summary>How far apart the points of a row lie in the arrays.</summary>
    public nint Step;

    public double Scale;
    public double Shift;
    public double Kept;
    public Complex SumWeight;
}

// The pointwise part of Hψ.
internal abstract unsafe partial class Kernels
{
    /// <summary>Adds weight·from.</summary>
    public abstract void Accumulate(Block to, Block from, nint vectors, double weight);

    /// <summary>Adds weight·(re + i·sign·im)·from. Either part may be absent.</summary>
    public abstract void AddCoupled(Block to, Block from, nint vectors, Block re, Block im, double sign, double weight);

    /// <summary>Completes Hψ = unit·partial + energy·ψ at some points, which begin at an index of the caller's arrays.</summary>
    public abstract void Combine(in ProductOperands operands, nint first, nint points, Block partial, double unit, Block energy);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void Accumulate(Block to, Block from, nint vectors, double weight)
    {
        for (nint j = 0; j < vectors; j++)
            Fused(Wide.Load(from.At(j)), weight, Wide.Load(to.At(j))).Store(to.At(j));
    }

    [MethodImpl(Hot.Path)]
    public override void AddCoupled(Block to, Block from, nint vectors, Block re, Block im, double sign, double weight)
    {
        for (nint j = 0; j < vectors; j++)
        {
            var coupling = new Wide(ValueOrZero(re, j), ValueOrZero(im, j) * sign);
            Fused(coupling * Wide.Load(from.At(j)), weight, Wide.Load(to.At(j))).Store(to.At(j));
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Combine(in ProductOperands operands, nint first, nint points, Block partial, double unit, Block energy)
    {
        nint vectors = operands.Step == 1 ? points / L.Width : 0;
        CombineVectors(operands, first, vectors, partial, unit, energy);
        nint done = vectors * L.Width;
        if (done < points)
            CombineCopies(operands, first + done, points - done, partial.From(vectors), unit, energy.From(vectors));
    }

    [MethodImpl(Hot.Path)]
    private static void CombineVectors(in ProductOperands operands, nint first, nint vectors, Block partial, double unit, Block energy)
    {
        Real scale = operands.Scale;
        Real shift = operands.Shift;
        Real partialScale = operands.Scale * unit;
        Real kept = operands.Kept;
        var sumWeight = new Wide(operands.SumWeight.Real, operands.SumWeight.Imaginary);
        bool keeps = operands.Kept != 0;
        Complex* psi = operands.Psi;
        Complex* result = operands.Result;
        Complex* sum = operands.Sum;
        double* x = partial.Start;
        double* v = energy.Start;
        for (nint point = first; vectors > 0; vectors--, point += L.Width, x += partial.Step, v += energy.Step)
        {
            Wide z = Wide.Load(psi + point) * Fused(Real.Load(v), scale, shift);
            z = Fused(Wide.Load(x), partialScale, z);
            if (keeps)
                z = Fused(Wide.Load(result + point), kept, z);
            z.Store(result + point);
            if (sum != null)
                Fused(z, sumWeight, Wide.Load(sum + point)).Store(sum + point);
        }
    }

    /// <summary>A ragged end or a row with a step goes through copies, to share the arithmetic and touch no other point.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private static void CombineCopies(in ProductOperands operands, nint first, nint points, Block partial, double unit, Block energy)
    {
        nint vectors = (points + L.Width - 1) / L.Width;
        nint length = vectors * L.Width;
        Complex* room = stackalloc Complex[3 * (int)length];
        ProductOperands copies = operands;
        copies.Psi = room;
        copies.Result = room + length;
        copies.Sum = operands.Sum == null ? null : room + 2 * length;
        for (nint spare = points; spare < length; spare++)
            room[spare] = room[length + spare] = room[2 * length + spare] = default;

        CopyPoints(operands.Psi + first, operands.Step, copies.Psi, 1, points);
        if (operands.Kept != 0)
            CopyPoints(operands.Result + first, operands.Step, copies.Result, 1, points);
        if (operands.Sum != null)
            CopyPoints(operands.Sum + first, operands.Step, copies.Sum, 1, points);
        CombineVectors(copies, 0, vectors, partial, unit, energy);
        CopyPoints(copies.Result, 1, operands.Result + first, operands.Step, points);
        if (operands.Sum != null)
            CopyPoints(copies.Sum, 1, operands.Sum + first, operands.Step, points);
    }

    [MethodImpl(Hot.Inline)]
    private static void CopyPoints(Complex* from, nint fromStep, Complex* to, nint toStep, nint points)
    {
        for (; points > 0; points--, from += fromStep, to += toStep)
            *to = *from;
    }
}
