using System.Xml.Linq;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>A temporary folder beyond the reach of the checkout's settings, where our packages can be restored.</summary>
internal sealed class Outside : IDisposable
{
    private readonly Dictionary<string, string?> _environment;

    public Outside()
    {
        // A cache of its own, since the user's would go on serving an older package of the same version. The user's
        // cache stands in as a source for everybody else's packages.
        _environment = new() { ["NUGET_PACKAGES"] = In("cache"), ["Lint"] = null };
        string cache = Build.Command.Dotnet("nuget", "locals", "global-packages", "--list", "--force-english-output").Run().Split(':', 2)[1].Trim();
        new XElement("configuration",
            new XElement("packageSources", new XElement("clear"), Source("ours", At("artifacts/packages")), Source("others", cache)),
            new XElement("packageSourceMapping", new XElement("clear"), Mapping("ours", "HpcSplit*"), Mapping("others", "*"))).Save(In("nuget.config"));

        static XElement Source(string key, string folder) => new("add", new XAttribute("key", key), new XAttribute("value", folder));
        static XElement Mapping(string key, string pattern) => new("packageSource", new XAttribute("key", key), new XElement("package", new XAttribute("pattern", pattern)));
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("hpcsplit ").FullName;

    public string In(string path) => Path.Combine(Folder, path);

    /// <summary>Copies a file or folder of the checkout here, and returns the copy.</summary>
    public string Copy(string path)
    {
        string parent = Path.GetDirectoryName(At(path))!;
        foreach (string source in Sources(path))
        {
            string target = In(Path.GetRelativePath(parent, source));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(source, target, overwrite: true);
        }
        return In(Path.GetFileName(path));
    }

    public Command Command(string program, params string[] arguments) =>
        new(program, arguments) { Folder = Folder, Environment = _environment };

    public string Run(string program, params string[] arguments) => Command(program, arguments).Run();

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
