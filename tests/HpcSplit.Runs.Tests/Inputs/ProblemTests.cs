namespace HpcSplit.Runs.Tests.Inputs;

/// <summary>What a problem means.</summary>
public sealed class ProblemTests : IDisposable
{
    private static readonly string[] TwoLevels = ["system.potential=[['x', '(1 + 2*i)*x'], ['(1 - 2*i)*x', 3]]", "system.initial=['exp(-x^2)', 'i*x']"];

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData(0, 0.3, 0.1, 3, false)]
    [InlineData(0, 0.07, 0.01, 7, false)]
    [InlineData(1000, 1000.3, 0.1, 3, false)]
    [InlineData(0, 8000, 1e-5, 800_000_000, false)]
    [InlineData(0, -0.3, 0.1, 3, false)]
    [InlineData(0.3, 0, -0.1, 3, false)]
    [InlineData(0, 1, 0.3, 4, true)]
    [InlineData(0, 1, 0.3333333333, 4, true)]
    [InlineData(0, 1, 5, 1, true)]
    public void AStepShrinksToAWholeCountAndSaysSo(double start, double end, double step, long steps, bool shrinks)
    {
        Problem problem = Desk.Parse($"time.start={start}", $"time.end={end}", $"time.step={step}");
        Assert.Equal(steps, problem.Time.Steps);
        Assert.Equal((end - start) / steps, problem.Time.StepOf(steps));
        Assert.Equal(shrinks, problem.Notices.Any(notice => notice.Contains("shrinks", StringComparison.Ordinal)));
    }

    [Fact]
    public void FftPairsAndToleranceFixTheSteps()
    {
        TimeSettings time = Desk.Parse("time.fft_pairs=104").Time;
        Assert.Equal((20, 17), (time.Steps, time.StepsFor(Scheme.Rkn4)));
        time = Desk.Parse("time.tolerance=1e-8").Time;
        Assert.Equal((null, 1e-8), (time.Steps, time.Tolerance));
    }

    [Fact]
    public void TimeAndInitialStateAreNeededOnlyWhenUsed()
    {
        Problem problem = ProblemFile.Parse("[grid]\npoints = 4\nmin = 0\nmax = 1\n[system]\npotential = 0");
        Assert.Equal((false, false, Scheme.Rkn4, 100), (problem.HasTime, problem.HasInitial, problem.Scheme, problem.Output.Samples));
        Desk.Refused(() => problem.Time, "time.end", "missing");
        Desk.Refused(problem.NewInitial, "system.initial", "missing");
        Assert.Equal(1e-6, Desk.Parse("time.steps=").Time.Tolerance);
    }

    [Fact]
    public void OwnSchemesStartWithEitherOperator()
    {
        Scheme own = Desk.Parse("time.scheme={ a = [0.5, '1/2'], b = ['0.25+0.1i', 0.5, 0.25-0.1i], c = [0, '1/72', 0] }").Scheme;
        Assert.Equal([new(0.25, 0.1), 0.5, new(0.25, -0.1)], own.B);
        Assert.Equal([0, 1.0 / 72, 0], own.C);
        Assert.Equal([0, 1, 0], Desk.Parse("time.scheme={ a = [0.5, 0.5], b = [1], first = 'a' }").Scheme.B);
        Assert.Equal([0, 1, 0], Desk.Parse("time.scheme=strang", "time.swap=true").Scheme.B);
    }

    [Fact]
    public void TheInitialStateIsNormalisedAtTheStartTime()
    {
        Complex[] psi = Desk.Parse("grid.points=64", "grid.min=-8", "grid.max=8", "time.start=1", "system.initial=1e200*exp(-x^2/2 + i*t*x)").NewInitial();
        Assert.All(psi.Index(), point =>
        {
            double x = -8 + point.Index / 4.0;
            Assert.InRange((point.Item - Complex.FromPolarCoordinates(Math.Exp(-x * x / 2) / Math.Pow(Math.PI, 0.25), x)).Magnitude, 0, 1e-15);
        });
        Assert.Equal(Enumerable.Repeat(new Complex(3, 0), 8), Desk.Parse("system.initial=3", "system.normalize=false").NewInitial());
        Desk.Refused(Desk.Parse("system.initial=exp(-(x - 100)^2)").NewInitial, "system.initial", "0 at every point");
        Desk.Refused(Desk.Parse("system.initial=1/(x - 1)").NewInitial, "system.initial", "x = 1", "not finite");
    }

    [Fact]
    public void RangesOfRowsMakeUpTheWholeState()
    {
        Problem problem = Desk.Parse([.. TwoLevels, "grid.points=[5, 3]"]);
        (int First, int Count)[] ranges = [(0, 3), (3, 2), (5, 0)];
        List<double> norms = [];
        foreach ((int first, int count) in ranges)
        {
            problem.WriteInitial(new Complex[6 * count], first, count, norm =>
            {
                norms.Add(norm);
                return [1];
            });
        }

        Complex[] whole = problem.NewInitial();
        Assert.Equal(1, whole.Sum(z => z.Magnitude * z.Magnitude) * 16 / 15, 14);
        foreach ((int first, int count) in ranges)
        {
            var rows = new Complex[6 * count];
            problem.WriteInitial(rows, first, count, _ => [.. norms]);
            Assert.Equal([.. whole.AsSpan(3 * first, 3 * count), .. whole.AsSpan(15 + 3 * first, 3 * count)], rows, (a, b) => (a - b).Magnitude < 1e-15);
        }
    }

    [Fact]
    public void TwoLevelsComeFromFormulasOrFiles()
    {
        double[] x = [.. Enumerable.Range(-4, 8).Select(j => j / 2.0)];
        Problem formulas = Desk.Parse(TwoLevels);
        Npy.Write(_desk.PathOf("v.npy"), [.. x.Select(v => new Complex(v, 0)), .. x.Select(v => new Complex(v, 2 * v)), .. x.Select(v => new Complex(v, -2 * v)), .. x.Select(_ => new Complex(3, 0))], [2, 2, 8]);
        Npy.Write(_desk.PathOf("final.npy"), formulas.NewInitial(), [2, 8]);
        Problem files = _desk.Load("system.potential.file=v.npy", "system.initial.file=final.npy");

        double[][] expected = [x, [.. x.Select(_ => 3.0)], x, [.. x.Select(v => 2 * v)]];
        Assert.All([formulas, files], problem => Assert.Equal(expected, Enumerable.Range(0, 4).Select(part => Desk.Potential(problem, part))));
        Assert.Equal(formulas.NewInitial(), files.NewInitial());
        Desk.Refused(() => Desk.Parse(TwoLevels[0]), "system.initial", "two parts");
        Desk.Refused(() => Desk.Parse(TwoLevels[1]), "system.initial", "one level");
    }

    [Theory]
    [InlineData("[[0, 'i*x'], ['i*x', 0]]", "not Hermitian: at x = -2, V12 is 0-2i and V21 is 0-2i")]
    [InlineData("[[0, 'x > 1'], [0, 0]]", "at x = 1.5")]
    [InlineData("[[0, '1e-20*x'], [0, 0]]", "not Hermitian")]
    [InlineData("[[0, 'exp(i*t)'], ['exp(i*t)', 0]]", ", t = ")]
    [InlineData("[[0, '(t > 1)*(t < 1.02)'], [0, 0]]", "t = 1.0")]
    [InlineData("[[0, 1], [1, 'i']]", "V22 is 0+1i at x = -2")]
    [InlineData("[0, 1]", "[[V11, V12], [V21, V22]]")]
    public void APotentialThatIsNotHermitianNamesThePoint(string matrix, string cause) =>
        Desk.Refused(() => Desk.Parse($"system.potential={matrix}", TwoLevels[1]), "system.potential", cause);

    [Fact]
    public void AComplexArrayIsAPotentialOnlyIfItIsRealToRounding()
    {
        Complex[] v = [1e15, new(2, 1e-16), new(0, 1e-17), 4, 5, 6, 7, 8];
        Npy.Write(_desk.PathOf("v.npy"), v, [8, 1]);
        Assert.Equal(v.Select(z => z.Real), Desk.Potential(_desk.Load("system.potential.file=v.npy")));
        v[6] = new Complex(7, -0.01);
        Npy.Write(_desk.PathOf("v.npy"), v, [1, 8]);
        Desk.Refused(() => _desk.Load("system.potential.file=v.npy"), "7-0.01i at x = 1", "not real", "cutoff");
    }

    [Fact]
    public void ArraysMustHaveTheGridsShape()
    {
        double[] values = [.. Enumerable.Range(0, 16).Select(n => (double)n)];
        Npy.Write(_desk.PathOf("a.npy"), values, [2, 8]);
        Assert.Equal(values[8..], Desk.Potential(_desk.Load("system.potential={ file = 'a.npy', index = 1 }")));
        Assert.Equal(values, _desk.Load("grid.points=[2, 8]", "system.potential.file=a.npy", "system.gradient=[{ file = 'a.npy' }, 1]").Hamiltonian.Gradient![0].Sample(new Grid(new(2, -2, 2), new(8, -2, 2))));
        Desk.Refused(() => _desk.Load("system.initial.file=a.npy"), "(2, 8)", "(8,)", "index = 0");
        Desk.Refused(() => _desk.Load("system.initial={ file = 'a.npy', index = 2 }"), "no index 2");
        Desk.Refused(() => _desk.Load("system.initial.file=a.npy", "grid.points=[8, 2]"), "indexing='ij'");
        Desk.Refused(() => _desk.Load("system.initial.file=b.npy"), "Did you mean 'a.npy'?");
        Npy.Write(_desk.PathOf("one.npy"), values.AsSpan(8), [1, 8]);
        Assert.Equal(values[8..], Desk.Potential(_desk.Load("system.potential={ file = 'one.npy', index = 0 }")));
    }

    [Theory]
    [InlineData("\"data/v.txt\"")]
    [InlineData("'data\\V.TXT'")]
    [InlineData("\"data\\v.txt\"")]
    [InlineData("data/v.txt")]
    public void ASavedProblemLoadsWithoutTheOriginalFiles(string name)
    {
        _desk.Write("data/v.txt", "1 2 3 4 5 6 7 8");
        _desk.Write("v.txt", "8 7 6 5 4 3 2 1");
        string path = _desk.Write("p.toml", Desk.Edited("\"omega*x^2 - pi*x\"", $"{{ file = {name} }}"));
        Problem problem = ProblemFile.Load(path, ["system.initial.file=v.txt", "time.end=7"]);
        IReadOnlyDictionary<string, string> description = problem.Description;
        string run = Directory.CreateDirectory(_desk.PathOf("run")).FullName;
        problem.Save(run);
        problem.InputPaths.ToList().ForEach(File.Delete);

        ProblemFile.Load(Path.Combine(run, "problem.toml")).Save(run);
        Problem again = ProblemFile.Load(Path.Combine(run, "problem.toml"));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], Desk.Potential(again));
        Assert.Equal(problem.NewInitial(), again.NewInitial());
        Assert.Equal(7, again.Time.End);
        Assert.Empty(again.Differences(description));
    }

    [Fact]
    public void LikelySlipsGetANotice()
    {
        Problem earlier = Desk.Parse();
        earlier.Save(Directory.CreateDirectory(_desk.PathOf("run")).FullName);
        Npy.Write(_desk.PathOf("run/final.npy"), earlier.NewInitial(), [8]);
        Assert.Empty(_desk.Load("system.initial.file=run/final.npy").Notices);
        Assert.Contains("another box", _desk.Load("system.initial.file=run/final.npy", "grid.max=3").Notices.Single(), StringComparison.Ordinal);
        Assert.Contains("No formula uses", Desk.Parse("system.potential=x").Notices.Single(), StringComparison.Ordinal);
        Assert.Contains("still has mass 1", Desk.Parse("parameters.mass=2", "system.potential=mass*omega*x^2").Notices.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void DifferencesNameWhatChanged()
    {
        IReadOnlyDictionary<string, string> clean = Desk.Parse().Description;
        Assert.Empty(Desk.Parse("output.checkpoint_seconds=5", "system.mass=1.0", "time.step=2e-6", "system.initial=exp( -x^2 / 2 )").Differences(clean));
        Assert.Equal(["system.cutoff was not given and is now 9", "time.end was 2 and is now 20"], Desk.Parse("time.end=20", "system.cutoff=9").Differences(clean));
        string[] changes =
        [
            "grid.points=9", "grid.min=-1", "grid.max=3", "parameters.omega=2", "system.mass=2", "system.potential=omega", "system.initial=1", "system.normalize=false",
            "system.absorber=1", "system.interaction=1", "system.gradient=1", "time.start=1", "time.steps=5", "time.tolerance=1e-3", "time.scheme=lie", "time.swap=true",
            "output.samples=7", "output.snapshots=2", "output.autocorrelation=true", "output.spectrum=true", "observables.mean_x=px", "observables.one=1",
        ];
        Assert.All(changes, change => Assert.NotEmpty(Desk.Parse(change).Differences(clean)));

        _desk.Write("v.txt", "1 2 3 4 5 6 7 8");
        IReadOnlyDictionary<string, string> before = _desk.Load("system.potential.file=v.txt").Description;
        _desk.Write("v.txt", "1 2 3 4 5 6 7 9");
        Assert.Equal(["the file of system.potential has other contents"], _desk.Load("system.potential.file=v.txt").Differences(before));
    }

    [Theory]
    [InlineData("omega*x^2", "omega/(x - 1)", "p.toml:10: system.potential: The potential is infinite at x = 1. Set a cutoff")]
    [InlineData("[system]", "[system]\nabsorber = \"x\"", "p.toml:10: system.absorber: The absorber is negative (-2) at x = -2")]
    [InlineData("[system]", "[system]\ninteraction = 1", "p.toml:17: time.scheme: The scheme sc4r has complex coefficients")]
    [InlineData("mean_x = \"x\"", "a = \"x\"\nb = \"1/px\"", "p.toml:20: observables.b: The observable is infinite at px = 0")]
    public void TheEnginesRefusalsNameTheKey(string old, string replacement, string message)
    {
        Problem problem = ProblemFile.Parse(Desk.Edited(old, replacement), "p.toml");
        ArgumentException refusal = Assert.ThrowsAny<ArgumentException>(() => new Propagator(problem.Hamiltonian, problem.Scheme, 0.1, problem.Configure(new())));
        Assert.StartsWith(message, problem.Explain(refusal).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ARunThatWouldNotFitIsRefusedWithoutAllocating()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Problem problem = Desk.Parse("grid.points=[4096, 4096]");
        string message = Assert.Throws<InputException>(() => problem.Check(new PropagatorOptions(), states: 1 << 20)).Message;
        Assert.Contains("grid.points: This run needs 256 TiB", message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 22);
    }

    [Fact]
    public void EachProcessChecksOnlyItsShare()
    {
        string[] overrides = ["system.potential=omega*sqrt(x)"];
        Desk.Refused(() => ProblemFile.Parse(Desk.Clean, "p.toml", overrides, new Share(0, 2)), "not real");
        Assert.Equal(8, ProblemFile.Parse(Desk.Clean, "p.toml", overrides, new Share(1, 2)).StateLength);
        Assert.Equal(1L << 39, ProblemFile.Parse(Desk.Clean, "p.toml", [.. overrides, "grid.points=[8192, 8192, 8192]"], Share.Nothing).StateLength);
    }

    [Fact]
    public void EveryExampleLoadsWithoutANotice()
    {
        string[] examples = Directory.GetFiles(Path.Combine(Desk.Repository, "examples"), "*.toml", SearchOption.AllDirectories);
        Assert.Contains(examples, path => Path.GetFileName(path) == "quartic.toml");
        Assert.All(examples, path =>
        {
            Problem problem = ProblemFile.Load(path);
            Assert.Empty(problem.Notices);
            problem.Check(new PropagatorOptions());
            if (problem.HasTime && problem.Normalize)
                Assert.Equal(Math.Sqrt(problem.Particles?.Sum() ?? 1), problem.Grid.Norm(problem.NewInitial()), 1e-14);
        });
    }
}
