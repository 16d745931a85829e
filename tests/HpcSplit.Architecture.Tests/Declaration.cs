using System.Text.RegularExpressions;

namespace HpcSplit.Architecture.Tests;

/// <summary>A project's folder at its top level. The files beside the project file make a layer without a name.</summary>
internal readonly record struct Layer(string Project, string Folder)
{
    public override string ToString() => $"{Project}/{Folder}";
}

/// <summary>A type that is not nested, and where its source lies. An assembly does not record that for a type without code.</summary>
internal sealed partial record Declaration(Layer Layer, string Namespace, string Name, bool IsPublic)
{
    public static string Repository { get; } = FindRepository();

    public string FullName => $"{Namespace}.{Name}";

    /// <summary>All those of a project, which is given by its folder in the repository.</summary>
    public static IEnumerable<Declaration> In(string project)
    {
        string root = Path.Combine(Repository, project);
        foreach (string file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string[] path = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar);
            if (path[0] is "bin" or "obj")
                continue;
            var layer = new Layer(Path.GetFileName(project), path.Length > 1 ? path[0] : "");
            string text = File.ReadAllText(file);
            string space = NamespaceLine().Match(text).Groups[1].Value;
            foreach (Match type in TypeLine().Matches(text))
                yield return new(layer, space, type.Groups["name"].Value, type.Value.StartsWith("public", StringComparison.Ordinal));
        }
    }

    private static string FindRepository()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "HpcSplit.sln")))
            folder = Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("The tests run inside the repository.");
        return folder;
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(
        @"^(public|internal) ([a-z]+ )*((class|struct|enum|interface|record) (?<name>[A-Z]\w*)|delegate .*? (?<name>[A-Z]\w*)(<[\w, ]+>)?\()",
        RegexOptions.Multiline)]
    private static partial Regex TypeLine();
}
