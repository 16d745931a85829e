using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Tests;

public class FormulaHintTests
{
    private static readonly Dictionary<string, double> Parameters = new() { ["omega1"] = 1, ["sigma_x"] = 2, ["gamma"] = 3, ["alpha"] = 4 };

    [Theory]
    [InlineData("sec(x) coth(x) erfi(x) erfinv(x) besselk(1,x) bessely(1,x) besseli(1,x) log1p(x) expm1(x) lgamma(x) digamma(x)")]
    [InlineData("asec(x) acoth(x) arccoth(x) sind(x) cosd(x) sinpi(x) hermitenorm(1,x) hermitee(1,x) airybi(x) mean(x) rand() logb(x)")]
    [InlineData("psi phi xi pix omega2 omega sigma_y sigma alpha0 alphax salpha MeV x0 t0")]
    public void ANameThatMeansSomethingElseIsNeverOffered(string texts)
    {
        foreach (string text in texts.Split(' '))
            Assert.DoesNotContain("did you mean", Cause(text), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sqtr(x)", "did you mean 'sqrt'")]
    [InlineData("heavyside(x)", "did you mean 'heaviside'")]
    [InlineData("alhpa", "did you mean 'alpha'")]
    [InlineData("cot(x)", "1/tan(u)")]
    [InlineData("|x|", "abs(")]
    [InlineData("2|x|", "abs(")]
    [InlineData("(x < 0) | (x > 1) + x^2", "in brackets")]
    [InlineData("1d-3", "1e-3")]
    [InlineData("1 000", "between its digits")]
    [InlineData("1 if x > 0 else 2", "where(")]
    [InlineData("x % 2", "mod(")]
    [InlineData("log(x, 10)", "log(…)/log(b)")]
    [InlineData("r^2", "hypot(x, y)")]
    [InlineData("hbar", "system.hbar")]
    [InlineData("5*nm", "system.units")]
    [InlineData("gamma(x + 1)", "is a parameter here")]
    [InlineData("hermite(1.5, x)", "whole number")]
    [InlineData("where(x > 0, 1)", "takes 3 arguments")]
    public void AHintKeepsTheMeaning(string text, string hint) => Assert.Contains(hint, Cause(text), StringComparison.Ordinal);

    [Theory]
    [InlineData("sec", -0.3, 1.0467516015380856)]
    [InlineData("coth", -0.3, -3.4327384303217414)]
    [InlineData("cbrt", -8, -2)]
    [InlineData("expm1", 1e-10, 1.00000000005e-10)]
    [InlineData("log1p", 1e-10, 9.999999999500001e-11)]
    [InlineData("lgamma", -0.5, 1.2655121234846454)]
    [InlineData("trunc", -2.7, -2)]
    public void AnEquivalentHasTheValueOfTheFunction(string name, double u, double expected)
    {
        double value = Formula.RealConstant(Advice.Equivalents[$"{name}(u)"], new Dictionary<string, double> { ["u"] = u });
        Assert.Equal(1, value / expected, 3e-15);
    }

    [Fact]
    public void AParameterWinsOverEveryNewName()
    {
        Dictionary<string, double> taken = new() { ["gamma"] = 2, ["Inf"] = 3, ["not"] = 4, ["n"] = 5, ["kx"] = 6, ["or"] = 7, ["sin"] = 8 };
        var line = new Grid(new Axis(2, 0, 1));
        Assert.Equal(2 + 3 + 4 + 7 + 8 + 24, Formula.RealConstant("not + gamma + inf + or + sin + sin(0) + special.gamma(5)", taken));
        Assert.Equal([5, 5], Field.ParseInDensities("n", 1, 1, taken).Sample(line));
        Assert.Equal([6, 6], Field.ParseInWaveVectors("kx", 1, taken).Sample(line));
    }

    private static string Cause(string text) => Assert.Throws<FormulaException>(() => Field.Parse(text, 2, Parameters)).Cause;
}
