namespace HpcSplit.Simd;

/// <summary>
/// The instructions that the codelets need, on a vector <typeparamref name="TVector"/> of doubles or of floats. The
/// vector is not wrapped, so each call inlines to one instruction and costs the JIT no temporaries.
/// </summary>
internal unsafe interface IButterflyLanes<TVector> : IArithmetic<TVector> where TVector : unmanaged
{
    /// <summary>Puts a table's entry in every lane. See <see cref="Kernels.Entry"/>.</summary>
    static abstract TVector Spread(double entry);

    /// <summary>
    /// The value in every lane, which an aligned table holds too. The JIT keeps a literal in a register through a whole
    /// loop, and spills the butterfly instead. It leaves an aligned load where it is, as an operand.
    /// </summary>
    static abstract TVector Constant(TVector* table, int index, double value);

    // The rounds of a transpose, in this order. Each replaces two rows that lie 2, 4 or 1 apart by their Low and High.
    static abstract TVector Low2(TVector a, TVector b);
    static abstract TVector High2(TVector a, TVector b);
    static abstract TVector Low4(TVector a, TVector b);
    static abstract TVector High4(TVector a, TVector b);
    static abstract TVector Low1(TVector a, TVector b);
    static abstract TVector High1(TVector a, TVector b);
}
