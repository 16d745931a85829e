using System.Text.Json.Nodes;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>The public types and their XML comments as web pages, made by docfx.</summary>
internal static class Reference
{
    private const string DocfxVersion = "2.81.0";

    /// <summary>Without this, every page starts with the members of System.Object.</summary>
    private const string Filter = """
        apiRules:
        - exclude:
            uidRegex: ^System\.(Object|ValueType|Exception)$
            type: Type
        """;

    /// <summary>Returns the first page.</summary>
    public static string Build()
    {
        Products.Command();
        string docfx = Executable($"artifacts/docfx/{DocfxVersion}/docfx");
        if (!File.Exists(docfx))
            Command.Dotnet("tool", "install", "docfx", "--version", DocfxVersion, "--tool-path", Path.GetDirectoryName(docfx)!).Run();

        string work = Fresh("artifacts/docfx/work");
        File.Copy(At("src/package-readme.md"), Path.Combine(work, "index.md"));
        File.WriteAllText(Path.Combine(work, "toc.yml"), "- name: HpcSplit\n  href: index.md\n- name: Types\n  href: api/\n");
        File.WriteAllText(Path.Combine(work, "filter.yml"), Filter);
        File.WriteAllText(Path.Combine(work, "docfx.json"), Settings());
        string site = Fresh("artifacts/reference");
        new Command(docfx, Path.Combine(work, "docfx.json"), "--output", site, "--warningsAsErrors").Run();
        return Path.Combine(site, "index.html");
    }

    /// <summary>
    /// The libraries are those that keep a record of their public API. Reading their assemblies spares docfx a build, and
    /// the template statictoc is the one that needs no web server.
    /// </summary>
    private static string Settings()
    {
        IEnumerable<JsonNode> libraries = Directory.GetDirectories(At("src"))
            .Where(project => File.Exists(Path.Combine(project, "PublicAPI.Shipped.txt")))
            .Select(project => (JsonNode)$"{Path.GetFileName(project)}.dll");
        return $$"""
            {
              "metadata": [{
                "src": [{ "src": "../../bin", "files": {{new JsonArray([.. libraries]).ToJsonString()}} }],
                "dest": "api",
                "filter": "filter.yml",
                "disableGitFeatures": true
              }],
              "build": {
                "content": [{ "files": ["index.md", "toc.yml", "api/*.yml"] }],
                "template": ["statictoc"],
                "globalMetadata": { "_appTitle": "HpcSplit {{ProductVersion}}", "_disableContribution": true }
              }
            }
            """;
    }
}
