using System.Runtime.ExceptionServices;
using System.Text;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>
/// The processes that share one run, each with a range of rows of the first axis. Every method but <see cref="Rows"/>
/// and <see cref="Check"/> is collective: all processes call it, in the same order.
/// </summary>
internal abstract class ProcessGroup
{
    public abstract int Rank { get; }

    public abstract int Size { get; }

    /// <summary>The processes that share this machine's memory, this one included.</summary>
    public virtual int Neighbours => 1;

    /// <summary>The root alone prints, locks the folder and writes the small files.</summary>
    public bool IsRoot => Rank == 0;

    /// <summary>The rows that this process holds, of one level after the other. There may be none.</summary>
    public abstract (int First, int Count) Rows(Grid grid);

    /// <summary>Replaces each value with its sum over the processes, the same on all of them. It is also the barrier.</summary>
    public abstract void Sum(Span<double> values);

    /// <summary>Gives everybody the bytes that one process passed; the others' are ignored.</summary>
    public abstract byte[] Broadcast(byte[] bytes, int from);

    /// <summary>Refuses what this process cannot run or hold, before anything large is allocated.</summary>
    /// <returns>The options, with a table budget that fits.</returns>
    public abstract PropagatorOptions Check(Problem problem, PropagatorOptions options);

    /// <summary>Refuses processes that have read different problems, or that cannot have the threads.</summary>
    public virtual void CheckAgreement(Problem problem, PropagatorOptions options) { }

    /// <summary>A propagator that advances this process's rows, and whose measurements are those of the whole grid.</summary>
    public abstract Propagator Plan(Hamiltonian hamiltonian, Scheme scheme, double step, PropagatorOptions options);

    /// <summary>Every process's value, by rank.</summary>
    public double[] Gather(double value)
    {
        double[] values = new double[Size];
        values[Rank] = value;
        Sum(values);
        return values;
    }

    /// <summary>The root's text.</summary>
    public string Share(string text) => Size == 1 ? text : Encoding.UTF8.GetString(Broadcast(Encoding.UTF8.GetBytes(text), 0));

    /// <summary>
    /// Does local work, in which a failure must not skip a collective call. If it throws anywhere, it throws everywhere
    /// with the same message.
    /// </summary>
    public virtual void Together(Action work)
    {
        if (Size == 1)
        {
            work();
            return;
        }
        Exception? failure = null;
        try
        {
            work();
        }
        catch (Exception exception)
        {
            failure = exception;
        }
        int first = Array.IndexOf(Gather(failure is null ? 0 : 1), 1);
        if (first < 0)
            return;
        string told = Encoding.UTF8.GetString(
            Broadcast(Encoding.UTF8.GetBytes(failure is null ? "" : KindOf(failure) + failure.Message), first));
        if (Rank == first && told[0] != 'E')
            ExceptionDispatchInfo.Throw(failure!);
        throw told[0] switch
        {
            'I' => new InputException(told[1..]),
            'T' => new ToleranceException(told[1..]),
            'C' => new OperationCanceledException(),
            _ => (Exception)new IOException(told[1..], failure),
        };
    }

    /// <summary><see cref="Together"/> for work that only the root does.</summary>
    public void OnRoot(Action work) => Together(IsRoot ? work : static () => { });

    // All processes must take the same way through the handlers, so only these kinds of failure are told apart.
    private static char KindOf(Exception failure) => failure switch
    {
        InputException => 'I',
        ToleranceException => 'T',
        OperationCanceledException => 'C',
        _ => 'E',
    };
}
