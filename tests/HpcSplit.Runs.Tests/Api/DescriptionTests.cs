using System.Globalization;
using static HpcSplit.Runs.Tests.Api.Trap;

namespace HpcSplit.Runs.Tests.Api;

/// <summary>Problems from values in memory.</summary>
public sealed class DescriptionTests : IDisposable
{
    private static readonly Simulation Oscillator = Trap.Problem;

    private readonly RunBench _bench = new();

    public static TheoryData<string, object, string, string> Faults => new()
    {
        { "system.potentail", "x", "system.potentail", "Did you mean 'potential'?" },
        { "system.potential", new double[63], "system.potential", "the shape (63,), but the grid needs (64,)" },
        { "system.potential", new double[3, 3], "system.initial", "3 levels" },
        { "system.potential", Enumerable.Repeat(double.NaN, Points).ToArray(), "system.potential", "at x = -10" },
        { "system.potential", Enumerable.Repeat(Complex.ImaginaryOne, Points).ToArray(), "system.potential", "not real" },
        { "system.potential", DateTime.MinValue, "system.potential", "found DateTime" },
        { "system.potential", null!, "system.potential", "found null" },
        { "system.initial", new Complex[Points], "system.initial", "0 at every point" },
        { "system.initial", new Complex[2, Points], "system.initial", "Give one of its entries" },
        { "system.kinetic", new double[300], "system.kinetic", "takes no array" },
        { "system.mass", new double[2, 2, 2], "system.mass", "takes no array" },
        { "system.normalize", 2, "system.normalize", "true or false" },
        { "observables.v", new double[3], "observables.v", "the shape (3,)" },
        { "grid.points", 64.5, "grid.points", "whole" },
        { "grid", 3, "grid", "Expected a section" },
        { "time.end", double.NaN, "time.end", "" },
        { "time.end", "1 +", "time.end", "" },
        { "time", Table(("end", 1), ("steps", 5), ("tolerance", 1e-3)), "time.tolerance", "" },
        { "parameters.omega", 2, "parameters.omega", "no such parameter" },
        { "sweep.omega", new[] { 1.0, 2 }, "sweep.omega", "No formula uses" },
        { "sequence", new object[] { Table(("durration", 1)) }, "time.end", "A sequence ends" },
    };

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void KeysGiveTheBitsOfTheText()
    {
        Simulation built = new Simulation()
            .With("grid", Table(("points", Points), ("min", -10), ("max", 10.0)))
            .With("system.potential", "x^2/2").With("system.initial", "exp(-(x - 1)^2/2)")
            .With("time.end", 2).With("time.tolerance", 1e-3).With("time.steps", 40L).With("time.scheme", Scheme.Rkn4)
            .Override("output.samples=4", "observables.mean_x=x");
        RunResult result = built.Run();
        Assert.Equal(Oscillator.Run().Final, result.Final);
        Assert.Equal(Simulation.Parse("\uFEFF" + Text.ReplaceLineEndings("\r")).Run().Final, result.Final);
        Near(1e-7, result.Series["t"].Select(Math.Cos), result.Series["mean_x"]);
    }

    [Fact]
    public void AChangeLeavesTheOldDescriptionAndTheCallersArrayAlone()
    {
        double[] potential = [.. X.Select(x => x * x / 2)];
        Simulation tabulated = Oscillator.With("system.potential", potential);
        Array.Clear(potential);
        Assert.Equal(3, tabulated.With("time.end", 3).Run().Series["t"][^1]);
        Assert.Equal(Math.Cos(2), tabulated.Run().Series["mean_x"][^1], 1e-7);
    }

    [Fact]
    public void ArraysServeEveryKeyThatTakesAFile()
    {
        Simulation formulas = Oscillator.Override("system.absorber=0.01*x^2", "system.gain=0.1/cosh(x)", "system.interaction=1 + x/20",
            "system.initial=exp(-x^2/2 + i*x)");
        double[] Of(Func<double, double> f) => [.. X.Select(f)];
        Simulation arrays = formulas.With("system.potential", Of(x => x * x / 2)).With("system.absorber", Of(x => 0.01 * x * x))
            .With("system.gain", Of(x => 0.1 / Math.Cosh(x))).With("system.interaction", Of(x => 1 + x / 20))
            .With("system.initial", X.Select(x => Complex.Exp(new(-x * x / 2, x))).ToArray()).With("observables.mean_x", X);
        Near(1e-12, formulas.Run().Series["mean_x"], arrays.Run().Series["mean_x"]);

        Simulation gradient = Oscillator.With("time.scheme", Scheme.All.First(scheme => scheme.UsesGradient))
            .With("system.potential", Of(x => x * x / 2)).With("system.gradient", X);
        Assert.Equal(Math.Cos(2), gradient.Run().Series["mean_x"][^1], 1e-6);
    }

    [Fact]
    public void AMatrixIsListsOrAnArrayOfFunctionsOrOfNumbers()
    {
        // A coupling of 1/2 moves the population as sin²(t/2).
        Simulation levels = Oscillator.With("system.initial", new object[] { "exp(-x^2/2)", 0 });
        var functions = new Complex[2, 2, Points];
        for (int j = 0; j < Points; j++)
        {
            functions[0, 1, j] = new Complex(0, 0.5);
            functions[1, 0, j] = new Complex(0, -0.5);
        }
        Simulation lists = levels.With("system.potential", new[] { new object[] { 0, 0 }, [new Complex(0.3, -0.4), 0] });
        foreach (Simulation problem in new[]
        {
            levels.With("system.potential", functions),
            levels.With("system.potential", new[,] { { 0, 0.5 }, { 0.5, 0 } }),
            lists.With("system.potential.1.2", Enumerable.Repeat(new Complex(0.3, 0.4), Points).ToArray()),
        })
            Assert.Equal(Math.Pow(Math.Sin(1), 2), problem.Run().Series["population_2"][^1], 1e-12);
    }

    [Fact]
    public void AFlatStateTakesItsShape()
    {
        Simulation plane = Oscillator.Override("grid.points=[32, 24]", "grid.min=-7", "grid.max=7", "system.potential=(x^2 + y^2)/2",
            "system.initial=exp(-((x - 1)^2 + y^2)/2)");
        Complex[] halfway = plane.Run().Final;
        Assert.Equal(Math.Cos(4), plane.WithArray("system.initial", halfway, 32, 24).Run().Series["mean_x"][^1], 1e-6);
        Refused(() => plane.WithArray("system.initial", halfway, 24, 32).Run(), "system.initial", "another order");
        Refused(() => plane.WithArray("system.initial", halfway, 5, 5), "system.initial", "do not fill");
    }

    [Fact]
    public void NamesThatDifferInCaseStayApart()
    {
        Simulation problem = Oscillator.With("parameters.w", 1).With("parameters.W", 3).With("system.potential", "w*x^2/2 + W");
        Assert.Equal(4, problem.Run().Series["energy"][0], 1e-12);
    }

    [Fact]
    public void NoiseIsThatOfTheFile()
    {
        const string Entries = """sequence=[{ apply = ["psi + noise()/100"] }, { duration = 1 }]""";
        Simulation open = Oscillator.Without("time.end");
        Simulation text = Simulation.Parse(Text.Replace("end = 2", "")
            + "\n[[sequence]]\napply = [\"psi + noise()/100\"]\n[[sequence]]\nduration = 1");
        Simulation values = open.With("sequence", new[] { Table(("apply", new List<string> { "psi" })), Table(("duration", 1)) })
            .With("sequence.1.apply.1", "psi + noise()/100");
        Assert.Equal(text.Run().Final, values.Run().Final);
        Assert.Equal(text.Run().Final, open.Override(Entries).Run().Final);
    }

    [Fact]
    public void AFolderKeepsTheArraysAndResumesOnlyWithTheSameOnes()
    {
        double[] potential = [.. X.Select(x => x * x / 2)];
        Simulation problem = Oscillator.With("system.potential", potential);
        using var stop = new CancellationTokenSource();
        var options = new SimulationOptions { Folder = _bench.Folder("run").Path, Resume = true };
        void Stop(string task, double share)
        {
            if (share >= 0.5)
                stop.Cancel();
        }

        Assert.ThrowsAny<OperationCanceledException>(() => problem.Run(options with { Cancellation = stop.Token, OnProgress = Stop }));
        RunResult halfway = RunResult.Read(options.Folder);
        Assert.Equal("interrupted", halfway.Status);
        Assert.Contains("Interrupted", Assert.Throws<InvalidOperationException>(() => halfway.Final).Message);
        potential[3]++;
        Refused(() => problem.With("system.potential", potential).Run(options), null, "system.potential has other contents");
        Assert.Equal(problem.Run().Final, problem.Run(options).Final);
        Assert.Equal(problem.Run().Final, Simulation.Load(_bench.Folder("run").Problem).Run().Final);
    }

    [Theory]
    [MemberData(nameof(Faults), DisableDiscoveryEnumeration = true)]
    public void AFaultNamesItsKey(string key, object value, string blamed, string cause) =>
        Refused(() => Oscillator.With(key, value).Run(), blamed, cause);

    [Fact]
    public void AFaultInAKeyOrATextIsPlaced()
    {
        List<object> endless = [];
        endless.Add(endless);
        Refused(() => Oscillator.With("system.mass", endless), "system.mass", "nested");
        Refused(() => Oscillator.With("time..end", 1), null, "Expected a key");
        Refused(() => Oscillator.Without("time.swap"), "time.swap", "no such key");
        Refused(() => Oscillator.With("grid.points", new List<int> { 8, 8 }).With("grid.points.3", 8), "grid.points", "places 1 to 2");
        Refused(() => new Simulation().Run(), null, "The problem is empty");
        Refused(() => Simulation.Parse(Text.Replace("x^2/2\"", "x^\"")).Run(), "system.potential", "line 6: ");
        Refused(() => Oscillator.Override("time.steps=1e12", "output.samples=1e12").Run(), "output.samples", "give a folder");
        Refused(() => Oscillator.Run(new() { Resume = true }), "options.resume", "folder");
        Simulation wide = Oscillator.With("system.potential", "k*x").With("sweep.k", Enumerable.Range(1, 20_000).Select(k => 1.0 / k));
        Refused(() => wide.Run(new() { Folder = _bench.Folder("run").Path }), "options.folder", "long sweep");
    }

    [Fact]
    public void TheHostsCultureChangesNothing()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NegativeSign = "−";
        Simulation Coarse() => Oscillator.With("time.steps", 2).With("time.end", 7.5).Override("grid.min=-10.5");
        RunResult plain = Coarse().Run();
        CultureInfo.CurrentCulture = commas;
        RunResult result = Coarse().Run(new() { Folder = _bench.Folder("run").Path });
        Assert.NotEmpty(plain.Warnings);
        Assert.Equal(plain.Warnings, result.Warnings);
        Assert.Equal(plain.Series["energy"], RunResult.Read(result.Folder!).Series["energy"]);
        Assert.Same(commas, CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
    }
}
