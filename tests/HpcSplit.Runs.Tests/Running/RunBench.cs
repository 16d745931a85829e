namespace HpcSplit.Runs.Tests;

/// <summary>Runs problems into a temporary folder.</summary>
internal sealed class RunBench : IDisposable
{
    /// <summary>Driven, with every kind of output, and a checkpoint at every pause.</summary>
    public const string Driven = """
        [grid]
        points = 64
        min = -10
        max = 10
        [system]
        potential = "x^2/2 - x*sin(2*t)"
        initial = "exp(-x^2/2)"
        [time]
        end = 2
        steps = 60
        [output]
        samples = 6
        snapshots = 2
        autocorrelation = true
        checkpoint_seconds = 1e-9
        [observables]
        mean_x = "x"
        """;

    private readonly string _root = Directory.CreateTempSubdirectory("hpcsplit-").FullName;

    public List<string> Warnings { get; } = [];

    public RunFolder Folder(string name) => new(Path.Combine(_root, name));

    public Problem Load(params string[] overrides) => ProblemFile.Parse(Driven, Path.Combine(_root, "driven.toml"), overrides);

    public RunSummary Run(string name, Problem? problem = null, RunSettings? settings = null)
    {
        settings = (settings ?? new RunSettings()) with { Out = Folder(name).Path, OnWarning = Warnings.Add, Engine = new() { Backend = Backend.Fused } };
        using var runner = new Runner(problem ?? Load(), settings);
        return runner.Run();
    }

    public RunSummary Resume(string name, Problem? problem = null) => Run(name, problem, new RunSettings { Resume = true });

    /// <summary>Runs until the first pause at or after a step.</summary>
    public RunFolder Interrupt(string name, long step, Problem? problem = null)
    {
        using var stop = new CancellationTokenSource();
        var settings = new RunSettings { Cancellation = stop.Token, OnProgress = run => { if (run.StepsDone >= step) stop.Cancel(); } };
        Assert.Equal(RunStatus.Interrupted, Run(name, problem, settings).Status);
        return Folder(name);
    }

    /// <summary>Every file below a folder, by relative name.</summary>
    public static SortedDictionary<string, byte[]> Contents(string folder) => new(Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
        .Where(path => Path.GetFileName(path) != OutputFolder.LockName).ToDictionary(path => Path.GetRelativePath(folder, path), Bytes));

    public void Copy(string from, string name)
    {
        foreach ((string file, byte[] bytes) in Contents(from))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Folder(name).PathOf(file))!);
            File.WriteAllBytes(Folder(name).PathOf(file), bytes);
        }
    }

    /// <summary>The same files with the same bytes, but for the summary, which holds the seconds.</summary>
    public void AssertSameResults(string expected, string actual)
    {
        SortedDictionary<string, byte[]> left = Contents(Folder(expected).Path), right = Contents(Folder(actual).Path);
        Assert.Equal(left.Keys, right.Keys);
        Assert.All(left.Keys.Where(file => file != "summary.json"), file => Assert.Equal(left[file], right[file]));
        RunSummary a = RunSummary.Parse(File.ReadAllText(Folder(expected).Summary)), b = RunSummary.Parse(File.ReadAllText(Folder(actual).Summary));
        b.Seconds = a.Seconds;
        Assert.Equal(JsonText.Of(a.ToJson()), JsonText.Of(b.ToJson()));
    }

    public static double[] Column(string path, string name)
    {
        using var series = new SeriesReader(path);
        int column = series.IndexOf(name);
        return [.. series.Rows().Select(row => row[column])];
    }

    public void Dispose() => Directory.Delete(_root, recursive: true);

    /// <summary>On Windows, File.ReadAllBytes refuses a file that a run still writes to.</summary>
    private static byte[] Bytes(string path)
    {
        using FileStream file = InputFile.Open(path);
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes;
    }
}
