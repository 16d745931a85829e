using System.Runtime.ExceptionServices;

namespace HpcSplit.Cli;

/// <summary>Shares pieces of drawing among threads.</summary>
internal static class Together
{
    /// <summary>Starts the pieces in order. A failure is thrown as it is, since its type decides the exit code.</summary>
    public static void Run(int pieces, int threads, Action<int> piece)
    {
        int taken = -1;
        try
        {
            Parallel.For(0, pieces, new ParallelOptions { MaxDegreeOfParallelism = threads }, _ => piece(Interlocked.Increment(ref taken)));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
