using System.Reflection;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>Turns what a command throws into an exit code and a message without a stack trace.</summary>
internal static class Failures
{
    public static (int Code, string Message) Explain(Exception exception)
    {
        while (exception is AggregateException or TargetInvocationException or TypeInitializationException
            && exception.InnerException is { } inner)
            exception = inner;
        (int code, string message) = exception switch
        {
            OperationCanceledException => (ExitCode.Interrupted, "interrupted"),
            Analysis.ToleranceException => (ExitCode.Diverged, $"error: {exception.Message}"),
            _ when OutputFile.IsTooLarge(exception) => (ExitCode.EnvironmentFailed, "error: The output is larger than `ulimit -f` allows."),
            InputException or FormatException or ArgumentException => (ExitCode.BadInput, $"error: {Plain(exception)}"),
            OutOfMemoryException =>
                (ExitCode.EnvironmentFailed, "error: There is not enough memory. Use fewer points or a smaller --table-budget."),
            IOException or UnauthorizedAccessException or FftwUnavailableException or DllNotFoundException or PlatformNotSupportedException
                => (ExitCode.EnvironmentFailed, $"error: {exception.Message}"),
            _ => (ExitCode.EnvironmentFailed,
                $"error: {exception.Message} (This {exception.GetType().Name} is a fault in hpcsplit; HPCSPLIT_TRACE=1 shows where.)"),
        };
        return (code, Environment.GetEnvironmentVariable("HPCSPLIT_TRACE") == "1" ? $"{message}\n{exception}" : message);
    }

    /// <summary>The name of a C# parameter means nothing on the command line.</summary>
    private static string Plain(Exception exception) => exception is ArgumentException { ParamName: { } name }
        ? exception.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
        : exception.Message;
}
