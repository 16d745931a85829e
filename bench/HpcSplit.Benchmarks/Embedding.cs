using System.Globalization;
using System.Text.RegularExpressions;
using HpcSplit.Fields;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>embedding: a stage in each program of examples/embedding, in units of a stage of the same problem in this process.</summary>
internal static class Embedding
{
    private const int Rounds = 7;
    private const double Seconds = 0.2;

    public static void Run(string[] _)
    {
        Environment.SetEnvironmentVariable("PYTHONPATH", Path.GetFullPath("artifacts/native/python"));
        string[][] hosts =
        [
            ["dotnet", "artifacts/examples/csharp/Oscillator.dll"],
            [Path.GetFullPath("artifacts/examples/c/oscillator")],
            [File.ReadAllText("artifacts/examples/python"), "examples/embedding/python/oscillator.py"],
        ];

        Header("grid", "engine's stage", "C#, default JIT", "C", "Python");
        foreach ((int rank, int points, int steps) in new[] { (1, 512, 650), (3, 64, 8) })
        {
            string shape = string.Join('x', Enumerable.Repeat(points, rank));
            Grid grid = Grid(shape);
            Complex[] psi = Gaussian(grid);
            var trap = new Hamiltonian(grid, Field.OfPoint(r => r.ToArray().Sum(x => x * x) / 2));

            // In turns, so that a slow spell of the machine falls on all alike.
            double[] best = [.. Enumerable.Repeat(double.PositiveInfinity, 1 + hosts.Length)];
            for (int round = 0; round < Rounds; round++)
            {
                using var propagator = new Propagator(trap, Scheme.Rkn4, 0.001);
                best[0] = Math.Min(best[0], Best(() => propagator.Advance(psi, steps), Seconds) / (steps * Scheme.Rkn4.Stages));
                foreach ((int index, string[] host) in hosts.Index())
                {
                    string output = Peers.Output(host[0], [.. host[1..], $"{rank}", $"{points}", $"{steps}"]);
                    double nanoseconds = double.Parse(Regex.Match(output, @"([\d.]+) ns for each stage").Groups[1].Value, CultureInfo.InvariantCulture);
                    best[1 + index] = Math.Min(best[1 + index], 1e-9 * nanoseconds);
                }
            }
            Row([shape, Time(best[0]), .. best[1..].Select(stage => $"{stage / best[0]:F2}")]);
        }
    }
}
