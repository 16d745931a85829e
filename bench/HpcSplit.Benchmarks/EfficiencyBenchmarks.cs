using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using HpcSplit.Analysis;
using Perfolizer.Horology;

namespace HpcSplit.Benchmarks;

/// <summary>The paper's problems to t = 100 at equal budgets of FFT pairs, with the count and the errors beside the time.</summary>
[Config(typeof(Config))]
[SuppressMessage("Design", "CA1001", Justification = "The global cleanup disposes the propagator.")]
public class EfficiencyBenchmarks
{
    private const double End = PaperExperiments.ShortEnd;

    private static readonly ConcurrentDictionary<string, Complex[]> ExactStates = [];

    // The cases run in this process, so the columns can read what the timed runs themselves did.
    private static readonly ConcurrentDictionary<(object Problem, object Scheme, object Budget), Outcome> Outcomes = [];

    private Propagator _propagator = null!;
    private Complex[] _initial = [], _psi = [];
    private long _steps, _counted;

    [Params("quartic", "poschl-teller")]
    public string Problem { get; set; } = "";

    [Params("strang", "yoshida4", "sc3r", "processed(sc3r)", "sc4r", "rkn4", "rkn6", "sc5r-rkn", "sc6r-rkn", "sc6r",
        "omf6", "omf6v", "pmlf6", "hpc6", "hpc7c")]
    public string Scheme { get; set; } = "";

    [Params(8000, 16000, 32000)]
    public int Budget { get; set; }

    [GlobalSetup]
    public void Plan()
    {
        PaperProblem problem = Problem == "quartic" ? PaperProblem.Quartic : PaperProblem.PoschlTeller;
        Scheme scheme = HpcSplit.Scheme.Named(Scheme);
        _steps = Budget / scheme.Stages;
        _propagator = new Propagator(problem.Hamiltonian, scheme, End / _steps);

        // A processor's two ways come out of the budget.
        _steps = (Budget - 2 * _propagator.ProcessorPairs) / scheme.Stages;
        _propagator.SetStep(End / _steps);
        (_initial, _psi) = (problem.NewInitial(), problem.NewInitial());
    }

    [Benchmark]
    public void Integrate()
    {
        _initial.CopyTo(_psi, 0);
        long before = _propagator.FftPairs;
        _propagator.Advance(_psi, _steps);
        _counted = _propagator.FftPairs - before;
    }

    [GlobalCleanup]
    public void Judge()
    {
        using Propagator propagator = _propagator;
        Complex[] exact = ExactStates.GetOrAdd(Problem, _ => ReferenceState.Of(propagator.Hamiltonian, _initial, End, Budget, new()).State);
        ErrorHistory history = ErrorHistory.Record(propagator, [.. _initial], _steps, samples: _steps, new());
        Outcomes[(Problem, Scheme, Budget)] =
            new(_counted, ReferenceState.Distance(propagator.Hamiltonian.Grid, _psi, exact), history.EnergyErrors[0], history.DivergedAt is not null);
    }

    private sealed record Outcome(long FftPairs, double StateError, double EnergyError, bool Diverged)
    {
        public string Show(double error) => Diverged ? "diverged" : error.ToString("0.00e0", CultureInfo.InvariantCulture);
    }

    private sealed class Config : ManualConfig
    {
        public Config()
        {
            AddJob(Job.ShortRun.WithToolchain(InProcessNoEmitToolchain.Instance).WithWarmupCount(1).WithIterationTime(TimeInterval.FromMilliseconds(150)).AsDefault());
            AddColumn(
                new OutcomeColumn("FFT pairs", "Transforms that the propagator counted in the last timed run", outcome => $"{outcome.FftPairs}"),
                new OutcomeColumn("State error", "L² distance of that run's final state from the exact one", outcome => outcome.Show(outcome.StateError)),
                new OutcomeColumn("Energy error", "The largest change in energy over all steps", outcome => outcome.Show(outcome.EnergyError)));

            // The confidence interval's name would be taken for an error of the scheme.
            HideColumns(Column.Error);
        }
    }

    private sealed class OutcomeColumn(string name, string legend, Func<Outcome, string> show) : IColumn
    {
        public string Id => name;

        public string ColumnName => name;

        public string Legend => legend;

        public bool AlwaysShow => true;

        public ColumnCategory Category => ColumnCategory.Custom;

        public int PriorityInCategory => 0;

        public bool IsNumeric => true;

        public UnitType UnitType => UnitType.Dimensionless;

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
            Outcomes.TryGetValue((benchmarkCase.Parameters[nameof(Problem)], benchmarkCase.Parameters[nameof(Scheme)], benchmarkCase.Parameters[nameof(Budget)]), out Outcome? outcome)
                ? show(outcome) : "-";

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

        public bool IsAvailable(Summary summary) => true;

        public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;
    }
}
