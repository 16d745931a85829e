namespace HpcSplit.Simd;

/// <summary>Arithmetic in each lane of a vector.</summary>
internal interface IArithmetic<TVector> where TVector : unmanaged
{
    static abstract TVector Splat(double value);
    static abstract TVector Add(TVector a, TVector b);
    static abstract TVector Subtract(TVector a, TVector b);
    static abstract TVector Multiply(TVector a, TVector b);
    static abstract TVector Divide(TVector a, TVector b);

    /// <summary>ab + c, fused where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    /// <summary>ab − c.</summary>
    static abstract TVector MultiplySubtract(TVector a, TVector b, TVector c);

    /// <summary>c − ab.</summary>
    static abstract TVector SubtractProduct(TVector a, TVector b, TVector c);
}
