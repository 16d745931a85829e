using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>
/// The matrix V − iΓ between the levels at each point of a stretch, as one block for each real part. V is Hermitian, so
/// only its upper triangle is held, and Γ is diagonal. An absent block is zero.
/// </summary>
[method: MethodImpl(Hot.Inline)]
internal readonly unsafe struct LevelMatrix(Block* blocks, int levels)
{
    public const int MaxLevels = 16;

    public readonly Block* Blocks = blocks;
    public readonly int Levels = levels;

    [MethodImpl(Hot.Inline)]
    public static int BlockCount(int levels) => levels * (levels + 1);

    [MethodImpl(Hot.Inline)]
    public ref Block Energy(int level) => ref Entry(level, level);

    [MethodImpl(Hot.Inline)]
    public ref Block Loss(int level) => ref Entry(Levels, level);

    [MethodImpl(Hot.Inline)]
    public ref Block CouplingReal(int row, int column)
    {
        Debug.Assert(row < column);
        return ref Entry(row, column);
    }

    [MethodImpl(Hot.Inline)]
    public ref Block CouplingImaginary(int row, int column)
    {
        Debug.Assert(row < column);
        return ref Entry(column, row);
    }

    /// <summary>Whether all levels share one block of losses, or have none.</summary>
    [MethodImpl(Hot.Inline)]
    public bool LosesAlike()
    {
        for (int level = 1; level < Levels; level++)
        {
            if (Loss(level).Start != Loss(0).Start)
                return false;
        }
        return true;
    }

    [MethodImpl(Hot.Inline)]
    private ref Block Entry(int row, int column)
    {
        Debug.Assert((uint)row <= (uint)Levels && (uint)column < (uint)Levels);
        return ref Blocks[row * Levels + column];
    }
}
