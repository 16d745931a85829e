using System.IO.Compression;
using System.Runtime.InteropServices;
using static HpcSplit.Build.Checkout;
using static HpcSplit.Build.Tally;

namespace HpcSplit.Build;

/// <summary>The release that today's products must stay compatible with.</summary>
internal static class Release
{
    private const string Commit = "f8d8076";

    private static string Assemblies => At("tests/Released/assemblies");

    /// <summary>Compares the packages, which must have been made, with the reference assemblies of the release.</summary>
    public static void CheckPackages(Tally tally)
    {
        string candidate = Fresh("artifacts/api-compat");
        tally.Check("packages are binary compatible with the release", () =>
        {
            foreach (string released in Directory.GetFiles(Assemblies, "*.dll"))
                Unpack(Path.GetFileNameWithoutExtension(released), candidate);
            Compare(candidate).Run();
        });
        tally.Check("a renamed member is seen as a break", () =>
        {
            Rename(Path.Combine(candidate, "HpcSplit.dll"), "Advance\0"u8, "Proceed\0"u8);
            Outcome outcome = Compare(candidate).Try();
            bool seen = outcome.ExitCode != 0 && outcome.Log.Contains("Propagator.Advance", StringComparison.Ordinal);
            Expect(seen, $"ApiCompat missed it:\n{outcome.Log}");
        });
    }

    /// <summary>Builds the release for `bench released`, unless HPCSPLIT_RELEASED names a built checkout of it.</summary>
    public static void Build()
    {
        const string Folder = "artifacts/released";
        if (Environment.GetEnvironmentVariable("HPCSPLIT_RELEASED") is not null || File.Exists(Executable($"{Folder}/artifacts/bin/hpcsplit")))
            return;
        if (!new Command("git", "cat-file", "-e", $"{Commit}^{{commit}}").Succeeds)
        {
            throw new BuildException($"The release is built from commit {Commit}, which this checkout lacks. "
                + "Run `git fetch --unshallow`, or set HPCSPLIT_RELEASED to a built checkout of it.");
        }
        Console.Error.WriteLine("Building the release...");
        string root = Fresh(Folder);
        string archive = Path.Combine(root, "sources.zip");
        new Command("git", "archive", "--output", archive, Commit).Run();
        ZipFile.ExtractToDirectory(archive, root);
        string driver = Path.Combine(root, "artifacts/build");
        Command.Dotnet("build", Path.Combine(root, "build"), "--output", driver, "--verbosity", "quiet").Run();
        Command.Dotnet(Path.Combine(driver, "HpcSplit.Build.dll"), "build").Run();
    }

    private static void Unpack(string library, string folder)
    {
        using ZipArchive package = ZipFile.OpenRead(At($"artifacts/packages/{library}.{ProductVersion}.nupkg"));
        string path = $"lib/net10.0/{library}.dll";
        ZipArchiveEntry assembly = package.GetEntry(path) ?? throw new BuildException($"The package {library} has no {path}.");
        assembly.ExtractToFile(Path.Combine(folder, assembly.Name));
    }

    private static Command Compare(string candidate) => new("dotnet", "msbuild", "build/ApiCompat/compare.proj", "-t:Compare", "-v:quiet")
    {
        // MSBuild reads these as properties. On its command line, a comma in a path would need escaping.
        Environment = { ["Released"] = Assemblies, ["Candidate"] = candidate, ["Framework"] = RuntimeEnvironment.GetRuntimeDirectory() },
    };

    private static void Rename(string assembly, ReadOnlySpan<byte> name, ReadOnlySpan<byte> newName)
    {
        byte[] bytes = File.ReadAllBytes(assembly);
        for (int place = bytes.AsSpan().IndexOf(name); place >= 0; place = bytes.AsSpan().IndexOf(name))
            newName.CopyTo(bytes.AsSpan(place));
        File.WriteAllBytes(assembly, bytes);
    }
}
