using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Arithmetic on the real fields of a stretch, from which terms build their energies.
internal abstract unsafe partial class Kernels
{
    /// <summary>Writes a + weight·b, where an absent a is zero.</summary>
    public abstract void AddScaled(Block to, nint vectors, Block a, Block b, double weight);

    /// <summary>Writes a + b·c, where an absent a is zero.</summary>
    public abstract void AddProduct(Block to, nint vectors, Block a, Block b, Block c);

    /// <summary>Writes a + |ψ|², where an absent a is zero.</summary>
    public abstract void AddDensity(Block to, nint vectors, Block a, Block psi);

    /// <summary>Adds weight·force² where |V| is below the cutoff: beyond it the clamped potential is flat.</summary>
    public abstract void AddSquaredForce(Block sum, nint vectors, Block force, double weight, Block potential, double cutoff);

    /// <summary>Clamps values to ±cutoff, and says whether all are then finite and at least the floor. NaN stays.</summary>
    public abstract bool Limit(double* values, nint vectors, double cutoff, double floor);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void AddScaled(Block to, nint vectors, Block a, Block b, double weight)
    {
        for (nint j = 0; j < vectors; j++)
            Fused(Real.Load(b.At(j)), weight, ValueOrZero(a, j)).Store(to.At(j));
    }

    [MethodImpl(Hot.Path)]
    public override void AddProduct(Block to, nint vectors, Block a, Block b, Block c)
    {
        for (nint j = 0; j < vectors; j++)
            Fused(Real.Load(b.At(j)), Real.Load(c.At(j)), ValueOrZero(a, j)).Store(to.At(j));
    }

    [MethodImpl(Hot.Path)]
    public override void AddDensity(Block to, nint vectors, Block a, Block psi)
    {
        for (nint j = 0; j < vectors; j++)
            (ValueOrZero(a, j) + Wide.Load(psi.At(j)).Density()).Store(to.At(j));
    }

    [MethodImpl(Hot.Path)]
    public override void AddSquaredForce(Block sum, nint vectors, Block force, double weight, Block potential, double cutoff)
    {
        for (nint j = 0; j < vectors; j++)
        {
            Real slope = IfLess(Abs(Real.Load(potential.At(j))), cutoff, Real.Load(force.At(j)), 0);
            Fused(slope * slope, weight, Real.Load(sum.At(j))).Store(sum.At(j));
        }
    }

    [MethodImpl(Hot.Path)]
    public override bool Limit(double* values, nint vectors, double cutoff, double floor)
    {
        Real faults = 0;
        Real high = cutoff;
        Real low = -cutoff;
        for (; vectors > 0; vectors--, values += L.Width)
        {
            Real value = Real.Load(values);
            value = IfLess(high, value, high, IfLess(value, low, low, value));
            value.Store(values);
            faults += IfLess(value, floor, 1, value * 0);
        }
        return faults.Sum() == 0;
    }

    [MethodImpl(Hot.Inline)]
    private static Real ValueOrZero(in Block block, nint vector) => block.IsAbsent ? 0 : Real.Load(block.At(vector));
}
