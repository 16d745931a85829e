using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace HpcSplit.Simd;

/// <summary>The generated loops, for one kind of vector.</summary>
internal abstract class Codelets
{
    /// <inheritdoc cref="Kernels.Find"/>
    public abstract Loop Find(Codelet kind, int radix, bool option, bool prefetches);
}

/// <inheritdoc/>
internal sealed unsafe partial class Codelets<L, V> : Codelets where L : struct, IButterflyLanes<V> where V : unmanaged
{
    private static readonly V* ConstantTable = TabulateConstants();

    public override Loop Find(Codelet kind, int radix, bool option, bool prefetches) => (option, prefetches) switch
    {
        (false, false) => Find<Off, Off>(kind, radix),
        (false, true) => Find<Off, On>(kind, radix),
        (true, false) => Find<On, Off>(kind, radix),
        (true, true) => Find<On, On>(kind, radix),
    };

    /// <summary>The butterflies' cosines and sines, for <see cref="IButterflyLanes{V}.Constant"/>. They last as long as the type.</summary>
    private static V* TabulateConstants()
    {
        int bytes = Constants.Length * sizeof(V);
        nint memory = RuntimeHelpers.AllocateTypeAssociatedMemory(typeof(Codelets<L, V>), bytes + sizeof(V));
        var table = (V*)((memory + sizeof(V) - 1) & -sizeof(V));
        for (int index = 0; index < Constants.Length; index++)
            table[index] = L.Splat(Constants[index]);
        return table;
    }

    [MethodImpl(Hot.Inline)]
    private static void Prefetch(double* vector)
    {
        if (!Sse.IsSupported)
            return;
        Sse.Prefetch1(vector);
        if (sizeof(V) == 64)
            Sse.Prefetch1(vector + 8);
    }
}
