namespace HpcSplit.Runs.Tests;

public sealed class MemoryTests
{
    [Theory]
    [InlineData("grid.points=262144")]
    [InlineData("grid.points=100003")]
    [InlineData("grid.points=262144", "grid.boundary=wall")]
    [InlineData("grid.points=262144", "system.kinetic=px^4", "observables.p=px")]
    [InlineData("grid.points=[512, 512]", "system.potential=x*y*sin(t) + cos(x + y)", "observables.p=px*py")]
    [InlineData("grid.points=[512, 512]", "system.rotation=0.5", "observables.l=x*py - y*px")]
    [InlineData("grid.points=[512, 512]", "system.kinetic=sqrt(1 + px^2 + py^2)")]
    [InlineData("grid.points=[512, 512]", "system.nonlocal=1/(1 + kx^2 + ky^2)")]
    [InlineData("grid.points=[256, 256]", "system.potential=[[\"x\", \"x*y\"], [\"x*y\", 0]]", "system.initial=[1, 0]")]
    [Trait("Tier", "Full")]
    public void TheEstimateCoversWhatAPlanTakes(params string[] overrides)
    {
        Problem problem = Lab.Parse(Lab.Trap, overrides);
        PropagatorOptions options = problem.Configure(new PropagatorOptions { Threads = 2 });
        using var propagator = new Propagator(problem.Hamiltonian, problem.Scheme, 1e-9, options);
        Complex[] psi = problem.NewInitial();
        propagator.Advance(psi, 1);
        propagator.Measure(psi);
        Assert.InRange(Propagator.EstimateBytes(problem.Hamiltonian, problem.Scheme, options) / (double)propagator.NativeBytes, 1, 3);
    }

    [Fact]
    public void OnlyTheDefaultTableBudgetShrinksToFit()
    {
        const long Room = 100 << 20;
        static double Bytes(PropagatorOptions options) => MemoryLimit.Available - Room + options.TableBudget;
        Assert.InRange(MemoryLimit.Fit(new PropagatorOptions(), Bytes).TableBudget, Room / 2, Room);
        Assert.Equal(1 << 30, MemoryLimit.Fit(new PropagatorOptions { TableBudget = 1 << 30 }, Bytes).TableBudget);
    }
}
