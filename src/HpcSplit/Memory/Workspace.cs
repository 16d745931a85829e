using HpcSplit.Simd;

namespace HpcSplit.Memory;

/// <summary>What every part of a plan draws on: kernels, memory and threads.</summary>
internal sealed unsafe class Workspace(Kernels kernels, int threads) : IDisposable
{
    ~Workspace() => Workers?.Stop();

    public Kernels Kernels { get; } = kernels;

    public Arena Arena { get; } = new();

    public Workers Workers { get; } = new(threads);

    /// <summary>A private stretch of doubles for each worker, on cache lines of its own.</summary>
    public Block Scratch(long doubles)
    {
        long stride = (doubles + 15) / 16 * 16;
        return new Block(Arena.Doubles(stride * Workers.Count), (nint)stride);
    }

    public void Dispose()
    {
        Workers.Dispose();
        Arena.Dispose();
        GC.SuppressFinalize(this);
    }
}
