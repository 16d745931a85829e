namespace HpcSplit.Runs.Tests.Inputs;

/// <summary>The keys for units, boundaries, numbers of particles and the terms beyond the potential.</summary>
public class EquationKeyTests
{
    private static readonly string[] TwoLevels = ["system.potential=[['x^2', 0], [0, 'x']]", "system.initial=['exp(-x^2)', 'x']"];

    [Theory]
    [InlineData("grid.boundary=hard", "grid.boundary", "\"wall\"")]
    [InlineData("grid.boundary=['wall', 'wall']", "grid.boundary", "2 values")]
    [InlineData("system.units=cgs", "system.units", "\"atomic\"")]
    [InlineData("system.units=si; system.hbar=2", "system.hbar", "only one")]
    [InlineData("system.hbar=0", "system.hbar", "above 0")]
    [InlineData("system.hbar=2*hbar", "system.hbar", "depends on itself")]
    [InlineData("system.potential=x*eV", "system.potential", "system.units")]
    [InlineData("system.interaction=[[1, 2], [2, 1]]", "system.interaction", "[[V1, 0], [0, V2]]")]
    [InlineData("system.interaction=1 + i*x", "system.interaction", "not real")]
    [InlineData("system.interaction=1/0", "system.interaction", "finite")]
    [InlineData("system.nonlinear=n - 0.1i*n^2", "system.nonlinear", "not real")]
    [InlineData("system.nonlinear=n2", "system.nonlinear", "n1 to n1")]
    [InlineData("system.nonlinear.file=u.npy", "system.nonlinear", "a formula in the density")]
    [InlineData("system.gain=i", "system.gain", "not real")]
    [InlineData("system.absorber=[0, 1]", "system.absorber", "2 values, but the potential has 1 level")]
    [InlineData("system.particles=-1", "system.particles", "not negative")]
    [InlineData("system.particles=0", "system.particles", "above 0")]
    [InlineData("system.particles=2; system.normalize=false", "system.particles", "only one")]
    [InlineData("system.kinetic=px^2 - i*px^4", "system.kinetic", "must be real")]
    [InlineData("system.kinetic=sqrt(1 - px^2)", "system.kinetic", "at px = 1.5708, which is not real")]
    [InlineData("system.kinetic=x*px^2", "system.kinetic", "the coordinate 'x'")]
    [InlineData("system.kinetic=px^2; system.mass=2", "system.kinetic", "only one")]
    [InlineData("system.nonlocal=1/kx^2", "system.nonlocal", "where(kx == 0, 0, …)")]
    [InlineData("system.nonlocal=i*kx", "system.nonlocal", "at kx = 1.5708, which is not real")]
    [InlineData("system.rotation=1", "system.rotation", "one axis")]
    [InlineData("grid.points=[8, 8]; system.kinetic=px^2; system.magnetic_field=1", "system.magnetic_field", "Give a mass")]
    [InlineData("system.exchange=anyons", "system.exchange", "\"fermions\"")]
    [InlineData("system.exchange=bosons", "system.exchange", "2, 4 or 6")]
    [InlineData("observables.a=x*px", "observables.a", "does not commute")]
    public void BadInputIsRefusedAtItsKey(string overrides, string key, string cause) =>
        Desk.Refused(() => Desk.Parse(overrides.Split("; ")), $"{key}: ", cause);

    [Theory]
    [InlineData("system.interaction=[[1, 2], [3, 1]]", "g(1, 2) is 2 and g(2, 1) is 3")]
    [InlineData("system.interaction=[[1, 'sin(pi*t)'], [0, 1]]", "must be symmetric")]
    [InlineData("system.interaction=[1, 2]", "square matrix")]
    [InlineData("system.interaction=[[1, 2], [2]]", "square matrix")]
    [InlineData("system.interaction=[[1]]", "1 row, but the potential has 2 levels")]
    [InlineData("system.interaction=[]", "0 rows")]
    [InlineData("system.nonlinear=['n1']", "1 value, but the potential has 2 levels")]
    [InlineData("system.particles=[1, 2, 3]", "3 values")]
    public void AListMustFitTheLevels(string assignment, string cause) =>
        Desk.Refused(() => Desk.Parse([.. TwoLevels, assignment]), $"{assignment.Split('=')[0]}: ", cause);

    [Theory]
    [InlineData("system.gain=x", "negative")]
    [InlineData("system.interaction=1/x", "infinite")]
    [InlineData("system.nonlinear=log(n - n)*n1", "nonlinear")]
    [InlineData("system.kinetic=1/px^2", "infinite")]
    [InlineData("system.kinetic=px^3; grid.boundary=wall", "even")]
    [InlineData("system.rotation=1; grid.points=[8, 8]; grid.boundary=wall", "periodic")]
    public void WhatTheEngineRefusesIsBlamedOnItsKey(string overrides, string cause)
    {
        using var bench = new RunBench();
        Desk.Refused(() => bench.Run("run", bench.Load(overrides.Split("; "))), $"{overrides.Split('=')[0]}: ", cause);
    }

    [Fact]
    public void ParticlesScaleTheWholeStateOrEachLevel()
    {
        static double[] Numbers(params string[] overrides)
        {
            Problem problem = Desk.Parse([.. TwoLevels, .. overrides]);
            return [.. problem.NewInitial().Chunk(8).Select(level => level.Sum(psi => psi.Magnitude * psi.Magnitude) / 2)];
        }
        Assert.Equal(1e5, Numbers("system.particles=1e5").Sum(), 1e-10);
        Assert.Equal([3.0, 0.5], Numbers("system.particles=[3, '1/2']"), (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Equal(0, Numbers("system.particles=[3, 0]")[1]);
        Desk.Refused(() => Numbers("system.particles=[3, 1]", "system.initial=['x', 0]"), "system.initial", "Level 2 is 0");
    }

    [Fact]
    public void HbarAndTheParametersMayUseEachOther()
    {
        Problem problem = Desk.Parse("parameters.omega=3*ħ", "system.hbar=h/(2*pi)", "parameters.h=pi");
        Assert.Equal(0.5, problem.Hamiltonian.Hbar);
        Assert.Equal(1.5, problem.Parameters["omega"]);
        Assert.Equal(0.1, Desk.Parse("parameters.hbar=0.1", "system.hbar=hbar").Hamiltonian.Hbar);
    }

    [Fact]
    public void AParameterWinsOverAConstant()
    {
        Problem problem = Desk.Parse("system.units=atomic", "parameters.nm=2", "parameters.Me=3*me", "parameters.omega=nm*Me");
        Assert.Equal(6, problem.Parameters["omega"]);
        Assert.Empty(problem.Notices);
    }

    [Theory]
    [InlineData("hbar")]
    [InlineData("gain")]
    [InlineData("rotation")]
    [InlineData("particles")]
    [InlineData("boundary")]
    public void AParameterOrObservableNamedLikeANewKeyIsNoError(string name)
    {
        string withParameter = Desk.Edited("omega = 1.5", $"omega = 1.5\n{name} = 2");
        Assert.Contains("Does it belong under", Assert.Single(ProblemFile.Parse(withParameter).Notices));
        Assert.Contains("Does the key belong under", Assert.Single(ProblemFile.Parse($"{Desk.Clean}{name} = 2").Notices));
    }

    [Theory]
    [InlineData("system.units=si", "1 kg")]
    [InlineData("system.units=atomic; parameters.hbar=2; parameters.omega=hbar", "the equation has ħ = 1")]
    [InlineData("parameters.n=2; system.nonlinear=3*n", "not a density")]
    [InlineData("parameters.kx=2; system.nonlocal=exp(-kx^2)", "not the wave vector")]
    public void ALikelySlipGetsANotice(string overrides, string notice) =>
        Assert.Contains(notice, Assert.Single(Desk.Parse(overrides.Split("; ")).Notices));

    [Fact]
    public void AFormulaInMomentaIsCheckedAtHbarTimesTheWavenumbers()
    {
        Assert.Equal(2, Desk.Parse("system.hbar=0.1", "observables.a=sqrt(1 - px^2)").Observables.Count);
        Desk.Refused(() => Desk.Parse("system.hbar=0.5", "observables.a=sqrt(1 - px^2)"), "px = 1.5708");
    }

    [Fact]
    public void ATableServesTheShiftedPointsBetweenWalls()
    {
        using var desk = new Desk();
        desk.Write("v.csv", "x,V\n-1.8,-3.6\n1.8,3.6\n");
        Problem problem = desk.Load("grid.boundary=Dirichlet", "system.potential={ file = 'v.csv', interpolate = true }");
        Assert.Equal(-3.5, Desk.Potential(problem)[0], 1e-14);
    }

    [Fact]
    public void KeysAtTheirDefaultsLeaveTheDescriptionAlone() =>
        Assert.Empty(Desk.Parse("grid.boundary=periodic", "system.hbar=1", "system.interaction=0*x").Differences(Desk.Parse().Description));

    [Theory]
    [InlineData("grid.boundary=neumann")]
    [InlineData("system.units=atomic")]
    [InlineData("system.hbar=2")]
    [InlineData("system.particles=2")]
    [InlineData("system.gain=0.1")]
    [InlineData("system.interaction=x")]
    [InlineData("system.nonlinear=n^2")]
    [InlineData("system.nonlocal=exp(-kx^2)")]
    [InlineData("system.kinetic=px^4")]
    [InlineData("system.rotation=1")]
    [InlineData("system.magnetic_field=1")]
    [InlineData("system.exchange=bosons")]
    public void AChangedKeyIsNoticed(string assignment) => Assert.Contains(
        Desk.Parse("grid.points=[4, 4]", assignment).Differences(Desk.Parse("grid.points=[4, 4]").Description),
        difference => difference.StartsWith($"{assignment.Split('=')[0]} was", StringComparison.Ordinal));

    [Fact]
    public void ARunWithManyTermsResumesToTheSameBytes()
    {
        string[] keys =
        [
            "system.potential=[['x^2/2', 0.2], [0.2, 'x^2']]", "system.initial=['exp(-x^2/2)', 'x*exp(-x^2/2)']", "system.particles=[2, 1]",
            "system.hbar=0.8", "system.interaction=[[1, 'cos(t)'], ['cos(t)', 'exp(-x^2)']]", "system.nonlinear=['n1^2/5', 0]",
            "system.absorber=[0, 0.1]", "system.gain=0.05", "grid.boundary=wall", "system.kinetic=['px^2/2', 'sqrt(1 + px^2)']",
        ];
        using var bench = new RunBench();
        Assert.Equal(RunStatus.Done, bench.Run("whole", bench.Load(keys)).Status);
        bench.Interrupt("parts", 20, bench.Load(keys));
        Desk.Refused(() => bench.Resume("parts", bench.Load([.. keys, "system.gain=0.06"])), "system.gain was 0.05 and is now 0.06");
        bench.Resume("parts", bench.Load(keys));
        bench.AssertSameResults("whole", "parts");
    }
}
