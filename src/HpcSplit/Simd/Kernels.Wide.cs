using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Operators and elementary functions, so that the pointwise kernels read as mathematics.
internal sealed unsafe partial class Kernels<L, V>
{
    /// <summary>A vector of real numbers.</summary>
    [method: MethodImpl(Hot.Inline)]
    private readonly struct Real(V lanes)
    {
        public readonly V Lanes = lanes;

        [MethodImpl(Hot.Inline)] public static implicit operator Real(double value) => new(L.Splat(value));
        [MethodImpl(Hot.Inline)] public static Real operator +(Real a, Real b) => new(L.Add(a.Lanes, b.Lanes));
        [MethodImpl(Hot.Inline)] public static Real operator -(Real a, Real b) => new(L.Subtract(a.Lanes, b.Lanes));
        [MethodImpl(Hot.Inline)] public static Real operator *(Real a, Real b) => new(L.Multiply(a.Lanes, b.Lanes));
        [MethodImpl(Hot.Inline)] public static Real operator /(Real a, Real b) => new(L.Divide(a.Lanes, b.Lanes));
        [MethodImpl(Hot.Inline)] public static Real Load(double* from) => new(L.Load(from));
        [MethodImpl(Hot.Inline)] public void Store(double* to) => L.Store(to, Lanes);
        [MethodImpl(Hot.Inline)] public double Sum() => L.Sum(Lanes);
    }

    /// <summary>A vector of complex numbers.</summary>
    [method: MethodImpl(Hot.Inline)]
    private readonly struct Wide(Real re, Real im)
    {
        public readonly Real Re = re, Im = im;

        [MethodImpl(Hot.Inline)] public static Wide operator +(Wide a, Wide b) => new(a.Re + b.Re, a.Im + b.Im);
        [MethodImpl(Hot.Inline)] public static Wide operator -(Wide a, Wide b) => new(a.Re - b.Re, a.Im - b.Im);
        [MethodImpl(Hot.Inline)] public static Wide operator *(Wide a, Real b) => new(a.Re * b, a.Im * b);

        [MethodImpl(Hot.Inline)]
        public static Wide operator *(Wide a, Wide b) => new(
            new(L.MultiplySubtract(a.Re.Lanes, b.Re.Lanes, L.Multiply(a.Im.Lanes, b.Im.Lanes))),
            new(L.MultiplyAdd(a.Im.Lanes, b.Re.Lanes, L.Multiply(a.Re.Lanes, b.Im.Lanes))));

        /// <summary>Reads a vector in the precision of the state.</summary>
        [MethodImpl(Hot.Inline)]
        public static Wide Load(double* from) => new(new(L.LoadPart(from)), new(L.LoadPart(from + L.Pitch / 2)));

        [MethodImpl(Hot.Inline)] public static Wide LoadDoubles(double* from) => new(new(L.Load(from)), new(L.Load(from + L.Width)));
        [MethodImpl(Hot.Inline)] public Wide Conjugate() => new(Re, new(L.Xor(Im.Lanes, L.Splat(-0.0))));

        [MethodImpl(Hot.Inline)]
        public Real Density() => new(L.MultiplyAdd(Re.Lanes, Re.Lanes, L.Multiply(Im.Lanes, Im.Lanes)));

        [MethodImpl(Hot.Inline)]
        public void Store(double* to)
        {
            L.StorePart(to, Re.Lanes);
            L.StorePart(to + L.Pitch / 2, Im.Lanes);
        }

        [MethodImpl(Hot.Inline)]
        public void StoreDoubles(double* to)
        {
            L.Store(to, Re.Lanes);
            L.Store(to + L.Width, Im.Lanes);
        }

        [MethodImpl(Hot.Inline)]
        public static Wide Load(Complex* from)
        {
            (V re, V im) = L.LoadComplex((double*)from);
            return new(new(re), new(im));
        }

        [MethodImpl(Hot.Inline)]
        public void Store(Complex* to) => L.StoreComplex((double*)to, Re.Lanes, Im.Lanes);
    }

    // Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits.
    private const double Rounder = 6755399441055744;

    private const double TinyAngle = 1.0 / 16;

    private static ReadOnlySpan<double> Counting => [0, 1, 2, 3, 4, 5, 6, 7, 8];

    private static Real LaneIndices
    {
        [MethodImpl(Hot.Inline)]
        get => Real.Load((double*)Unsafe.AsPointer(in Counting[0]));
    }

    /// <summary>ab + c.</summary>
    [MethodImpl(Hot.Inline)]
    private static Real Fused(Real a, Real b, Real c) => new(L.MultiplyAdd(a.Lanes, b.Lanes, c.Lanes));

    [MethodImpl(Hot.Inline)]
    private static Wide Fused(Wide a, Real b, Wide c) => new(
        new(L.MultiplyAdd(a.Re.Lanes, b.Lanes, c.Re.Lanes)),
        new(L.MultiplyAdd(a.Im.Lanes, b.Lanes, c.Im.Lanes)));

    [MethodImpl(Hot.Inline)]
    private static Wide Fused(Wide a, Wide b, Wide c) => new(
        new(L.SubtractProduct(a.Im.Lanes, b.Im.Lanes, L.MultiplyAdd(a.Re.Lanes, b.Re.Lanes, c.Re.Lanes))),
        new(L.MultiplyAdd(a.Im.Lanes, b.Re.Lanes, L.MultiplyAdd(a.Re.Lanes, b.Im.Lanes, c.Im.Lanes))));

    [MethodImpl(Hot.Inline)] private static Real Abs(Real x) => new(L.Xor(x.Lanes, L.And(x.Lanes, L.Splat(-0.0))));
    [MethodImpl(Hot.Inline)] private static Real Min(Real a, Real b) => new(L.Min(a.Lanes, b.Lanes));
    [MethodImpl(Hot.Inline)] private static Real Max(Real a, Real b) => new(L.Max(a.Lanes, b.Lanes));

    [MethodImpl(Hot.Inline)]
    private static Real IfLess(Real a, Real b, Real then, Real otherwise) =>
        new(L.IfLess(a.Lanes, b.Lanes, then.Lanes, otherwise.Lanes));

    [MethodImpl(Hot.Inline)]
    private static V Clamp(V x, double low, double high) => L.Min(L.Splat(high), L.Max(L.Splat(low), x));

    /// <summary>One step of Horner's rule. It takes bare vectors because long chains of wrappers exhaust the JIT's inliner.</summary>
    [MethodImpl(Hot.Inline)]
    private static V Horner(V sum, V x, double coefficient) => L.MultiplyAdd(sum, x, L.Splat(coefficient));

    /// <summary>e^(iθ) to about one ulp. The minimax coefficients and the three parts of π/2 are fdlibm's.</summary>
    [MethodImpl(Hot.Inline)]
    private static Wide Cis(Real theta)
    {
        // A step that resolves the potential has small phases. These need no reduction, and get the same bits without.
        V r = theta.Lanes;
        V z = L.Multiply(r, r);
        V quadrant = default;
        bool small = L.AllLess(z, L.Splat(0.785 * 0.785));
        if (!small)
        {
            quadrant = Horner(r, L.Splat(2 / Math.PI), Rounder);
            V k = L.Subtract(quadrant, L.Splat(Rounder));
            r = L.SubtractProduct(k, L.Splat(1.57079632673412561417e+00), r);
            r = L.SubtractProduct(k, L.Splat(6.07710050630396597660e-11), r);
            // An angle too large to reduce has no meaningful phase, but its modulus must still be 1.
            r = Clamp(L.SubtractProduct(k, L.Splat(2.02226624879595063154e-21), r), -0.79, 0.79);
            z = L.Multiply(r, r);
        }

        V sin = Horner(L.Splat(1.58969099521155010221e-10), z, -2.50507602534068634195e-08);
        V cos = Horner(L.Splat(-1.13596475577881948265e-11), z, 2.08757232129817482790e-09);
        sin = Horner(sin, z, 2.75573137070700676789e-06);
        cos = Horner(cos, z, -2.75573143513906633035e-07);
        sin = Horner(sin, z, -1.98412698298579493134e-04);
        cos = Horner(cos, z, 2.48015872894767294178e-05);
        sin = Horner(sin, z, 8.33333333332248946124e-03);
        cos = Horner(cos, z, -1.38888888888741095749e-03);
        sin = Horner(sin, z, -1.66666666666666324348e-01);
        cos = Horner(cos, z, 4.16666666666666019037e-02);
        sin = L.MultiplyAdd(L.Multiply(r, z), sin, r);
        cos = Horner(Horner(cos, z, -0.5), z, 1);
        if (!small)
        {
            // ±0 in even quadrants and ±2 in odd ones, negative in the lower half plane.
            V bits = L.LowBitsToSign(quadrant);
            V odd = L.And(bits, L.Splat(2));
            V sign = L.And(bits, L.Splat(-0.0));
            V turnedCos = L.IfLess(odd, L.Splat(1), cos, L.Xor(sin, L.Splat(-0.0)));
            sin = L.Xor(L.IfLess(odd, L.Splat(1), sin, cos), sign);
            cos = L.Xor(turnedCos, sign);
        }
        return new(new(cos), new(sin));
    }

    /// <summary>e^(iθ) to rounding, where |θ| is below the <see cref="TinyAngle"/>.</summary>
    [MethodImpl(Hot.Inline)]
    private static Wide TinyCis(Real theta)
    {
        V z = L.Multiply(theta.Lanes, theta.Lanes);
        V sin = Horner(Horner(L.Splat(-1.0 / 5040), z, 1.0 / 120), z, -1.0 / 6);
        V cos = Horner(Horner(L.Splat(1.0 / 40320), z, -1.0 / 720), z, 1.0 / 24);
        sin = L.MultiplyAdd(L.Multiply(theta.Lanes, z), sin, theta.Lanes);
        cos = Horner(Horner(cos, z, -0.5), z, 1);
        return new(new(cos), new(sin));
    }

    /// <summary>eˣ to about one ulp. It is 0 below e⁻⁶⁰⁰, so that damped tails do not become slow subnormals.</summary>
    [MethodImpl(Hot.Inline)]
    private static Real Exp(Real x)
    {
        const double Biased = Rounder + 1023;
        V r = Clamp(x.Lanes, -700, 710);
        V power = Horner(r, L.Splat(1.44269504088896338700), Biased);
        V k = L.Subtract(power, L.Splat(Biased));
        r = L.SubtractProduct(k, L.Splat(6.93147180369123816490e-01), r);
        r = L.SubtractProduct(k, L.Splat(1.90821492927058770002e-10), r);

        // Taylor's series to r¹³, as two chains for half the latency.
        V z = L.Multiply(r, r);
        V even = Horner(L.Splat(1.0 / 479001600), z, 1.0 / 3628800);
        V odd = Horner(L.Splat(1.0 / 6227020800), z, 1.0 / 39916800);
        even = Horner(even, z, 1.0 / 40320);
        odd = Horner(odd, z, 1.0 / 362880);
        even = Horner(even, z, 1.0 / 720);
        odd = Horner(odd, z, 1.0 / 5040);
        even = Horner(even, z, 1.0 / 24);
        odd = Horner(odd, z, 1.0 / 120);
        even = Horner(even, z, 1.0 / 2);
        odd = Horner(odd, z, 1.0 / 6);
        V sum = L.Add(L.MultiplyAdd(L.MultiplyAdd(odd, r, even), z, r), L.Splat(1));
        return new(L.IfLess(x.Lanes, L.Splat(-600), L.Splat(0), L.Multiply(sum, L.LowBitsToExponent(power))));
    }
}
