namespace HpcSplit.Runs.Tests.Inputs;

/// <summary>A temporary folder of a user's files, and a small problem to vary.</summary>
internal sealed class Desk : IDisposable
{
    /// <summary>Eight points, at x = −2, −1.5, …, 1.5.</summary>
    public const string Clean = """
        [grid]
        points = 8
        min = -2
        max = 2

        [parameters]
        omega = 1.5

        [system]
        potential = "omega*x^2 - pi*x"
        initial = "exp(-x^2/2)"

        [time]
        end = 2
        steps = 1000000
        scheme = "sc4r"

        [observables]
        mean_x = "x"

        """;

    public static string Repository { get; } = FindRepository();

    public string Folder { get; } = Directory.CreateTempSubdirectory("hpcsplit-").FullName;

    public static string Fixture(string name) => Path.Combine(Repository, "tests", "HpcSplit.Runs.Tests", "Inputs", "Arrays", name);

    public static Problem Parse(params string[] overrides) => ProblemFile.Parse(Clean, "p.toml", overrides);

    /// <summary>The clean text with one piece changed.</summary>
    public static string Edited(string old, string replacement)
    {
        Assert.Contains(old, Clean, StringComparison.Ordinal);
        return Clean.Replace(old, replacement, StringComparison.Ordinal);
    }

    public static double[] Potential(Problem problem, int part = 0) => problem.Hamiltonian.Energies
        .Concat(problem.Hamiltonian.Couplings.SelectMany(coupling => new[] { coupling.Real, coupling.Imaginary ?? 0 }))
        .ElementAt(part).Sample(problem.Grid);

    public static void Refused(Func<object> action, params string[] phrases)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(phrases, phrase => Assert.True(message.Contains(phrase, StringComparison.Ordinal), $"No \"{phrase}\" in: {message}"));
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);

        // Some file systems wait for the disk when a file is overwritten, but not when it is new.
        File.Delete(PathOf(name));
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>The clean problem, as if it were saved in the folder.</summary>
    public Problem Load(params string[] overrides) => ProblemFile.Parse(Clean, PathOf("p.toml"), overrides);

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder.GetFiles("HpcSplit.sln").Length == 0)
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run inside the repository.");
        return folder.FullName;
    }
}
