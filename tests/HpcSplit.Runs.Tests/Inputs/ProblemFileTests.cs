using System.Text;

namespace HpcSplit.Runs.Tests.Inputs;

/// <summary>The text of a problem file: how it may be spelt, and what is said of its faults.</summary>
public sealed class ProblemFileTests : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "  # a “comment”\n\t")]
    [InlineData("[grid]\npoints", "[Grid]\nPOINTS")]
    [InlineData("[grid]", "```toml\n[grid]")]
    [InlineData("sc4r", "SC4R")]
    [InlineData("omega*x^2 - pi*x", "Omega*X^2 - PI*X")]
    [InlineData("omega*x^2 - pi*x", "omega×x² − π×x")]
    [InlineData("1000000", "1e6")]
    [InlineData("1000000", "1_000_000")]
    [InlineData("1000000", "10^6")]
    [InlineData("1000000", "1×10⁶")]
    [InlineData("steps = 1000000", "FFT-pairs = 5000004")]
    [InlineData("steps = 1000000", "step = 2e−6")]
    [InlineData("steps = 1000000", "step = .000002")]
    [InlineData("min = -2", "min = −2")]
    [InlineData("min = -2", "min = [ –2 ]")]
    [InlineData("max = 2", "max = 2.")]
    [InlineData("max = 2", "max = 2*π/pi # pasted")]
    [InlineData("max = 2", "max = \"omega + 0.5\"")]
    [InlineData(" = ", "\u00A0=\u00A0")]
    [InlineData("\"sc4r\"", "“sc4r”")]
    [InlineData("\"sc4r\"", "‘sc4r’")]
    [InlineData("\"", "")]
    [InlineData("\"omega*x^2 - pi*x\"", "\"\"\"\n  omega*x^2\n  - pi*x\"\"\"")]
    [InlineData("omega = 1.5", "omega = \"3*λ\"\nλ = 0.5")]
    [InlineData("[system]", "[system]\nnormalize = True")]
    [InlineData("[grid]\npoints = 8\nmin = -2\nmax = 2", "grid = { points = 8, min = -2, max = 2 }")]
    public void EachSpellingGivesTheCleanProblem(string old, string replacement) => AssertClean(_desk.Write("p.toml", Desk.Edited(old, replacement)));

    [Fact]
    public void EachEncodingGivesTheCleanProblem()
    {
        string text = "# Schrödinger\n" + Desk.Edited("omega*x^2 - pi*x", "omega×x² – pi×x");
        Encoding[] encodings =
        [
            Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32,
            new UnicodeEncoding(false, false), new UnicodeEncoding(true, false), CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        ];
        Assert.All(encodings, encoding => AssertClean(_desk.Write("p.toml", [.. encoding.Preamble, .. encoding.GetBytes(text)])));
    }

    [Theory]
    [InlineData("potential", "potental", "p.toml:10: system.potental:", "Did you mean 'potential'?")]
    [InlineData("[time]", "[tmie]", "p.toml:13: tmie:", "Did you mean 'time'?")]
    [InlineData("steps = 1000000", "dt = 0.1", "p.toml:15: time.dt:", "Did you mean 'step'?")]
    [InlineData("scheme = \"sc4r\"", "samples = 5", "p.toml:16: time.samples:", "under [output]")]
    [InlineData("mean_x = \"x\"", "samples = 5", "p.toml:19:", "under [output]")]
    [InlineData("[grid]\n", "", "p.toml:1: points:", "under [grid]")]
    [InlineData("sc4r", "sc4rr", "p.toml:16: time.scheme:", "Did you mean 'sc4r'?")]
    [InlineData("exp(", "epx(", "p.toml:11: system.initial:", "'exp'")]
    [InlineData("omega*", "omgea*", "p.toml:10: system.potential:", "'omega'")]
    [InlineData("omega*x^2 - pi*x", "v.npy", "p.toml:10:", "{ file = \"v.npy\" }")]
    [InlineData("omega*x^2", "sqrt(x)", "p.toml:10: system.potential:", "x = -2, which is not real")]
    [InlineData("omega*x^2", "i*(t > 1)", "p.toml:10: system.potential:", "cutoff")]
    [InlineData("max = 2\n", "", "p.toml:1: grid.max:", "missing")]
    [InlineData("max = 2", "max = -3", "p.toml:4: grid.max:", "above min")]
    [InlineData("max = 2", "max = [2, 2]", "p.toml:4: grid.max:", "1 axis")]
    [InlineData("max = 2", "max = nan", "p.toml:4: grid.max:", "finite")]
    [InlineData("max = 2", "max = 2,5", "p.toml:4: grid.max:", "comma")]
    [InlineData("max = 2", "max = 2\nMax = 3", "p.toml:5: grid.Max:", "first on line 4")]
    [InlineData("max = 2", "max = 2\nmax = 3", "p.toml:5: grid.max:", "first on line 4")]
    [InlineData("max = 2", "max =", "p.toml:4: grid.max:", "value is missing")]
    [InlineData("max = 2", "max: 2", "p.toml:4:", "key = value")]
    [InlineData("max = 2", "max = [2", "p.toml:4: grid.max:", "not closed")]
    [InlineData("max = 2", "; the box", "p.toml:4:", "Comments start with #")]
    [InlineData("\"sc4r\"", "\"sc4r", "p.toml:16: time.scheme:", "not closed")]
    [InlineData("[observables]", "[grid]", "p.toml:18: grid:", "twice")]
    [InlineData("points = 8", "points = 1", "p.toml:2: grid.points:", "from 2")]
    [InlineData("points = 8", "points = 8.5", "p.toml:2: grid.points:", "whole number")]
    [InlineData("points = 8", "points = 1e30", "p.toml:2: grid.points:", "134217728")]
    [InlineData("points = 8", "points = [2, 2, 2, 2, 2, 2, 2]", "p.toml:2: grid.points:", "1 to 6 axes")]
    [InlineData("points = 8", "points = [1e4, 1e4, 1e4]", "p.toml:2: grid.points:", "14.6 TiB")]
    [InlineData("points = 8", "points = [1e6, 1e6, 1e6]", "p.toml:2: grid.points:", "2^40")]
    [InlineData("1000000", "10.000", "p.toml:15: time.steps:", "10 or 10000")]
    [InlineData("1000000", "1,000", "p.toml:15: time.steps:", "comma")]
    [InlineData("1000000", "100\nstep = 0.1", "p.toml:16: time.step:", "exactly one")]
    [InlineData("steps = 1000000", "step = -0.1", "p.toml:15: time.step:", "end before start")]
    [InlineData("steps = 1000000", "step = 1e-300", "p.toml:15: time.step:", "limit")]
    [InlineData("steps = 1000000", "fft_pairs = 4", "p.toml:15: time.fft_pairs:", "5 FFT pairs")]
    [InlineData("end = 2", "end = 0", "p.toml:14: time.end:", "other than 0")]
    [InlineData("end = 2", "end = 2024-01-01", "p.toml:14: time.end:", "date")]
    [InlineData("\"sc4r\"", "{ a = [1], b = [0.5, 0.4] }", "p.toml:16: time.scheme:", "sum to 0.9")]
    [InlineData("\"sc4r\"", "{ a = [0.5, 0.5], b = [1] }", "p.toml:16: time.scheme:", "first = \"a\"")]
    [InlineData("\"sc4r\"", "\"chin4\"\nswap = true", "p.toml:17: time.swap:", "force-gradient")]
    [InlineData("omega = 1.5", "omega = \"2*w\"\nw = \"omega\"", "p.toml:7: parameters.omega:", "omega → w → omega")]
    [InlineData("omega = 1.5", "omega = 1.5\nmass = 2", "p.toml:8: parameters.mass:", "under [system]")]
    [InlineData("min = -2", "min = 0xFFFFFFFFFFFFFFFF", "p.toml:3: grid.min:", "too large")]
    [InlineData("omega = 1.5", "x = 1", "p.toml:7: parameters.x:", "coordinate")]
    [InlineData("[system]", "[system]\nmass = 0", "p.toml:10: system.mass:", "above 0")]
    [InlineData("[system]", "[system]\nnormalize = 1", "p.toml:10: system.normalize:", "true or false")]
    [InlineData("mean_x = \"x\"", "xp = \"x*px\"", "p.toml:19: observables.xp:", "does not commute")]
    public void FaultsGiveTheFileLineKeyAndCause(string old, string replacement, string place, string cause) =>
        Desk.Refused(() => ProblemFile.Parse(Desk.Edited(old, replacement), "p.toml"), place, cause);

    [Theory]
    [InlineData("=1+1")]
    [InlineData("a,\"b")]
    [InlineData("@SUM(A1)")]
    [InlineData("-x")]
    [InlineData("+x")]
    [InlineData("a\nb")]
    [InlineData("\tx")]
    [InlineData("a/b")]
    [InlineData("[red]x")]
    [InlineData("\u001B[2J")]
    [InlineData("")]
    [InlineData("t")]
    [InlineData("Energy")]
    [InlineData("population_1")]
    public void ObservableNamesThatCouldHarmACsvAreRefused(string name)
    {
        string message = Assert.Throws<InputException>(() => ProblemFile.Parse(Desk.Edited("mean_x", TomlText.Quoted(name)), "p.toml")).Message;
        Assert.StartsWith("p.toml:19: observables.", message, StringComparison.Ordinal);
        Assert.DoesNotContain(message, char.IsControl);
    }

    [Fact]
    public void LimitsRefuseHugeInput()
    {
        Desk.Refused(() => ProblemFile.Load(_desk.Write("p.toml", Desk.Clean + new string('#', ProblemFile.MaxBytes))), "limit of 256 KiB");
        Desk.Refused(() => ProblemFile.Parse("a = " + new string('[', 5000) + new string(']', 5000)), "problem.toml");
        Desk.Refused(() => ProblemFile.Parse("a = " + string.Concat(Enumerable.Repeat("{a=", 5000))), "problem.toml");
        Desk.Refused(() => ProblemFile.Parse(string.Concat(Enumerable.Repeat("a.", 10_000)) + "a = 1"), "at most 8 parts");
        Desk.Refused(() => ProblemFile.Parse(Desk.Clean + string.Concat(Enumerable.Range(0, 300).Select(n => $"o{n} = \"x\"\n"))), "at most 256");
        Desk.Refused(() => Desk.Parse("system.potential=" + new string('(', 4000)), "system.potential");
        Desk.Refused(() => Desk.Parse("system.potential=x" + string.Concat(Enumerable.Repeat("+x", 6000))), "10000");
    }

    [Fact]
    public void OtherFilesAreNamedForWhatTheyAre()
    {
        Desk.Refused(() => ProblemFile.Load(_desk.PathOf("none.toml")), "no such file");
        Desk.Refused(() => ProblemFile.Load(_desk.Folder), "folder");
        Desk.Refused(() => ProblemFile.Load(_desk.Write("empty.toml", "")), "hpcsplit init");
        Desk.Refused(() => ProblemFile.Load(Desk.Fixture("state-c.npy")), "NumPy array");
    }

    [Fact]
    public void OverridesReplaceAddAndRemove()
    {
        Problem problem = Desk.Parse("TIME.End = 2*pi", "time.scheme=rkn6", "time.step=0.5", "grid.points=[4, 6]", "system.mass=[1, 2]",
            "parameters.OMEGA=2", "system.potential=max(x, omega)", "observables.mean_x=", "observables.p=py", "output.spectrum=true");
        Assert.Equal((2 * Math.PI, 13, "rkn6"), (problem.Time.End, problem.Time.Steps, problem.Scheme.Name));
        Assert.Equal([1, 2], problem.Hamiltonian.Masses);
        Assert.Equal(Enumerable.Repeat(2.0, 24), Desk.Potential(problem));
        Assert.Equal([("p", true)], problem.Observables.Select(named => (named.Name, named.Observable.InMomentum)));
        Assert.True(problem.Output.Autocorrelation);
    }

    [Theory]
    [InlineData("end=3", "Did you mean time.end=3?")]
    [InlineData("omega=3", "Did you mean parameters.omega=3?")]
    [InlineData("time.end", "section.key=value")]
    [InlineData("time.edn=3", "--set: time.edn: Unknown key. Did you mean 'end'?")]
    [InlineData("parameters.omgea=3", "Did you mean 'omega'?")]
    [InlineData("time.start=", "no such key")]
    [InlineData("grid.points=[4, 6", "not closed")]
    [InlineData("time.scheme='lie'\n[output]", "one value")]
    public void BadOverridesAreRefused(string assignment, string cause) => Desk.Refused(() => Desk.Parse(assignment), "--set", cause);

    private static void AssertClean(string path)
    {
        Problem problem = ProblemFile.Load(path);
        Assert.Equal(new Axis(8, -2, 2), problem.Grid.Axes.Single());
        Assert.Equal((2, 1_000_000, Scheme.Sc4r), (problem.Time.End, problem.Time.Steps, problem.Scheme));
        Assert.Equal(Enumerable.Range(-4, 8).Select(j => 1.5 * j * j / 4 - Math.PI * j / 2), Desk.Potential(problem), (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Equal(Desk.Parse().NewInitial(), problem.NewInitial());
        Assert.Empty(problem.Notices);
        Assert.Empty(ProblemFile.Parse(problem.Text).Differences(problem.Description));
    }
}
