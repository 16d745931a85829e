using BenchmarkDotNet.Attributes;

namespace HpcSplit.Benchmarks;

/// <summary>A stage in single precision, with a drive and with an interaction, against a static one in double.</summary>
[MemoryDiagnoser]
[InProcess]
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "BenchmarkDotNet calls Release.")]
public class CaseBenchmarks
{
    private const int Steps = 16, Stages = 6 * Steps;

    private Propagator _static = null!, _single = null!, _driven = null!, _interacting = null!;
    private Complex[] _psi = [];
    private ComplexSingle[] _singlePsi = [];

    [Params("100", "512", "1200", "4096", "256x256", "64x64x2", "64x64x64")]
    public string Shape { get; set; } = "";

    [GlobalSetup]
    public void Plan()
    {
        Grid grid = Workload.Grid(Shape);
        var well = new Hamiltonian(grid, Workload.Quartic);
        _psi = Workload.Gaussian(grid);
        _singlePsi = Array.ConvertAll(_psi, value => (ComplexSingle)value);
        _static = new Propagator(well, Scheme.Rkn4, Workload.Step);
        _single = new Propagator(well, Scheme.Rkn4, Workload.Step, new() { Precision = Precision.Single });
        _driven = new Propagator(new Hamiltonian(grid, Field.Parse("x^4/20 + sin(t)*x", grid.Rank)), Scheme.Rkn4, Workload.Step);
        _interacting = new Propagator(new Hamiltonian(grid, Workload.Quartic) { Interaction = 1 }, Scheme.Rkn4, Workload.Step);
    }

    [GlobalCleanup]
    public void Release()
    {
        foreach (Propagator propagator in (Propagator[])[_static, _single, _driven, _interacting])
            propagator.Dispose();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Stages)]
    public void StaticStage() => _static.Advance(_psi, Steps);

    [Benchmark(OperationsPerInvoke = Stages)]
    public void SingleStage() => _single.Advance(_singlePsi, Steps);

    [Benchmark(OperationsPerInvoke = Stages)]
    public void DrivenStage() => _driven.Advance(_psi, Steps);

    [Benchmark(OperationsPerInvoke = Stages)]
    public void InteractingStage() => _interacting.Advance(_psi, Steps);
}
