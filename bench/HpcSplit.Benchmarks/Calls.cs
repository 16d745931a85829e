using System.Diagnostics;
using System.Runtime.InteropServices;
using HpcSplit.Runs;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>
/// calls: a whole run of a problem's text from C# and from C, with its reading, planning, samples and audit, in units of as many
/// steps of a propagator that is already planned.
/// </summary>
internal static partial class Calls
{
    private const string Library = "hpcsplit-loader";

    public static void Run(string[] arguments)
    {
        int rounds = int.Parse(Option([.. arguments], "--rounds", "5"), null);
        string file = OperatingSystem.IsWindows() ? "hpcsplit.dll" : OperatingSystem.IsMacOS() ? "libhpcsplit.dylib" : "libhpcsplit.so";
        nint loader = NativeLibrary.Load(Path.GetFullPath($"artifacts/native/lib/{file}"));
        NativeLibrary.SetDllImportResolver(typeof(Calls).Assembly, (name, _, _) => name == Library ? loader : 0);

        string trivial = Problem("64", steps: 1, samples: 1);

        // The first call compiles the code.
        FromCSharp(trivial);
        Header("call", "C#", "C");
        Row("one step on 64 points", Time(Best(() => FromCSharp(trivial), 0.5)), Time(Best(() => FromC(trivial), 0.5)));
        Console.WriteLine();

        Header("grid", "steps", "samples", "C#", "C");
        foreach ((string shape, int steps, int samples) in new[] { ("512", 10_000, 100), ("64x64", 2000, 100), ("32x32x32", 500, 10) })
        {
            string text = Problem(shape, steps, samples);
            Simulation problem = Simulation.Parse(text);
            using Propagator propagator = problem.CreatePropagator();
            Complex[] psi = problem.InitialState();

            // In turns, so that a slow spell of the machine falls on all alike.
            Action[] ways = [() => propagator.Advance(psi, steps), () => FromCSharp(text), () => FromC(text)];
            double[][] times = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(ways, Seconds))];
            string Ratio(int way) => $"{Turns.MedianRatio(times.Select(round => (round[way], round[0]))):F3}";
            Row(shape, $"{steps}", $"{samples}", Ratio(1), Ratio(2));
        }
    }

    private static string Problem(string shape, int steps, int samples)
    {
        string radius = string.Join(" + ", "xyz"[..shape.Split('x').Length].Select(axis => $"{axis}^2"));
        return $"""
            grid.points = [{shape.Replace('x', ',')}]
            grid.min = -7
            grid.max = 7
            system.potential = "({radius})/2 + ({radius})^2/100"
            system.initial = "exp(x/2 - ({radius})/2)"
            time.end = "{steps}/1000"
            time.steps = {steps}
            output.samples = {samples}
            """;
    }

    private static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static void FromCSharp(string text) => Simulation.Parse(text).Run(new() { Engine = new() { Threads = 1 } });

    private static void FromC(string text)
    {
        if (Create(out nint description, text) != 0 || Call(out nint result, "run", description, "{ threads = 1 }", 0, 0) != 0
            || DestroyResult(result) != 0 || DestroyDescription(description) != 0)
            throw new InvalidOperationException(Marshal.PtrToStringUTF8(LastError()));
    }

    [LibraryImport(Library, EntryPoint = "hpcsplit_description_create", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Create(out nint description, string text);

    [LibraryImport(Library, EntryPoint = "hpcsplit_call", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Call(out nint result, string verb, nint description, string options, nint progress, nint context);

    [LibraryImport(Library, EntryPoint = "hpcsplit_result_destroy")]
    private static partial int DestroyResult(nint result);

    [LibraryImport(Library, EntryPoint = "hpcsplit_description_destroy")]
    private static partial int DestroyDescription(nint description);

    [LibraryImport(Library, EntryPoint = "hpcsplit_last_error")]
    private static partial nint LastError();
}
