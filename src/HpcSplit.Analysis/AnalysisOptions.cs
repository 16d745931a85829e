using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using HpcSplit.Memory;

namespace HpcSplit.Analysis;

/// <summary>How a stability analysis or a study runs. Immutable.</summary>
public sealed record AnalysisOptions
{
    // Above this, a plan for each thread would cost more memory than it saves time, and the engine's own threads pay.
    private const long SideBySideLimit = 1 << 17;

    /// <summary>
    /// The back end, start time and threads. The threads are shared among the runs, and are all cores unless this is set.
    /// Observables are ignored, and the precision is double.
    /// </summary>
    public PropagatorOptions Propagator
    {
        get;
        init => field = (value ?? throw new ArgumentNullException(nameof(value))).InDouble() with { Observables = [] };
    } = new() { Threads = Environment.ProcessorCount };

    /// <summary>Is told the share of the work that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>How many jobs <see cref="Map"/> runs at once on this grid.</summary>
    internal int Workers(long points) => points <= SideBySideLimit ? Math.Max(1, Propagator.Threads) : 1;

    /// <summary>The same options for the part of the work between two shares of it.</summary>
    internal AnalysisOptions Part(double from, double to) =>
        this with { Progress = Progress is null ? null : new Relay(share => Progress.Report(from + share * (to - from))) };

    /// <summary>Does independent jobs on all threads, the costliest first, and gives their results in the jobs' order.</summary>
    internal TResult[] Map<TJob, TResult>(IReadOnlyList<TJob> jobs, long points, Func<TJob, double> cost,
        Func<TJob, AnalysisOptions, TResult> work)
    {
        int workers = Math.Clamp(jobs.Count, 1, Workers(points));
        AnalysisOptions each = this with { Propagator = Propagator with { Threads = Math.Max(1, Propagator.Threads / workers) } };
        var results = new TResult[jobs.Count];
        double[] shares = new double[jobs.Count];
        double total = jobs.Sum(cost), done = 0;
        var gate = new Lock();
        void Report(int i, double share)
        {
            lock (gate)
            {
                done += (share - shares[i]) * cost(jobs[i]);
                shares[i] = share;
                Progress?.Report(done / total);
            }
        }

        var order = Partitioner.Create(Enumerable.Range(0, jobs.Count).OrderByDescending(i => cost(jobs[i])),
            EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(order, new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = Cancellation }, i =>
            {
                results[i] = work(jobs[i], each with { Progress = Progress is null ? null : new Relay(share => Report(i, share)) });
                Report(i, 1);
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
        return results;
    }

    /// <summary>Advances in pieces of some tens of milliseconds, between which it can be cancelled.</summary>
    internal void Advance(Propagator propagator, Span<Complex> psi, long steps)
    {
        long piece = Math.Max(4, (1L << 25) / ((long)psi.Length * propagator.Scheme.Stages));

        // Each piece runs the processor both ways, which must stay a small share of the count.
        piece = Math.Max(piece, 200L * propagator.ProcessorPairs / propagator.Scheme.Stages);
        for (; steps > 0; steps -= piece)
        {
            Cancellation.ThrowIfCancellationRequested();
            propagator.Advance(psi, Math.Min(piece, steps));
        }
    }

    // Progress<T> would post to the thread pool, out of order.
    private sealed class Relay(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
