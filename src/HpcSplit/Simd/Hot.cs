using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace HpcSplit.Simd;

/// <summary>How code in the stepping loop is compiled.</summary>
internal static class Hot
{
    /// <summary>Optimised from the first call: a host's tiered JIT would otherwise run it unoptimised for a while.</summary>
    public const MethodImplOptions Path = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
