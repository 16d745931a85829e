namespace HpcSplit.Simd;

/// <summary>
/// The instructions that the pointwise kernels need, on a vector <typeparamref name="TVector"/> of doubles. They compute
/// in double precision even where the state is stored in single.
/// </summary>
internal unsafe interface ILanes<TVector> : IArithmetic<TVector> where TVector : unmanaged
{
    static abstract int Width { get; }
    static abstract TVector Load(double* from);
    static abstract void Store(double* to, TVector a);

    /// <summary>Whether the complex vectors of states and of their factors are stored as floats.</summary>
    static abstract bool IsSingle { get; }

    /// <summary>The doubles that such a vector takes.</summary>
    static abstract int Pitch { get; }

    /// <summary>Reads the real or imaginary part of such a vector.</summary>
    static abstract TVector LoadPart(double* from);
    static abstract void StorePart(double* to, TVector a);

    static abstract double Sum(TVector a);
    static abstract TVector Sqrt(TVector a);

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

    /// <summary>The lanes in the opposite order.</summary>
    static abstract TVector Reverse(TVector a);

    /// <summary>Separates the real and imaginary parts of the complex numbers in a and b.</summary>
    static abstract (TVector Re, TVector Im) Unzip(TVector a, TVector b);
    static abstract (TVector Low, TVector High) Zip(TVector re, TVector im);

    /// <summary>Reads as many interleaved complex numbers as there are lanes, at any alignment.</summary>
    static abstract (TVector Re, TVector Im) LoadComplex(double* from);
    static abstract void StoreComplex(double* to, TVector re, TVector im);
}
