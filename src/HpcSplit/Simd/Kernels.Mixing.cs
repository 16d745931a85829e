using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Products of the levels at each point with a matrix, whose complex vectors lie row after row, as doubles.
internal abstract unsafe partial class Kernels
{
    /// <summary>Multiplies the levels by the matrix of each vector.</summary>
    public abstract void Mix(in Amplitudes psi, Block matrices);
}

internal sealed unsafe partial class Kernels<L, V>
{
    // Tables of matrices outgrow the caches. So many doubles must be on their way to keep the memory busy.
    private const int DoublesInFlight = 384;

    private interface ICount
    {
        static abstract int Value { get; }
    }

    [MethodImpl(Hot.Path)]
    public override void Mix(in Amplitudes psi, Block matrices)
    {
        switch (psi.Levels)
        {
            case 2:
                MixInRegisters<Two>(psi, matrices);
                break;
            case 3:
                MixInRegisters<Three>(psi, matrices);
                break;
            case 4:
                MixInRegisters<Four>(psi, matrices);
                break;
            default:
                MixThroughCopy(psi, matrices);
                break;
        }
    }

    [MethodImpl(Hot.Path)]
    private static void MixInRegisters<TLevels>(in Amplitudes psi, Block matrices) where TLevels : struct, ICount
    {
        nint gap = psi.LevelGap;
        nint step = psi.Step;
        double* at = psi.Start;
        double* matrix = matrices.Start;
        nint ahead = matrices.Step * (1 + DoublesInFlight / (TLevels.Value * TLevels.Value * 2 * L.Width));
        for (nint left = psi.Vectors; left > 0; left--, at += step, matrix += matrices.Step)
        {
            Wide first = Wide.Load(at);
            Wide second = Wide.Load(at + gap);
            Wide third = TLevels.Value > 2 ? Wide.Load(at + 2 * gap) : default;
            Wide fourth = TLevels.Value > 3 ? Wide.Load(at + 3 * gap) : default;
            double* row = matrix;
            double* to = at;
            for (int level = 0; level < TLevels.Value; level++, row += TLevels.Value * 2 * L.Width, to += gap)
            {
                PrefetchRow<TLevels>(row + ahead);
                Wide sum = Fused(Wide.LoadDoubles(row + 2 * L.Width), second, Wide.LoadDoubles(row) * first);
                if (TLevels.Value > 2)
                {
                    Wide rest = Wide.LoadDoubles(row + 4 * L.Width) * third;
                    sum += TLevels.Value > 3 ? Fused(Wide.LoadDoubles(row + 6 * L.Width), fourth, rest) : rest;
                }
                sum.Store(to);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private static void PrefetchRow<TLevels>(double* row) where TLevels : struct, ICount
    {
        PrefetchOnce(row);
        PrefetchOnce(row + 2 * L.Width);
        if (TLevels.Value > 2)
            PrefetchOnce(row + 4 * L.Width);
        if (TLevels.Value > 3)
            PrefetchOnce(row + 6 * L.Width);
    }

    [MethodImpl(Hot.Path)]
    private static void MixThroughCopy(in Amplitudes psi, Block matrices)
    {
        double* copy = stackalloc double[LevelMatrix.MaxLevels * 2 * L.Width];
        int levels = psi.Levels;
        for (nint j = 0; j < psi.Vectors; j++)
        {
            for (int level = 0; level < levels; level++)
                Wide.Load(psi.Level(level).At(j)).StoreDoubles(copy + level * 2 * L.Width);
            double* row = matrices.At(j);
            for (int level = 0; level < levels; level++, row += levels * 2 * L.Width)
                Dot(row, copy, 2 * L.Width, levels).Store(psi.Level(level).At(j));
        }
    }

    /// <summary>Σ row·column, in four separate chains.</summary>
    [MethodImpl(Hot.Inline)]
    private static Wide Dot(double* row, double* column, nint columnStep, int count)
    {
        Wide byReal = default;
        Wide byImaginary = default;
        for (; count > 0; count--, row += 2 * L.Width, column += columnStep)
        {
            Wide entry = Wide.LoadDoubles(column);
            byReal = Fused(entry, Real.Load(row), byReal);
            byImaginary = Fused(entry, Real.Load(row + L.Width), byImaginary);
        }
        return new Wide(byReal.Re - byImaginary.Im, byReal.Im + byImaginary.Re);
    }

    private readonly struct Two : ICount
    {
        public static int Value => 2;
    }

    private readonly struct Three : ICount
    {
        public static int Value => 3;
    }

    private readonly struct Four : ICount
    {
        public static int Value => 4;
    }
}
