namespace HpcSplit.Simd;

/// <summary>
/// The instructions that the codelets need, on a vector <typeparamref name="TVector"/> of doubles or of floats. The
/// vector is not wrapped, so each call inlines to one instruction and costs the JIT no temporaries.
/// </summary>
internal interface IButterflyLanes<TVector> : IArithmetic<TVector> where TVector : unmanaged
{
    /// <summary>Puts a table's entry in every lane. See <see cref="Kernels.Entry"/>.</summary>
    static abstract TVector Spread(double entry);

    // The rounds of a transpose, in this order. Each replaces two rows that lie 2, 4 or 1 apart by their Low and High.
    static abstract TVector Low2(TVector a, TVector b);
    static abstract TVector High2(TVector a, TVector b);
    static abstract TVector Low4(TVector a, TVector b);
    static abstract TVector High4(TVector a, TVector b);
    static abstract TVector Low1(TVector a, TVector b);
    static abstract TVector High1(TVector a, TVector b);
}
