using Xunit.Abstractions;
using Xunit.Sdk;

namespace HpcSplit.TestHost;

/// <summary>Prints and counts what xunit reports, one message at a time, and leaves each of its options at the default.</summary>
internal sealed class Listener
    : IMessageSink, ITestFrameworkDiscoveryOptions, ITestFrameworkExecutionOptions, IDisposable
{
    private readonly AutoResetEvent _finished = new(initialState: false);

    public List<ITestCase> Found { get; } = [];

    public int Passed { get; private set; }

    public int Failed { get; private set; }

    /// <summary>Waits for the end of the search, or of the run.</summary>
    public void Wait() => _finished.WaitOne();

    public void Fail(string what)
    {
        Failed++;
        Console.WriteLine($"FAIL  {what}");
    }

    public bool OnMessage(IMessageSinkMessage message)
    {
        switch (message)
        {
            case ITestCaseDiscoveryMessage found:
                Found.Add(found.TestCase);
                break;
            case ITestPassed test:
                Passed++;
                Console.WriteLine($"ok    {test.Test.DisplayName} ({test.ExecutionTime:F1} s)");
                break;
            case ITestSkipped test:
                Console.WriteLine($"skip  {test.Test.DisplayName}: {test.Reason}");
                break;
            case IFailureInformation failure:
                string name = (message as ITestFailed)?.Test.DisplayName ?? "outside a test";
                Fail($"{name}\n{ExceptionUtility.CombineMessages(failure)}\n{ExceptionUtility.CombineStackTraces(failure)}");
                break;
            case IDiscoveryCompleteMessage or ITestAssemblyFinished:
                _finished.Set();
                break;
        }
        return true;
    }

    public TValue GetValue<TValue>(string name) => default!;

    public void SetValue<TValue>(string name, TValue value) => throw new NotSupportedException();

    public void Dispose() => _finished.Dispose();
}
