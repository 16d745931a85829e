using System.Runtime.InteropServices;
using HpcSplit.Memory;

namespace HpcSplit.Tests;

/// <summary>Alone, since they count the memory and threads of the whole process.</summary>
[Collection(nameof(LifetimeTests))]
[CollectionDefinition(nameof(LifetimeTests), DisableParallelization = true)]
public sealed class LifetimeTests
{
    private static readonly Hamiltonian s_small = Free(48, 32), s_large = Free(256, 256);

    [Theory]
    [InlineData(Backend.Fused)]
    [InlineData(Backend.Fftw)]
    [Trait("Tier", "Full")]
    public async Task EightThreadsChurnPropagatorsWithoutLeaking(Backend backend)
    {
        const int Rounds = 7;
        List<long> growth = [];
        (long bytes, int threads) = Settle();
        for (int round = 0; round < Rounds; round++)
        {
            await Churn(backend, each: 30);
            (long bytesAfter, int threadsAfter) = Settle();
            Assert.InRange(threadsAfter, 0, threads);
            growth.Add(bytesAfter - bytes);
            bytes = bytesAfter;
        }

        // The JIT takes and returns a megabyte now and then, but a leak shows in every round, and each round abandons
        // over 5 MB. The tests of the C library, which has no JIT, count to the kilobyte.
        Assert.InRange(growth.Order().ElementAt(Rounds / 2), long.MinValue, 1 << 20);
    }

    [Theory]
    [InlineData(Backend.Fused)]
    [InlineData(Backend.Fftw)]
    public void AOneThreadPropagatorStillWorksAfterAFourThreadOne(Backend backend)
    {
        using Propagator one = Plan(s_large, backend, threads: 1);
        using (Propagator four = Plan(s_large, backend, threads: 4))
        {
            Assert.Equal((1, 4), (one.Threads, four.Threads));
            AssertTurnsAPlaneWave(four);
            AssertTurnsAPlaneWave(one);
        }
        AssertTurnsAPlaneWave(one);
    }

    [Theory]
    [InlineData(Backend.Fused)]
    [InlineData(Backend.Fftw)]
    public void MisuseThrowsAndLeavesThePropagatorUsable(Backend backend)
    {
        Propagator propagator = Plan(s_small, backend, threads: 1);
        var psi = new Complex[propagator.StateLength];
        foreach (int length in new[] { 0, psi.Length - 1, 2 * psi.Length })
        {
            Assert.Throws<ArgumentException>(() => propagator.Advance(new Complex[length], 1));
            Assert.Throws<ArgumentException>(() => propagator.Measure(new Complex[length]));
        }
        Assert.Throws<ArgumentException>(() => propagator.Measure(psi, new double[1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => propagator.Advance(psi, -1));
        AssertTurnsAPlaneWave(propagator);

        propagator.Dispose();
        propagator.Dispose();
        Assert.Throws<ObjectDisposedException>(() => propagator.Advance(psi, 1));
        Assert.Throws<ObjectDisposedException>(() => propagator.Measure(psi));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void NumbersThatAreNotFiniteAreRefused(double bad)
    {
        Grid grid = s_small.Grid;
        Func<object>[] attempts =
        [
            () => new Axis(8, bad, 1),
            () => new Axis(8, 0, bad),
            () => new Hamiltonian(grid, 0) { Mass = bad },
            () => new Hamiltonian(grid, 0) { Cutoff = bad },
            () => new Hamiltonian(grid, 0) { Interaction = bad },
            () => new Scheme([1], [bad]),
            () => new Propagator(s_small, Scheme.Strang, bad),
            () => new Propagator(s_small, Scheme.Strang, 1, new() { StartTime = bad }),
            () => new Propagator(new Hamiltonian(grid, (x, y) => bad), Scheme.Strang, 1),
            () => new Propagator(new Hamiltonian(grid, 0) { Absorber = bad }, Scheme.Strang, 1),
        ];
        Assert.All(attempts, attempt => Assert.ThrowsAny<ArgumentException>(attempt));
    }

    private static Hamiltonian Free(int rows, int columns) => new(new Grid(new Axis(rows, 0, Math.Tau), new Axis(columns, 0, Math.Tau)), 0.5);

    private static Propagator Plan(Hamiltonian hamiltonian, Backend backend, int threads) =>
        new(hamiltonian, Scheme.Strang, 0.1, new() { Backend = backend, Threads = threads, FftwPlanningLimit = TimeSpan.Zero });

    /// <summary>exp(i(2x − y)) has the energy 2.5 + 0.5.</summary>
    private static void AssertTurnsAPlaneWave(Propagator propagator)
    {
        Complex[] start = propagator.Hamiltonian.Grid.Sample((x, y) => Complex.FromPolarCoordinates(1, 2 * x - y)), psi = [.. start];
        propagator.Advance(psi, 3);
        Complex turn = Complex.FromPolarCoordinates(1, -0.9);
        Assert.InRange(psi.Zip(start, (now, then) => (now - turn * then).Magnitude).Sum() / psi.Length, 0, 1e-13);
    }

    private static Task Churn(Backend backend, int each) => Task.WhenAll(Enumerable.Range(0, 8).Select(thread => Task.Factory.StartNew(() =>
    {
        for (int i = 0; i < each; i++)
        {
            Propagator propagator = i == thread ? Plan(s_large, backend, threads: 3) : Plan(s_small, backend, threads: 1);
            if (i == 15 + thread)
                GC.Collect();
            AssertTurnsAPlaneWave(propagator);
            if (i % 4 != 0)
                propagator.Dispose();
        }
    }, TaskCreationOptions.LongRunning))).WaitAsync(TimeSpan.FromMinutes(3));

    /// <summary>The native bytes in use and the engine's threads, once the abandoned propagators have been collected.</summary>
    private static (long Bytes, int Threads) Settle()
    {
        for (int round = 0; round < 2 || (round < 500 && WorkerThreads() > 0); round++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            Thread.Sleep(10);
        }
        return (NativeHeap.BytesInUse(), WorkerThreads());
    }

    private static int WorkerThreads() => !OperatingSystem.IsLinux() ? 0 : Directory.GetDirectories("/proc/self/task").Count(task =>
    {
        try
        {
            return File.ReadAllText(Path.Combine(task, "comm")).StartsWith("HpcSplit worker", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    });

    /// <summary>glibc's own count. Elsewhere there is none, and only the results and the absence of deadlock are checked.</summary>
    private static unsafe class NativeHeap
    {
        public static long BytesInUse()
        {
            if (!NativeLibrary.TryLoad("libc.so.6", out nint libc) || !NativeLibrary.TryGetExport(libc, "mallinfo2", out nint mallinfo))
                return 0;
            Counts counts = ((delegate* unmanaged<Counts>)mallinfo)();
            return counts.Mapped + counts.Allocated;
        }

        private readonly record struct Counts(
            long Arena, long FreeChunks, long FastChunks, long Mappings, long Mapped, long Unused, long FastBytes, long Allocated, long Free, long Trimmable);
    }
}
