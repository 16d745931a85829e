namespace HpcSplit.Running;

/// <summary>Steps spread evenly over a run: tick k is at step ⌊k · span / parts⌋, and the last one is at the end.</summary>
internal readonly record struct Ticks(long End, long Span, long Parts)
{
    /// <summary>The ticks after the one at step 0.</summary>
    public long Count => End == 0 ? 0 : IndexBefore(End) + 1;

    /// <summary>At most one tick for each step.</summary>
    public static Ticks Dividing(long steps, long parts) => new(steps, Math.Max(steps, 1), Math.Max(Math.Min(parts, steps), 1));

    public static Ticks Every(long stride, long steps) => new(steps, stride, 1);

    public long this[long index] => Math.Min(End, Quotient(index, Span, 0, Parts));

    /// <summary>The index of the last tick that is not after the step.</summary>
    public long IndexAt(long step) => step >= End ? Count : IndexBefore(step + 1);

    private long IndexBefore(long step) => Quotient(step, Parts, 1, Span);

    /// <summary>⌊(a · b − less) / divisor⌋, where the product may need more than 64 bits.</summary>
    private static long Quotient(long a, long b, int less, long divisor) =>
        (a | b) >> 31 == 0 ? (a * b - less) / divisor : (long)Int128.Min(((Int128)a * b - less) / divisor, long.MaxValue);
}
