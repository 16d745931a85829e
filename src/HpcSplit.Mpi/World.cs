using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using HpcSplit.Simd;

namespace HpcSplit.Mpi;

/// <summary>All ranks of the job, and their collective calls. A process starts it once, and uses it from one thread.</summary>
/// <remarks>
/// Every call begins with a roll call, in which the ranks say what they are about to do. A rank that has thrown, from
/// wherever, answers the next one from <see cref="Conclude"/> with its failure. The others then throw too, so none is left waiting.
/// </remarks>
internal sealed unsafe class World : IDisposable
{
    private const int Nobody = int.MaxValue;

    private readonly Dictionary<int, nint> _transposes = [];
    private RankFailure? _failure;

    private World()
    {
    }

    private enum Call { Conclude, Sum, Broadcast, Transpose }

    public int Rank { get; private init; }

    public int Size { get; private init; }

    /// <summary>The ranks that share this machine's memory, this one included.</summary>
    public int Neighbours { get; private init; }

    /// <summary>Whether MPI lets this process compute on threads besides the one that calls it.</summary>
    public bool AllowsThreads { get; private init; }

    /// <summary>Spent in <see cref="Transpose"/> so far, with the wait for slower ranks.</summary>
    public TimeSpan TimeInTransposes { get; private set; }

    /// <summary>What <see cref="Transpose"/> has sent to other ranks so far.</summary>
    public long BytesSent { get; private set; }

    public static World Start()
    {
        // mpirun gives each rank a pseudo-terminal, to which .NET would send a keypad code before the first output.
        Environment.SetEnvironmentVariable("TERM", "dumb");
        Shim.Load();
        Shim.Start(out int rank, out int size, out int neighbours, out bool allowsThreads);
        if (size > 1 || Launcher.Size == 1)
            return new World { Rank = rank, Size = size, Neighbours = neighbours, AllowsThreads = allowsThreads };

        // Each process would run the whole problem, into the same folder.
        Shim.Finish();
        throw new IOException($"{Launcher.Size} processes were started, but MPI does not connect them. "
            + "Use the launcher of the MPI that compiled the shim; with srun, try --mpi=pmix.");
    }

    /// <summary>Says where a failure happened, unless that is on the rank that prints it.</summary>
    public string Sign(string message) => Rank == 0 ? message : $"Rank {Rank}, on {Environment.MachineName}: {message}";

    /// <summary>Replaces each value with its sum over the ranks, which has the same bits on all of them.</summary>
    public void Sum(Span<double> values)
    {
        Announce(Call.Sum, values.Length);
        Shim.Sum(values, values.Length);
    }

    public byte[] Broadcast(byte[] bytes, int from)
    {
        Announce(Call.Broadcast, from);
        return Spread(bytes, from);
    }

    /// <inheritdoc cref="Decomposition.Transpose"/>
    [MethodImpl(Hot.Path)]
    public void Transpose(double* blocks, int length)
    {
        long start = Stopwatch.GetTimestamp();
        Announce(Call.Transpose, length);
        if (!_transposes.TryGetValue(length, out nint plan))
        {
            plan = Shim.PlanTranspose(blocks, length);
            _transposes[length] = plan != 0
                ? plan
                : throw new InvalidOperationException($"FFTW-MPI has no transpose for blocks of {length} values.");
        }
        Shim.Transpose(plan, blocks);
        BytesSent += (Size - 1L) * length * sizeof(double);
        TimeInTransposes += Stopwatch.GetElapsedTime(start);
    }

    /// <summary>
    /// The last call of every rank, with its own failure if it has one. Returns the failure that ends the job, which is
    /// the same on all.
    /// </summary>
    public RankFailure? Conclude(RankFailure? own)
    {
        if (_failure is null)
            CallRoll(Call.Conclude, 0, own);
        return _failure;
    }

    /// <summary>Collective, so no finalizer may do it. It returns once every rank has come this far.</summary>
    public void Dispose()
    {
        foreach (nint plan in _transposes.Values)
            Shim.DestroyPlan(plan);
        Shim.Finish();
    }

    [MethodImpl(Hot.Inline)]
    private void Announce(Call call, int detail)
    {
        if (_failure is null)
            CallRoll(call, detail, null);
        if (_failure is not null)
            throw new RankFailedException(_failure);
    }

    [MethodImpl(Hot.Path)]
    private void CallRoll(Call call, int detail, RankFailure? own)
    {
        // With its negative, one reduction gives both the least and the greatest of a number.
        Span<int> least = [own is null ? Nobody : Rank, (int)call, -(int)call, detail, -detail];
        Shim.Least(least, least.Length);
        if (least[0] != Nobody)
        {
            byte[] told = Spread(own is null ? [] : [(byte)own.ExitCode, .. Encoding.UTF8.GetBytes(own.Message)], least[0]);
            _failure = new RankFailure(told[0], Encoding.UTF8.GetString(told.AsSpan(1)));
        }
        else if (least[1] != -least[2] || least[3] != -least[4])
        {
            _failure = new RankFailure(1, "The ranks are out of step. "
                + "They must all run the same version of hpcsplit, on the same problem and with the same options.");
        }
    }

    private byte[] Spread(byte[] bytes, int from)
    {
        int length = bytes.Length;
        Shim.Broadcast(MemoryMarshal.AsBytes(new Span<int>(ref length)), sizeof(int), from);
        bytes = Rank == from ? bytes : new byte[length];
        Shim.Broadcast(bytes, length, from);
        return bytes;
    }
}
