using HpcSplit.Tests.Propagation;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests;

/// <summary>Alone, since they count what every thread of the process allocates.</summary>
[Collection(nameof(LifetimeTests))]
public sealed class AllocationTests
{
    private const int Attempts = 20;

    [Theory]
    [InlineData("128", Backend.Fused, 1)]
    [InlineData("101", Backend.Fused, 1)]
    [InlineData("20x9", Backend.Fftw, 1)]
    [InlineData("32x32x40", Backend.Fused, 2)]
    [InlineData("32x32x40", Backend.Fftw, 2)]
    [InlineData("65536", Backend.Fused, 2)]
    public void SteppingAndSamplingAllocateNothing(string shape, Backend backend, int threads)
    {
        Grid grid = Grid(shape);
        Field still = Field.OfPoint(Bumps);
        Field driven = still + Field.OfTime(Math.Sin) * still;
        var options = Fftw with { Backend = backend, Threads = threads, Observables = [Observable.OfMomentum(still)] };
        Hamiltonian[] hamiltonians = [new(grid, still), new(grid, driven) { Interaction = 1 }, new(grid, still, driven, still, still)];
        foreach (Hamiltonian hamiltonian in hamiltonians)
        {
            using var propagator = new Propagator(hamiltonian, Scheme.Rkn4, 0.01, options);
            Assert.Equal(threads, propagator.Threads);
            Complex[] psi = Textbook.Noise(propagator.StateLength, 1);
            double[] means = new double[1];
            Assert.Equal(0, LeastAllocatedBy(() =>
            {
                propagator.Advance(psi, 2);
                propagator.Measure(psi, means);
            }));
        }
    }

    [Fact]
    public void ABatchAllocatesNothingOncePlanned()
    {
        Field tilt = Field.Parameter("force", 1) * Field.OfTime(Math.Sin) * Field.Coordinate(0);
        var hamiltonian = new Hamiltonian(Grid("64"), Field.OfPoint(Bumps) + tilt) { Interaction = 1 };
        using var batch = new Batch(Enumerable.Repeat(hamiltonian, 17), Scheme.Rkn4, 0.01, Fused with { Threads = 2 });
        Complex[] states = Textbook.Noise(17 * 64, 1);
        Assert.Equal(0, LeastAllocatedBy(() =>
        {
            batch.SetParameter(3, "force", batch.Time);
            batch.Advance(states, 2);
            batch.Measure(states, 3);
        }));
    }

    [Fact]
    public void WhatAnotherThreadAllocatesIsCounted()
    {
        using var workers = new Memory.Workers(2);
        int arrivals = 0;
        object[] kept = new object[1];
        Action<int, int> job = (_, worker) =>
        {
            // A Barrier would allocate its lock when it first has to block.
            int both = (Interlocked.Increment(ref arrivals) + 1) / 2 * 2;
            while (Volatile.Read(ref arrivals) < both)
                Thread.Yield();
            if (worker == 1)
                kept[0] = new byte[1000];
        };
        Assert.InRange(LeastAllocatedBy(() => workers.For(2, job)), 1000, long.MaxValue);
    }

    /// <summary>
    /// The runtime and the test host allocate now and then, but the action's own bytes show in every attempt.
    /// On the calling thread nothing else interferes, so there every attempt after the first must be clean.
    /// </summary>
    internal static long LeastAllocatedBy(Action action)
    {
        // The first call compiles the kernels, which the runtime may allocate for.
        action();
        long least = long.MaxValue;
        for (int attempt = 0; attempt < Attempts && least > 0; attempt++)
        {
            long byAll = GC.GetTotalAllocatedBytes(precise: true);
            long byCaller = GC.GetAllocatedBytesForCurrentThread();
            action();
            byCaller = GC.GetAllocatedBytesForCurrentThread() - byCaller;
            least = Math.Min(least, GC.GetTotalAllocatedBytes(precise: true) - byAll);
            Assert.Equal(0, byCaller);
        }
        return least;
    }
}
