using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>Programs that the system does not package. They come from conda-forge, each into a folder of artifacts/conda.</summary>
internal static class Conda
{
    private static readonly string[] s_clients = ["micromamba", "mamba", "conda"];

    /// <summary>The one that was installed here, or else the one on PATH.</summary>
    public static string Program(string name) => File.Exists($"{Prefix(name)}/bin/{name}") ? $"{Prefix(name)}/bin/{name}" : name;

    /// <summary>Installs packages into the folder of that name.</summary>
    public static void Install(string name, string[] packages)
    {
        if (s_clients.FirstOrDefault(client => new Command(client, "--version").Succeeds) is not string client)
            return;
        Command command = Installation(client, name, packages);
        Console.Error.WriteLine($"Installing {name}: {command}");
        if (command.Try() is { ExitCode: not 0 } failure)
            Console.Error.WriteLine(failure.Log);
    }

    public static string Advice(string name, string[] packages) => Installation(s_clients[0], name, packages).ToString();

    public static string Prefix(string name) => At($"artifacts/conda/{name}");

    // Compiling all of a Python's modules would take longer than their use.
    private static Command Installation(string client, string name, string[] packages) => new(client,
    [
        "create", "--yes", "--quiet", "--prefix", Prefix(name), "--override-channels", "--channel", "conda-forge",
        .. client == "micromamba" ? ["--no-pyc"] : Array.Empty<string>(), .. packages,
    ]);
}
