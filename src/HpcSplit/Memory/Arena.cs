using System.Runtime.InteropServices;

namespace HpcSplit.Memory;

/// <summary>Owns the native memory of one plan, and frees it when disposed or collected.</summary>
internal sealed unsafe partial class Arena : IDisposable
{
    /// <summary>Arrays of at least <see cref="LeastHuge"/> bytes take whole pages of this size.</summary>
    public const int HugePage = 2 << 20, LeastHuge = HugePage / 4;

    private const int CacheLine = 64, AdviseHugePages = 14;

    private readonly List<(nint Start, long Bytes)> _blocks = [];

    ~Arena() => Free();

    public long Bytes => _blocks.Sum(block => block.Bytes);

    /// <summary>Zeroed doubles on a cache-line boundary.</summary>
    public double* Doubles(long count) => Take<double>(count);

    public T* Take<T>(long count) where T : unmanaged
    {
        // Equal strides from equal page offsets would put a state and its tables in the same cache sets.
        int stagger = _blocks.Count * 5 % 32 * 2 * CacheLine;
        long bytes = checked(Math.Max(count, 1) * sizeof(T));
        bool huge = bytes >= LeastHuge && OperatingSystem.IsLinux();
        int alignment = huge ? HugePage : bytes >= 4096 ? 4096 : 2 * CacheLine;
        stagger %= alignment;
        nuint size = checked((nuint)((bytes + stagger + alignment - 1) / alignment * alignment));

        _blocks.EnsureCapacity(_blocks.Count + 1);
        var block = (byte*)NativeMemory.AlignedAlloc(size, (nuint)alignment);
        _blocks.Add(((nint)block, (long)size));
        GC.AddMemoryPressure((long)size);
        if (huge)
            _ = Advise(block, size, AdviseHugePages);
        NativeMemory.Clear(block + stagger, (nuint)bytes);
        return (T*)(block + stagger);
    }

    /// <summary>Frees one array before the others.</summary>
    public void Release(void* array)
    {
        nint address = (nint)array;
        Free(_blocks.FindIndex(block => (ulong)(address - block.Start) < (ulong)block.Bytes));
    }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private void Free()
    {
        while (_blocks.Count > 0)
            Free(_blocks.Count - 1);
    }

    private void Free(int index)
    {
        NativeMemory.AlignedFree((void*)_blocks[index].Start);
        GC.RemoveMemoryPressure(_blocks[index].Bytes);
        _blocks.RemoveAt(index);
    }

    // A sweep along a slow axis touches a new 4 KiB page at every point. The advice may be declined, at no harm.
    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);
}
