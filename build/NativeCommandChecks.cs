using System.Text.Json.Nodes;
using static HpcSplit.Build.Checkout;
using static HpcSplit.Build.Tally;

namespace HpcSplit.Build;

/// <summary>Holds the command that is compiled ahead of time against the one on .NET, which the unit tests cover.</summary>
internal static class NativeCommandChecks
{
    private const string Results = "artifacts/test-results/aot";

    private static readonly string s_quartic = At("examples/quartic.toml");
    private static readonly string[] s_plane = [At("examples/henon-heiles-2d.toml"), "--set", "time.end=2"];

    /// <summary>Every verb, and every library that one of them reaches. The later ones read the folders of earlier ones.</summary>
    private static readonly string[][] s_commands =
    [
        ["run", s_quartic, "--out", "line", "--set", "time.end=20", "--set", "time.steps=400", "--set", "output.snapshots=4"],
        ["run", .. s_plane, "--out", "plane"],
        ["run", At("examples/two-levels.toml"), "--out", "levels"],
        ["run", At("examples/spectrum.toml"), "--out", "spectrum"],
        ["run", At("examples/tolerance.toml"), "--out", "tolerance", "--no-plots"],
        ["run", At("examples/driven.toml"), "--out", "fftw", "--no-plots", "--backend", "fftw", "--planning-limit", "0"],
        ["run", At("examples/driven.toml"), "--out", "fftw", "--no-plots", "--resume"],
        ["ground", At("examples/eigenstates.toml"), "--states", "3", "--out", "ground"],
        ["check", At("examples/driven.toml")],
        ["stability", s_quartic],
        ["study", s_quartic, "--out", "study", "--set", "time.end=5", "--set", "time.steps=100"],
        ["run", At("examples/transmission.toml"), "--out", "sweep"],
        ["run", At("examples/bragg.toml"), "--out", "sequence"],
        ["design", "--stages", "3", "--order", "4"],
        ["plot", "line", "--animate"],
        ["export", "line"],
        ["export", "levels"],

        // Both read the same export, since it holds times and so has a checksum of its own.
        ["run", s_quartic, "--out", "again", "--no-plots", "--set", "time.end=1", "--set", "time.steps=20",
            "--set", "system.initial={ file = '../native/line/run.h5', name = 'snapshots', index = 1 }"],
        FromArchive("many.npz", "fortran"),
        FromArchive("earliest.h5", "gzip"),
        FromArchive("latest.h5", "filled"),
        FromArchive("netcdf.nc", "yx"),
        ["init"],
        ["schemes"],
        ["su2", "--scheme", "sc4r"],
    ];

    public static void Run(Tally tally)
    {
        if (!tally.Check("command", Products.Command) || !tally.Check("native command", () => NativeCommand.Build([CLibrary.Widest])))
            return;
        Fresh($"{Results}/native");
        Fresh($"{Results}/managed");
        foreach (string[] words in s_commands)
            tally.Check($"native {words[0]} {Path.GetFileName(words.ElementAtOrDefault(1))}", () => SameReport(words));
        tally.Check("native command writes the same files", SameFiles);
        tally.Check("native command prints tables, help and errors", SameText);
        tally.Check("native command says why no build runs", () =>
        {
            Command command = Native("schemes");
            command.Environment["HPCSPLIT_LEVEL"] = "none";
            Outcome refused = command.Try();
            Expect(refused.ExitCode == 1 && refused.Error.Contains(CLibrary.Widest, StringComparison.Ordinal), refused.Log);
        });
        if (!OperatingSystem.IsLinux())
            return;
        tally.Check("native command stops at a signal", StopsAtSignal);
        tally.Check("native command runs on two ranks", RunsOnRanks);
    }

    private static string[] FromArchive(string file, string name) =>
    [
        "run", s_quartic, "--out", $"from-{file}", "--no-plots", "--set", "time.end=1", "--set", "time.steps=20",
        "--set", "grid.points=[6, 6]", "--set", "grid.min=-3", "--set", "grid.max=3", "--set", "time.scheme=rkn4",
        "--set", $"system.potential={{ file = '{At($"tests/HpcSplit.Runs.Tests/Inputs/Archives/{file}")}', name = '{name}' }}",
    ];

    private static Command Native(params string[] words) => new(NativeCommand.Launcher, words) { Folder = At($"{Results}/native") };

    private static Command Managed(params string[] words) => new(Products.CommandPath, words) { Folder = At($"{Results}/managed") };

    private static void SameReport(string[] words)
    {
        string ours = Timeless(Native([.. words, "--json", "--quiet"]));
        string theirs = Timeless(Managed([.. words, "--json", "--quiet"]));
        Expect(ours == theirs, $"It printed\n{ours}\nin place of\n{theirs}");

        static string Timeless(Command command)
        {
            Outcome outcome = command.Try();
            Expect(outcome.ExitCode == 0, outcome.Log);
            return (outcome.Error + WithoutTimes(JsonNode.Parse(outcome.Output)))
                .Replace(command.Folder, "", StringComparison.Ordinal);
        }
    }

    private static JsonNode? WithoutTimes(JsonNode? node)
    {
        if (node is JsonObject members)
        {
            foreach (string key in members.Select(member => member.Key)
                .Where(key => key.Contains("second", StringComparison.Ordinal)).ToArray())
                members.Remove(key);
        }
        foreach (JsonNode? child in (node as JsonObject)?.Select(member => member.Value) ?? (node as JsonArray)?.AsEnumerable() ?? [])
            WithoutTimes(child);
        return node;
    }

    private static void SameFiles()
    {
        string managed = At($"{Results}/managed");
        foreach (string theirs in Sources(managed))
        {
            string name = Path.GetRelativePath(managed, theirs);
            string ours = At($"{Results}/native/{name}");
            Expect(File.Exists(ours), $"{name} is missing.");

            // The others hold times.
            bool exact = Path.GetExtension(name) is ".npy" or ".csv" or ".png" or ".gif"
                && !name.StartsWith("study", StringComparison.Ordinal);
            Expect(!exact || File.ReadAllBytes(ours).SequenceEqual(File.ReadAllBytes(theirs)), $"{name} differs.");
        }
        SystemPackages.Require(Prerequisite.NumPy);
        const string SameHdf5 = """
            import glob, h5py, numpy
            names = glob.glob('*/run.h5', root_dir='managed', recursive=True)
            assert len(names) == 2, names
            for name in names:
                ours, theirs = h5py.File('native/' + name), h5py.File('managed/' + name)
                for key in set(theirs.attrs) - {'summary'}:
                    assert numpy.array_equal(ours.attrs[key], theirs.attrs[key]), key
                def compare(key, item):
                    assert isinstance(item, h5py.Group) or numpy.array_equal(ours[key], item), key
                theirs.visititems(compare)
            """;
        new Command(Prerequisite.Python!, "-c", SameHdf5) { Folder = At(Results) }.Run();
    }

    private static void SameText()
    {
        string[][] commands = [["schemes"], ["--version"], ["--help"], ["run", "--help"], ["run", "missing.toml"], ["design", "--stages"]];
        foreach (string[] words in commands)
        {
            Outcome ours = Native(words).Try();
            Command managed = Managed(words);
            Outcome theirs = managed.Try();
            Expect(ours == theirs, $"`{managed}` printed\n{theirs.Log}\nand the native command\n{ours.Log}");
        }
    }

    private static void StopsAtSignal()
    {
        const string Script = """
            "$0" run "$1" --out stopped --no-plots --set time.end=8e6 --set time.steps=1e9 &
            until [ -s stopped/series.csv ] || ! kill -0 $!; do sleep 0.05; done
            kill -TERM $!
            wait $!
            """;
        Outcome outcome = new Command("sh", "-c", Script, NativeCommand.Launcher, s_quartic) { Folder = At($"{Results}/native") }.Try();
        bool saved = Directory.GetFileSystemEntries(At($"{Results}/native/stopped"), "checkpoint*").Length > 0;
        Expect(outcome.ExitCode == 130 && saved,
            $"It exited with {outcome.ExitCode}, {(saved ? "with" : "without")} a checkpoint:\n{outcome.Log}");
    }

    private static void RunsOnRanks()
    {
        SystemPackages.Require(Prerequisite.Mpi);
        string[] run = ["run", .. s_plane, "--mpi", "--no-plots", "--out", "ranks"];
        byte[] Final(string program, string side)
        {
            new Command("mpirun", ["-n", "2", program, .. run])
            {
                Folder = At($"{Results}/{side}"),
                Environment =
                {
                    ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
                    ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
                    ["OMPI_MCA_rmaps_base_oversubscribe"] = "1",
                    ["XDG_CACHE_HOME"] = At($"{Results}/cache"),
                },
            }.Run();
            return File.ReadAllBytes(At($"{Results}/{side}/ranks/final.npy"));
        }
        Expect(Final(NativeCommand.Launcher, "native").SequenceEqual(Final(Products.CommandPath, "managed")), "The final states differ.");
    }
}
