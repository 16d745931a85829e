using System.Runtime.ExceptionServices;

namespace HpcSplit.Analysis;

/// <summary>What one thread keeps from job to job.</summary>
internal interface IWorker<out T> : IDisposable
{
    T Run(int index);
}

/// <summary>
/// Spreads numbered jobs over threads, and hands back the results in order. The caller is one of the threads, and no thread
/// gets far ahead of it, so memory does not grow with the jobs. A job's exception is thrown in its result's place.
/// </summary>
internal sealed class OrderedWork<T>
{
    /// <summary>Enough that jobs of unequal length keep the threads busy.</summary>
    public const int ResultsPerThread = 8;

    private readonly object _gate = new();
    private readonly int _count;
    private readonly Outcome?[] _waiting;
    private readonly Func<IWorker<T>> _hire;
    private int _begun;
    private int _collected;
    private bool _isOver;

    private OrderedWork(int count, int waiting, Func<IWorker<T>> hire)
    {
        _count = count;
        _waiting = new Outcome?[waiting];
        _hire = hire;
    }

    /// <summary>Leaving the loop early waits for the jobs that have begun. Fewer jobs get ahead if each gives several results.</summary>
    public static IEnumerable<T> Results(int count, int threads, Func<IWorker<T>> hire, int resultsPerJob = 1)
    {
        threads = Math.Clamp(count, 1, threads);
        var work = new OrderedWork<T>(count, Math.Max(2, ResultsPerThread / resultsPerJob) * threads, hire);
        List<Thread> helpers = [];
        IWorker<T>? worker = null;
        try
        {
            while (helpers.Count < threads - 1)
            {
                var helper = new Thread(work.Help) { IsBackground = true, Name = "HpcSplit sweep" };
                helper.Start();
                helpers.Add(helper);
            }
            for (int index = 0; index < count; index++)
                yield return work.Next(ref worker);
        }
        finally
        {
            work.End();
            helpers.ForEach(helper => helper.Join());
            worker?.Dispose();
        }
    }

    private bool CanBegin => _begun < _count && _begun - _collected < _waiting.Length;

    private T Next(ref IWorker<T>? worker)
    {
        while (true)
        {
            int index;
            lock (_gate)
            {
                int slot = _collected % _waiting.Length;
                while (_waiting[slot] is null && !CanBegin)
                    Monitor.Wait(_gate);
                if (_waiting[slot] is Outcome outcome)
                {
                    _waiting[slot] = null;
                    _collected++;
                    Monitor.PulseAll(_gate);
                    outcome.Failure?.Throw();
                    return outcome.Result!;
                }
                index = _begun++;
            }
            Run(ref worker, index);
        }
    }

    private void Help()
    {
        IWorker<T>? worker = null;
        while (Claim() is int index)
            Run(ref worker, index);
        worker?.Dispose();
    }

    private int? Claim()
    {
        lock (_gate)
        {
            while (!_isOver && _begun < _count && !CanBegin)
                Monitor.Wait(_gate);
            return _isOver || _begun == _count ? null : _begun++;
        }
    }

    private void Run(ref IWorker<T>? worker, int index)
    {
        Outcome outcome;
        try
        {
            worker ??= _hire();
            outcome = new Outcome(worker.Run(index), null);
        }
        catch (Exception failure)
        {
            outcome = new Outcome(default, ExceptionDispatchInfo.Capture(failure));
        }
        lock (_gate)
        {
            _waiting[index % _waiting.Length] = outcome;
            Monitor.PulseAll(_gate);
        }
    }

    private void End()
    {
        lock (_gate)
        {
            _isOver = true;
            Monitor.PulseAll(_gate);
        }
    }

    private sealed record Outcome(T? Result, ExceptionDispatchInfo? Failure);
}
