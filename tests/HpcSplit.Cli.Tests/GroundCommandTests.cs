using System.Text.Json;
using static HpcSplit.Cli.Tests.PhysicsBench;

namespace HpcSplit.Cli.Tests;

public class GroundCommandTests
{
    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    public void PoschlTellerHasItsThreeEnergiesAndAStateStartsARun(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        JsonElement found = bench.Ground("eigenstates", "--states", "3").Exits(0).Json;
        Near(1e-8, [-3.64921894, -1.44765682, -0.24609470], Numbers(found, "energies"));
        Near(1e-8, [0, 0, 0], Numbers(found, "residuals"));

        bench.Run("eigenstates", "system.initial.file=ground/state_1.npy", "time.end=1", "time.steps=100", "output.autocorrelation=true").Exits(0);
        Near(1e-7, bench.Column("t").Select(t => Math.Sin(1.44765682 * t)), bench.Column("autocorrelation_im"));
    }

    [Theory]
    [InlineData("fused")]
    [InlineData("fftw")]
    public void KnownEnergiesComeOutWithoutWarnings(string backend)
    {
        using var bench = new PhysicsBench(backend);
        void Expect(double[] energies, params string[] overrides)
        {
            Outcome outcome = bench.Ground("eigenstates", ["--quiet", "--states", $"{energies.Length}", .. overrides]).Exits(0);
            Near(1e-8, energies, Numbers(outcome.Json, "energies"));
            Assert.Empty(outcome.Error);
        }
        Expect([-0.5], "system.potential=-1/sqrt(x^2 + 2)");
        Expect([1000.5], "system.potential=x^2/2 + 1000");
        Expect([1, 2, 2], "system.potential=(x^2 + y^2)/2", "grid.points=[32, 32]", "grid.min=-7", "grid.max=7");
        Expect([0.2, 0.8], "system.potential=[['x^2/2', '0.3i'], ['-0.3i', 'x^2/2']]");
    }

    [Fact]
    public void TheCondensateBreathesAtTwiceTheTrapsFrequency()
    {
        using var bench = new PhysicsBench();
        JsonElement found = bench.Ground("condensate").Exits(0).Json;
        bench.Run("condensate", "system.initial.file=ground/state_0.npy", "parameters.omega=1.2", "time.end=1", "output.samples=10").Exits(0);

        // In two dimensions ⟨r²⟩ = E/ω² in the ground state, and ⟨r²⟩″ = 4E − 4ω²⟨r²⟩ at all times.
        double start = Numbers(found, "energies")[0], middle = bench.Column("energy")[0] / 1.44;
        Near(1e-6, bench.Column("t").Select(t => middle + (start - middle) * Math.Cos(2.4 * t)), bench.Column("r2"));
        Assert.True(found.GetProperty("chemical_potential").GetDouble() > start);
    }

    [Theory]
    [InlineData("--max-steps", "2", "limit of 2 steps")]
    [InlineData("--residual", "1e-20", "rounding")]
    public void AResidualThatIsNotReachedExits3AndKeepsTheStates(string option, string value, string cause)
    {
        using var bench = new PhysicsBench();
        Outcome outcome = bench.Ground("eigenstates", option, value).Exits(3);
        Assert.Contains(cause, outcome.Error);
        Assert.False(outcome.Json.GetProperty("converged").GetBoolean());
        Assert.True(File.Exists(bench.PathOf("ground/state_0.npy")));
    }

    [Theory]
    [InlineData("eigenstates", "negative real parts.*bccm4", "time.scheme=rkn4")]
    [InlineData("eigenstates", "from 1 to 512", "--states", "0")]
    [InlineData("eigenstates", "positive and finite", "--residual", "-1")]
    [InlineData("eigenstates", "system.potential.*x = 0", "system.potential=-1/abs(x)")]
    [InlineData("driven", "depends on t")]
    [InlineData("absorber", "absorber has no stationary states")]
    [InlineData("condensate", "only the ground state", "--states", "2")]
    public void WhatHasNoStationaryStatesIsRefused(string example, string cause, params string[] arguments)
    {
        using var bench = new PhysicsBench();
        Assert.Matches(cause, bench.Ground(example, arguments).Exits(2).Error);
        Assert.False(File.Exists(bench.PathOf("ground/ground.json")));
    }

    [Fact]
    public void ABoxTooSmallForAStateDrawsAWarning()
    {
        using var bench = new PhysicsBench();
        Assert.Contains("State 2: The state reaches the edge", bench.Ground("eigenstates", "--states", "3", "grid.min=-8", "grid.max=8", "grid.points=128").Exits(0).Error);
    }

    [Fact]
    public void AGasThatCollapsesIsNamed()
    {
        // In two dimensions there is no ground state below an interaction of −5.85.
        using var bench = new PhysicsBench();
        Assert.Contains("collapse", bench.Ground("condensate", "system.interaction=-10", "grid.points=[32, 32]").Error);
    }

    [Fact]
    public void OnlyForceReplacesEarlierStatesAndLeavesNoneOfThem()
    {
        using var cli = new Cli();
        string[] command = ["ground", Cli.Example("eigenstates.toml"), "--out", cli.Folder];
        Assert.Contains("-1.447656821", Cli.Run([.. command, "--states", "2"]).Exits(0).Out);
        Assert.True(File.Exists(cli.PathOf("states.png")));
        Assert.Contains("--force", Cli.Run(command).Exits(2).Error);
        cli.Write("notes.txt", "mine");
        Cli.Run([.. command, "--force", "--no-plots"]).Exits(0);
        Assert.Equal(["ground.json", "notes.txt", "problem.toml", "state_0.npy"], Directory.GetFiles(cli.Folder).Select(Path.GetFileName).Order());
    }
}
