using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>The licences of what the native command has compiled in: the .NET runtime and our packages.</summary>
internal static class Notices
{
    public const string FileName = "THIRD-PARTY-NOTICES.txt";

    /// <summary>The command must have been restored.</summary>
    public static void WriteTo(string folder)
    {
        JsonNode assets = JsonNode.Parse(File.ReadAllText(At("src/HpcSplit.Cli/obj/project.assets.json")))!;
        string[] caches = [.. assets["packageFolders"]!.AsObject().Select(cache => cache.Key)];
        string[] packages =
        [
            .. assets["libraries"]!.AsObject()
                .Where(library => (string?)library.Value!["type"] == "package")
                .Select(library => caches.Select(cache => Path.Combine(cache, (string)library.Value!["path"]!)).First(Directory.Exists)),
        ];
        string dotnet = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..");
        string list = string.Join('\n', packages.Select(Described).Prepend("The .NET runtime, MIT. © .NET Foundation and contributors"));
        IEnumerable<string> texts = packages.Prepend(dotnet).SelectMany(Directory.GetFiles).Where(IsNotice).Select(File.ReadAllText);
        File.WriteAllText(Path.Combine(folder, FileName), string.Join($"\n\n{new string('=', 80)}\n\n", texts.Distinct().Prepend(list)));
    }

    private static string Described(string package)
    {
        var manifest = XDocument.Load(Directory.GetFiles(package, "*.nuspec").Single());
        string? Entry(string name) => manifest.Descendants().FirstOrDefault(element => element.Name.LocalName == name)?.Value;
        return $"{Entry("id")} {Entry("version")}, {Entry("license")} ({Entry("licenseUrl")}). {Entry("copyright") ?? Entry("authors")}";
    }

    private static bool IsNotice(string file)
    {
        string name = Path.GetFileName(file);
        return name.StartsWith("license", StringComparison.OrdinalIgnoreCase) || name.StartsWith("third", StringComparison.OrdinalIgnoreCase);
    }
}
