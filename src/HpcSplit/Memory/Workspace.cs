using HpcSplit.Simd;

namespace HpcSplit.Memory;

/// <summary>What every part of a plan draws on: kernels, memory and threads.</summary>
internal sealed unsafe class Workspace(Kernels kernels, int threads) : IDisposable
{
    ~Workspace() => Workers?.Stop();

    public Kernels Kernels { get; } = kernels;

    public Arena Arena { get; } = new();

    public Workers Workers { get; } = new(threads);

    /// <summary>Doubles for each worker, on cache lines of its own; or just one lot, if the workers share it.</summary>
    public Block Scratch(long doubles, bool shared = false)
    {
        if (shared)
            return new Block(Arena.Doubles(doubles), 0);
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
