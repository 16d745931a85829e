using BenchmarkDotNet.Attributes;

namespace HpcSplit.Benchmarks;

/// <summary>A stage of one of 64 members with their own traps: in a batch, in either precision, and on a propagator for each.</summary>
[MemoryDiagnoser]
[InProcess]
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "BenchmarkDotNet calls Release.")]
public class BatchBenchmarks
{
    private const int Members = 64, Steps = 16, Stages = 6 * Steps * Members;

    private Propagator[] _propagators = [];
    private Batch _batch = null!, _singleBatch = null!;
    private Complex[] _states = [];
    private ComplexSingle[] _singleStates = [];

    [Params(32, 64, 100, 128, 256)]
    public int Points { get; set; }

    [GlobalSetup]
    public void Plan()
    {
        Hamiltonian[] traps = Workload.Traps(Workload.Grid($"{Points}"), Members);
        _states = Workload.Repeated(Workload.Gaussian(traps[0].Grid), Members);
        _singleStates = Array.ConvertAll(_states, value => (ComplexSingle)value);
        _propagators = Array.ConvertAll(traps, trap => new Propagator(trap, Scheme.Rkn4, Workload.Step));
        _batch = new Batch(traps, Scheme.Rkn4, Workload.Step);
        _singleBatch = new Batch(traps, Scheme.Rkn4, Workload.Step, new() { Precision = Precision.Single });
    }

    [GlobalCleanup]
    public void Release()
    {
        foreach (IDisposable plan in (IDisposable[])[.. _propagators, _batch, _singleBatch])
            plan.Dispose();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Stages)]
    public void OneAtATime()
    {
        for (int member = 0; member < Members; member++)
            _propagators[member].Advance(_states.AsSpan(member * Points, Points), Steps);
    }

    [Benchmark(OperationsPerInvoke = Stages)]
    public void InLanes() => _batch.Advance(_states, Steps);

    [Benchmark(OperationsPerInvoke = Stages)]
    public void InSingleLanes() => _singleBatch.Advance(_singleStates, Steps);
}
