using BenchmarkDotNet.Running;
using HpcSplit.Benchmarks;

// The verbs measure ratios within one run. Anything else goes to BenchmarkDotNet, such as --filter '*Stage*'.
Dictionary<string, Action<string[]>> verbs = new()
{
    ["compare"] = Comparison.Run,
    ["audit"] = AuditCost.Run,
    ["terms"] = TermCosts.Run,
    ["precision"] = Precisions.Run,
    ["costs"] = Costs.Run,
    ["schemes"] = LongRuns.Run,
    ["released"] = Release.Run,
    ["accuracy"] = TimeToAccuracy.Run,
    ["answers"] = Answers.Run,
    ["memory"] = WholeRuns.Memory,
    ["mpi"] = MpiComparison.Run,
    ["embedding"] = Embedding.Run,
    ["calls"] = Calls.Run,
    ["runs"] = WholeRuns.Run,
    ["pictures"] = PictureCost.Run,
    ["sweep"] = SweepBenchmark.Run,
    ["batch"] = BatchGains.Run,
};

if (args.Length > 0 && verbs.TryGetValue(args[0], out Action<string[]>? verb))
    verb(args[1..]);
else
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
