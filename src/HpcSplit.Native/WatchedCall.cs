using System.Runtime.ExceptionServices;
using System.Text;
using HpcSplit.Runs;

namespace HpcSplit.Native;

/// <summary>
/// A call with a progress callback. The work has a thread of its own, so the callback comes on the caller's thread and at a steady
/// pace, wherever and however seldom the work reports.
/// </summary>
internal sealed unsafe class WatchedCall(nint callback, nint context)
{
    private const int IntervalMilliseconds = 50;

    /// <summary>As much as a program's main thread has, for deeply nested formulas.</summary>
    private const int StackBytes = 1 << 23;

    private volatile Report? _latest;

    public Answer Do(Call call, string verb)
    {
        using var cancellation = new CancellationTokenSource();
        call = call with { OnProgress = (task, share) => _latest = new Report(task, share), Cancellation = cancellation.Token };
        Answer? answer = null;
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                answer = call.Do(verb);
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }

        var worker = new Thread(Work, StackBytes) { IsBackground = true };
        worker.Start();
        while (!worker.Join(IntervalMilliseconds))
        {
            if (!cancellation.IsCancellationRequested && Tell(_latest ?? new Report(verb, 0)) != 0)
                cancellation.Cancel();
        }
        failure?.Throw();
        return answer!;
    }

    private int Tell(Report report)
    {
        fixed (byte* task = Encoding.UTF8.GetBytes(report.Task + '\0'))
            return ((delegate* unmanaged<byte*, double, nint, int>)callback)(task, report.Share, context);
    }

    private sealed record Report(string Task, double Share);
}
