using System.Diagnostics;
using System.Globalization;

namespace HpcSplit.Benchmarks;

/// <summary>A peer's split-step loop, planned once and kept waiting, so that it can take short turns with ours.</summary>
internal sealed class PeerLoop : IDisposable
{
    private readonly Process _process;

    /// <summary>Starts the peer "stock", "native", "mkl" or "scipy", and waits until it has planned.</summary>
    public PeerLoop(string peer, int threads, string shape, bool single, int members)
    {
        if (peer == "scipy" && (single || members > 1))
            throw new ArgumentException("The SciPy loop has neither single precision nor batches.");
        string[] arguments = [$"{threads}", .. shape.Split('x')];
        string[] batch = members > 1 ? ["-m", $"{members}"] : [];
        string python = Environment.GetEnvironmentVariable("HPCSPLIT_PYTHON") ?? "python3";
        ProcessStartInfo start = peer == "scipy"
            ? new(python, [Path.Combine(Peers.Sources, "scipy_loop.py"), .. arguments])
            : new(Peers.Built(single ? "fftw_loop_single" : "fftw_loop", peer), [.. batch, .. arguments]);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        _process = Process.Start(start)!;
        StageSeconds(0);
    }

    /// <summary>The best time for one stage of one member, in a turn of about so many seconds.</summary>
    public double StageSeconds(double seconds)
    {
        _process.StandardInput.WriteLine(seconds.ToString(CultureInfo.InvariantCulture));
        string nanoseconds = _process.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException($"{_process.StartInfo.FileName} ended without an answer.");
        return 1e-9 * double.Parse(nanoseconds, CultureInfo.InvariantCulture);
    }

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }
}
