using System.Diagnostics;

namespace HpcSplit.Build;

/// <summary>Counts and prints the results of checks, from any thread.</summary>
internal sealed class Tally
{
    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly OrderedDictionary<string, double> _seconds = [];

    /// <summary>CI fails what it would otherwise skip, so that a broken installation cannot pass. Some tests need Linux.</summary>
    public static bool MaySkip => Environment.GetEnvironmentVariable("CI") != "true" || !OperatingSystem.IsLinux();

    public int Passed { get; private set; }

    public int Failed { get; private set; }

    public int Skipped { get; private set; }

    /// <summary>Steps run side by side, so their seconds add up to more than the whole.</summary>
    public string Times => $"seconds: {string.Concat(_seconds.Select(step => $"{step.Key} {step.Value:F0}, "))}"
        + $"all {_clock.Elapsed.TotalSeconds:F0}";

    public void Time(string step, Action run)
    {
        var clock = Stopwatch.StartNew();
        run();
        lock (_gate)
            _seconds[step] = _seconds.GetValueOrDefault(step) + clock.Elapsed.TotalSeconds;
    }

    public void Skip(int tests, string what)
    {
        lock (_gate)
        {
            Skipped += tests;
            Console.WriteLine($"skip  {what}");
        }
    }

    /// <summary>One check, which fails by throwing.</summary>
    public bool Check(string name, Action check) => Count(name, () =>
    {
        check();
        return (1, 0, "");
    });

    /// <summary>A suite that counts its own tests; its log is shown if any fails.</summary>
    public bool Count(string name, Func<(int Passed, int Failed, string Log)> suite)
    {
        var clock = Stopwatch.StartNew();
        (int Passed, int Failed, string Log) result;
        try
        {
            result = suite();
        }
        catch (MissingToolException e) when (MaySkip)
        {
            Skip(1, $"{name}\n{e.Message}");
            return false;
        }
        catch (Exception e) when (e is BuildException or IOException)
        {
            result = (0, 1, e.Message);
        }

        lock (_gate)
        {
            Passed += result.Passed;
            Failed += result.Failed;
            string tests = result.Passed + result.Failed > 1 ? $"{result.Passed + result.Failed} tests, " : "";
            string times = $"{clock.Elapsed.TotalSeconds:F0} s, at {_clock.Elapsed.TotalSeconds:F0} s";
            Console.WriteLine($"{(result.Failed == 0 ? "ok  " : "FAIL")}  {name} ({tests}{times})");
            if (result.Failed > 0)
                Console.WriteLine(result.Log);
        }
        return result.Failed == 0;
    }

    public override string ToString() => $"{Passed} passed, {Failed} failed" + (Skipped > 0 ? $", {Skipped} skipped" : "");

    public static void Expect(bool condition, string otherwise)
    {
        if (!condition)
            throw new BuildException(otherwise);
    }
}
