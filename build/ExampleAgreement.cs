using System.Globalization;
using static HpcSplit.Build.Checkout;
using static HpcSplit.Build.Tally;

namespace HpcSplit.Build;

/// <summary>Runs every example file by the command and by a program in each language, and compares the numbers bit for bit.</summary>
internal static class ExampleAgreement
{
    public static void Run(Tally tally)
    {
        // Each prints the series as CSV, and writes the final state as raw complex doubles.
        Dictionary<string, string[]> programs = [];
        using var outside = new Outside();
        bool built = tally.Check("programs that run a problem file", () =>
        {
            CLibrary.Build([CLibrary.Widest]);
            Products.Packages();
            programs["C"] = [Examples.BuildCRun()];
            programs["C#"] = ["dotnet", Examples.BuildCSharpRun(outside)];
            SystemPackages.Require(Prerequisite.NumPy);
            programs["Python"] = [Prerequisite.Python!, At("examples/embedding/python/run.py")];
        });
        foreach (string example in built ? Directory.GetFiles(At("examples"), "*.toml").Order(StringComparer.Ordinal).ToArray() : [])
        {
            string name = Path.GetFileNameWithoutExtension(example), folder = outside.In(name);
            string file = Runnable(example, outside.In($"{name}.toml"));
            var command = new Command(Products.CommandPath, "run", file, "--out", folder, "--no-plots");
            if (!tally.Check($"{name} by the command", () => command.Run()))
                continue;
            foreach ((string language, string[] program) in programs)
                tally.Check($"{name} from {language}", () => Compare(program, file, folder));
        }
    }

    /// <summary>An example for `ground` has no initial state, so a copy of it starts from one of its eigenstates.</summary>
    private static string Runnable(string example, string copy)
    {
        string text = File.ReadAllText(example);
        if (text.Contains("\ninitial", StringComparison.Ordinal))
            return example;
        File.WriteAllText(copy, text.Replace("\n[system]", "\n[time]\nend = 1\n[system]\ninitial = \"state(1)\"", StringComparison.Ordinal));
        return copy;
    }

    private static void Compare(string[] program, string file, string folder)
    {
        string state = Path.Combine(folder, "state.bin");
        File.Delete(state);
        string[] printed = Cells(new Command(program[0], [.. program[1..], file, state]) { Environment = Examples.PythonPath }.Run());
        Expect(printed.SequenceEqual(Cells(File.ReadAllText(Path.Combine(folder, "series.csv")))), "The series differ.");
        Expect(File.ReadAllBytes(state).SequenceEqual(ComplexDoubles(Path.Combine(folder, "final.npy"))), "The final states differ.");
    }

    /// <summary>The cells of a table, with each number in one spelling.</summary>
    private static string[] Cells(string csv) =>
    [
        .. csv.Split([',', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(cell =>
            double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number.ToString(CultureInfo.InvariantCulture) : cell),
    ];

    private static byte[] ComplexDoubles(string npy)
    {
        byte[] bytes = File.ReadAllBytes(npy);
        int start = Array.IndexOf(bytes, (byte)'\n', 10) + 1;
        return bytes.AsSpan(0, start).IndexOf("c8'"u8) < 0
            ? bytes[start..]
            : [.. bytes[start..].Chunk(sizeof(float)).SelectMany(single => BitConverter.GetBytes((double)BitConverter.ToSingle(single)))];
    }
}
