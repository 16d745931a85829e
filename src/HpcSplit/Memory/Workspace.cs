using HpcSplit.Simd;

namespace HpcSplit.Memory;

/// <summary>What every part of a plan draws on: kernels, memory and threads.</summary>
internal sealed unsafe class Workspace : IDisposable
{
    private readonly bool _ownsWorkers;

    public Workspace(Kernels kernels, int threads) : this(kernels, new Arena(), new Workers(threads)) => _ownsWorkers = true;

    private Workspace(Kernels kernels, Arena arena, Workers workers)
    {
        Kernels = kernels;
        Arena = arena;
        Workers = workers;
    }

    ~Workspace()
    {
        if (_ownsWorkers)
            Workers.Stop();
    }

    public Kernels Kernels { get; }

    public Arena Arena { get; }

    public Workers Workers { get; }

    /// <summary>The same memory and threads, with kernels in double precision. It is not to be disposed.</summary>
    public Workspace InDouble() => new(Kernels.For(Math.Min(Kernels.Pitch / 2, Kernels.WidestWidth)), Arena, Workers);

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
