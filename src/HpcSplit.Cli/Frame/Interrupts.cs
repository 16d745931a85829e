using System.Runtime.InteropServices;

namespace HpcSplit.Cli;

/// <summary>
/// Ctrl-C, and the signals by which a system warns of the end. A command that watches the token stops in its own time,
/// unless Ctrl-C comes again.
/// </summary>
internal sealed partial class Interrupts : IDisposable
{
    /// <summary>Wrappers such as dotnet run and timeout pass on a signal that the whole process group already got.</summary>
    private const int EchoMilliseconds = 500;

    /// <summary>SIGXCPU and SIGXFSZ, which have these numbers on Linux and on macOS.</summary>
    private const PosixSignal OutOfProcessorTime = (PosixSignal)24, FileTooLarge = (PosixSignal)25;

    /// <summary>SIG_IGN.</summary>
    private const nint Ignore = 1;

    private readonly CancellationTokenSource _source = new();
    private readonly TaskCompletionSource _ended = new();
    private PosixSignalRegistration[] _registrations = [];
    private volatile bool _watched;
    private long _firstSignal;

    public static Interrupts FromSignals()
    {
        var interrupts = new Interrupts();
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, .. BatchWarnings()];
        interrupts._registrations = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, interrupts.Handle));

        // The write that passes `ulimit -f` then fails like any other, instead of killing the process.
        if (!OperatingSystem.IsWindows())
            SetAction(FileTooLarge, Ignore);
        return interrupts;
    }

    public CancellationToken Watch()
    {
        _watched = true;
        return _source.Token;
    }

    public void Raise() => _source.Cancel();

    // The source stays undisposed, because a handler may still be running.
    public void Dispose()
    {
        // First, since Windows waits for a running handler before it removes one.
        _ended.TrySetResult();
        Array.ForEach(_registrations, registration => registration.Dispose());
    }

    /// <summary>SIGUSR1, SIGUSR2 and SIGXCPU. On macOS, the runtime needs the first for itself.</summary>
    private static PosixSignal[] BatchWarnings()
    {
        // Ctrl-Break, the only event that a program can send to a single child.
        if (OperatingSystem.IsWindows())
            return [PosixSignal.SIGQUIT];
        if (OperatingSystem.IsLinux())
            return [(PosixSignal)10, (PosixSignal)12, OutOfProcessorTime];
        return OperatingSystem.IsMacOS() ? [(PosixSignal)31, OutOfProcessorTime] : [];
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetAction(PosixSignal signal, nint action);

    private void Handle(PosixSignalContext signal)
    {
        long now = Environment.TickCount64;
        long first = Interlocked.CompareExchange(ref _firstSignal, now, 0);
        bool insisted = signal.Signal == PosixSignal.SIGINT && first != 0 && now - first > EchoMilliseconds;
        signal.Cancel = _watched && !insisted;
        if (!signal.Cancel)
            return;
        Raise();

        // When the console closes or the system shuts down, Windows ends the process as soon as this handler returns.
        if (OperatingSystem.IsWindows() && signal.Signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
            _ended.Task.Wait();
    }
}
