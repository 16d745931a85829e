namespace HpcSplit.Simd;

/// <summary>
/// The instructions that the kernels need, on a vector <typeparamref name="TVector"/> of doubles. The vector is not
/// wrapped, so each call inlines to one instruction and costs the JIT no temporaries.
/// </summary>
internal unsafe interface ILanes<TVector> where TVector : unmanaged
{
    static abstract int Width { get; }
    static abstract TVector Load(double* from);
    static abstract void Store(double* to, TVector a);
    static abstract TVector Splat(double value);
    static abstract double Sum(TVector a);

    static abstract TVector Add(TVector a, TVector b);
    static abstract TVector Subtract(TVector a, TVector b);
    static abstract TVector Multiply(TVector a, TVector b);
    static abstract TVector Divide(TVector a, TVector b);
    static abstract TVector Sqrt(TVector a);

    /// <summary>ab + c, fused where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    /// <summary>ab − c.</summary>
    static abstract TVector MultiplySubtract(TVector a, TVector b, TVector c);

    /// <summary>c − ab.</summary>
    static abstract TVector SubtractProduct(TVector a, TVector b, TVector c);

    /// <summary>The processor's own minimum: what it does with NaN is not defined.</summary>
    static abstract TVector Min(TVector a, TVector b);
    static abstract TVector Max(TVector a, TVector b);

    /// <summary>a &lt; b ? then : otherwise, in each lane.</summary>
    static abstract TVector IfLess(TVector a, TVector b, TVector then, TVector otherwise);

    /// <summary>Whether a &lt; b in every lane; false for NaN.</summary>
    static abstract bool AllLess(TVector a, TVector b);

    static abstract TVector And(TVector a, TVector b);
    static abstract TVector Xor(TVector a, TVector b);

    /// <summary>Moves the low 12 bits of each lane into the sign and exponent.</summary>
    static abstract TVector LowBitsToExponent(TVector a);

    /// <summary>Moves bit 1 of each lane into the sign, and bit 0 into the top of the exponent.</summary>
    static abstract TVector LowBitsToSign(TVector a);

    /// <summary>(a₀, b₀, a₂, b₂, …).</summary>
    static abstract TVector EvenLanes(TVector a, TVector b);
    static abstract TVector OddLanes(TVector a, TVector b);

    /// <summary>The even-numbered pairs of lanes of a, then those of b.</summary>
    static abstract TVector EvenPairs(TVector a, TVector b);
    static abstract TVector OddPairs(TVector a, TVector b);

    /// <summary>The lanes in the opposite order.</summary>
    static abstract TVector Reverse(TVector a);

    /// <summary>Separates the real and imaginary parts of the complex numbers in a and b.</summary>
    static abstract (TVector Re, TVector Im) Unzip(TVector a, TVector b);
    static abstract (TVector Low, TVector High) Zip(TVector re, TVector im);

    /// <summary>Reads as many interleaved complex numbers as there are lanes, at any alignment.</summary>
    static abstract (TVector Re, TVector Im) LoadComplex(double* from);
    static abstract void StoreComplex(double* to, TVector re, TVector im);
}
