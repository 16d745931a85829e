using System.Globalization;
using HpcSplit.Analysis;
using HpcSplit.Fields;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>accuracy: the time to a state error of 1e-8 on Pöschl–Teller at t = 100, beside XMDS2 at its cheapest setting that gets there.</summary>
internal static class TimeToAccuracy
{
    private const double Duration = 100, Target = 1e-8;

    public static void Run(string[] _)
    {
        PaperProblem problem = PaperProblem.PoschlTeller;
        Complex[] exact = ReferenceState.Of(problem.Hamiltonian, problem.NewInitial(), Duration, 0, new AnalysisOptions()).State;
        double Error(Complex[] psi) => ReferenceState.Distance(problem.Hamiltonian.Grid, psi, exact);

        Console.WriteLine($"The whole process is {Path.GetRelativePath(".", Peers.QuickestCommand)}.\n");
        Header("solver", "setting", "state error", "in the library, with planning", "whole process");
        foreach (string name in (string[])["rkn4", "rkn6", "sc5r-rkn", "omf6", "omf6v", "hpc6"])
        {
            Complex[] Solve(long steps)
            {
                Complex[] psi = problem.NewInitial();
                using var propagator = new Propagator(problem.Hamiltonian, Scheme.Named(name), Duration / steps);
                propagator.Advance(psi, steps);
                return psi;
            }

            long steps = StepCounts().First(count => Error(Solve(count)) < Target);
            string[] overrides = [$"time.end={Duration}", $"time.scheme={name}", $"time.steps={steps}", "output.samples=1"];
            double process = Enumerable.Range(0, 5)
                .Min(_ => WholeRuns.Command(Peers.QuickestCommand, "poschl-teller", watchMemory: false, overrides).Seconds);
            Row($"HpcSplit {name}", $"{steps} steps", $"{Error(Solve(steps)):0.0e0}", Time(Best(() => Solve(steps), 0.3)), Time(process));
        }

        void Xmds(string algorithm, string key, string[] values)
        {
            // Each setting has to be compiled, so bisect. The last one reaches the target.
            int low = -1, high = values.Length - 1;
            Func<Complex[]> Program(int index) => Compile($"algorithm='{algorithm}' {key}='{values[index]}'");
            while (high - low > 1)
            {
                int middle = (low + high) / 2;
                (low, high) = Error(Program(middle)()) < Target ? (low, middle) : (middle, high);
            }
            Func<Complex[]> solve = Program(high);
            Row($"XMDS2 {algorithm}", $"{key} {values[high]}", $"{Error(solve()):0.0e0}", "", Time(Best(() => solve(), 2)));
        }

        Xmds("RK9", "steps", [.. StepCounts().Select(steps => $"{steps}")]);
        Xmds("ARK89", "tolerance", [.. Enumerable.Range(3, 9).Select(digits => $"1e-{digits}")]);
    }

    private static Func<Complex[]> Compile(string method)
    {
        const string Name = "poschl_teller";
        string folder = Directory.CreateDirectory(Path.Combine(Peers.Folder, "xmds")).FullName;
        string script = File.ReadAllText(Path.Combine(Peers.Sources, Name + ".xmds"));
        File.WriteAllText(Path.Combine(folder, Name + ".xmds"), script.Replace("@METHOD@", method, StringComparison.Ordinal));
        Peers.Output("xmds2", [Name + ".xmds"], folder);
        return () =>
        [
            .. Peers.Output(Path.Combine(folder, Name), [], folder).Split('\n').Select(line => line.Split(' ')).Where(words => words is ["psi", _, _])
                .Select(words => new Complex(double.Parse(words[1], CultureInfo.InvariantCulture), double.Parse(words[2], CultureInfo.InvariantCulture))),
        ];
    }

    private static IEnumerable<long> StepCounts() => Enumerable.Range(0, 48).Select(power => (long)(500 * Math.Pow(1.1, power)));
}
