using CsCheck;
using HpcSplit.Fields;

namespace HpcSplit.Tests;

public class FormulaLanguageTests
{
    private static readonly Grid Line = new(new Axis(8, -4, 4));
    private static readonly Dictionary<string, double> Parameters = new() { ["lambda"] = 0.05, ["Omega"] = 3, ["omega"] = 2, ["T"] = 10, ["ω₀"] = 7 };

    [Theory]
    [InlineData("-3^2", -9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1", 0.5)]
    [InlineData("1/2", 0.5)]
    [InlineData("1 - 2 - 3", -4)]
    [InlineData("12/3/2*5", 10)]
    [InlineData("2*-3 + +.5 + 1.", -4.5)]
    [InlineData("1 + 1 < 3", 1)]
    [InlineData("3 > 2 > 1", 1)]
    [InlineData("(1 <= 1) + (1 >= 2) + (2 == 2) + (2 != 2) + (1 ≤ 2) + (1 ≠ 2)", 4)]
    [InlineData("−2 × π ÷ 4", -Math.PI / 2)]
    [InlineData("\uFEFF3²\u00A0·\t2⁻¹\r\n– 1E−1", 4.4)]
    [InlineData("COS(Pi) * LAMBDA", -0.05)]
    [InlineData("Omega - omega + T + ω₀", 18)]
    [InlineData("max(1, 5, 3) + min(1, -2) + floor(-0.5) + sign(-3)", 1)]
    [InlineData("atan2(-0, -1)", Math.PI)]
    [InlineData("exp(i*pi)", -1)]
    [InlineData("(-1)^101 + (-2)^40", 1099511627775)]
    [InlineData("np.exp(0) + math.cos(numpy.pi) + np.arctan2(0, 1) + log(np.e) + np.power(2, 3)", 9)]
    [InlineData("round(2.5) + round(3.5) + ceil(-1.5) + floor(log10(1000)) + log2(8)", 11)]
    [InlineData("mod(-1, 3) + 10*mod(1, -3) + hypot(1, 2, 2) + factorial(5)", 105)]
    [InlineData("heaviside(0) + heaviside(0, 4) + heaviside(-1) + heaviside(2)", 5.5)]
    [InlineData("where(1 > 2, 0/0, 7) + where(2, 1, inf) + angle(-1)/pi", 9)]
    [InlineData("1 < 2 or 1 < 2 and 2 < 1", 1)]
    [InlineData("not 1 < 2 | 2 < 1", 0)]
    [InlineData("~(1 < 2)*5 + 2*((1 < 2) & (2 < 3))", 2)]
    public void ConstantsFollowTheUsualRules(string text, double expected) => Assert.Equal(expected, Formula.RealConstant(text, Parameters), 1e-15);

    [Theory]
    [InlineData("0.25+0.1i", 0.25, 0.1)]
    [InlineData("1/2 - I*sqrt(3)/6", 0.5, -0.28867513459481287)]
    [InlineData("1e-1j", 0, 0.1)]
    [InlineData("sqrt(-4)", 0, 2)]
    [InlineData("log(-1)", 0, Math.PI)]
    [InlineData("(-8)^(1/3)", 1, 1.7320508075688772)]
    [InlineData("i^i", 0.20787957635076193, 0)]
    [InlineData("1e200/(1e200*i)", 0, -1)]
    [InlineData("tanh(1000+i) + sech(1000+i)", 1, 0)]
    public void ComplexConstantsTakePrincipalValues(string text, double re, double im) =>
        Assert.InRange((Formula.Constant(text) - new Complex(re, im)).Magnitude, 0, 1e-15);

    [Theory]
    [InlineData(" ", 1, "empty")]
    [InlineData("x +", 2, "missing after '+'")]
    [InlineData("x * * 2", 4, "missing before '*'")]
    [InlineData("2x", 1, "write * to multiply")]
    [InlineData("2πx", 1, "write * to multiply")]
    [InlineData("(x + (1)", 0, "never closed")]
    [InlineData("x)", 1, "has no '('")]
    [InlineData("0,5*x", 1, "with a point")]
    [InlineData("exp(0,5)", 0, "takes 1 argument, not 2")]
    [InlineData("1 + lamda*x", 4, "did you mean 'lambda'")]
    [InlineData("sqr(x)", 0, "sqrt(…) for a root")]
    [InlineData("exp(ix)", 4, "i*x")]
    [InlineData("x(1)", 0, "not a function")]
    [InlineData("sin x", 0, "in brackets")]
    [InlineData("x + y", 4, "grid of 1 axis")]
    [InlineData("px^2", 0, "cannot depend on the momentum")]
    [InlineData("OMEGA", 0, "could mean")]
    [InlineData("e^x", 0, "exp(")]
    [InlineData("1.2.3", 0, "one decimal point")]
    [InlineData("1e999", 0, "beyond double")]
    [InlineData("1e-999", 0, "beyond double")]
    [InlineData("max(x, i)", 0, "needs real")]
    [InlineData("x < 2i", 2, "needs real")]
    [InlineData("x = 1", 2, "==")]
    [InlineData("x\u001b[2J", 1, "U+001B")]
    public void ErrorsGivePlaceAndCause(string text, int position, string cause)
    {
        FormulaException error = Assert.Throws<FormulaException>(() => Field.Parse(text, 1, Parameters));
        Assert.Equal(position, error.Position);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
        Assert.DoesNotContain(error.Message, char.IsControl);
    }

    [Theory]
    [InlineData("t")]
    [InlineData("x")]
    [InlineData("px")]
    [InlineData("i")]
    [InlineData("a b")]
    [InlineData("")]
    public void ParametersCannotHideVariables(string name) =>
        Assert.Contains("cannot name a parameter", Assert.Throws<ArgumentException>(() => Field.Parse("1", 1, new Dictionary<string, double> { [name] = 1 })).Message);

    [Fact]
    public void APositionMixesOnlyWithTheMomentaOfOtherAxes()
    {
        Assert.True(Observable.Parse("PX*p2", 2).InMomentum);
        Assert.False(Observable.Parse("x", 2).InMomentum);
        Assert.Equal(2, Assert.Throws<FormulaException>(() => Observable.Parse("x*px", 2)).Position);
        Assert.Throws<FormulaException>(() => Observable.Parse("(x*py - y*px)^2", 2));
        Assert.Throws<FormulaException>(() => Observable.Parse("exp(x + px)", 1));

        var corner = new Grid(new Axis(2, 3, 4), new Axis(2, 5, 6));
        IReadOnlyList<ObservablePart> parts = Observable.Parse("2*(x*py - y*px + x^2)/4 + py", 2).Parts;
        Assert.Equal([(2, 12.5), (1, -7.5), (0, 4.5)], parts.Select(part => (part.MomentumAxes, part.Field.Sample(corner)[0])));
    }

    [Fact]
    public void AValueThatIsNotRealIsNamedAndNeverDropped()
    {
        Assert.Equal("is 0+2i at x = -4, which is not real", Formula.Parse("sqrt(x)", 1).FindNotReal(Line, 0));
        Assert.Null(Formula.Parse("sqrt(x + t)", 1).FindNotReal(Line, 4));
        Assert.Null(Formula.Parse("exp(i*x) + exp(-i*x)", 1).FindNotReal(Line, 0));
        foreach (string text in (string[])["sqrt(x)", "log(x)", "x^0.3", "max(sqrt(x), 9)", "min(log(x), -9)", "sqrt(x) > 1", "sqrt(x + t)", "x + 1e-9*i"])
            Assert.True(double.IsNaN(Field.Parse(text, 1).Sample(Line)[0]), text);
        Assert.Equal(-4, Field.Parse("sqrt(x)*sqrt(x)", 1).Sample(Line)[0]);
    }

    [Theory]
    [InlineData("-1/sqrt(x^2 + 2)")]
    [InlineData("log(cosh(x)) + abs(x)^1.3 + 2^x")]
    [InlineData("sqrt(1 + 0.5*sin(t))*sqrt(max(x, 0))")]
    public void UsualRootsAreProvedReal(string text) => Assert.True(Formula.Parse(text, 1).IsReal);

    [Theory]
    [InlineData("-1/abs(x)", double.NegativeInfinity)]
    [InlineData("1/sqrt(x)", double.PositiveInfinity)]
    [InlineData("log(x)", double.NegativeInfinity)]
    [InlineData("x^-1.3", double.PositiveInfinity)]
    [InlineData("sin(x)/x", double.NaN)]
    [InlineData("(x > -1)*sin(x)/x", double.NaN)]
    [InlineData("-(x > 0)*log(x)", 0)]
    [InlineData("(x != 0)*sin(x + t)/x", 0)]
    [InlineData("(t > 1)/x^2", 0)]
    [InlineData("(x > 1)/t", 0)]
    [InlineData("heaviside(x - 1)*log(x)", 0)]
    [InlineData("where(x == 0, 1, sin(x)/x)", 1)]
    [InlineData("(x > 0 and sin(x)/x > 0) + (x == 0 or sin(x)/x > 0)", 1)]
    [InlineData("inf*((x < -1) | (x > 1))", 0)]
    [InlineData("where(abs(x) < 1, inf, 0) + x*t", double.PositiveInfinity)]
    public void SingularPointsKeepTheirMeaning(string text, double atZero) => Assert.Equal(atZero, Field.Parse(text, 1).Sample(Line)[4]);

    [Fact]
    public void TheLongestAndDeepestFormulasNeverOverflowTheStack()
    {
        Assert.Null(OnStack(512, Extremes));
        Assert.IsType<FormulaException>(OnStack(160, () => Field.Parse(Repeat("abs(", 2000), 1)));

        static Exception? OnStack(int kibibytes, Action action)
        {
            Exception? failure = null;
            var thread = new Thread(() => failure = Record.Exception(action), kibibytes * 1024);
            thread.Start();
            thread.Join();
            return failure;
        }

        static string Repeat(string piece, int times) => string.Concat(Enumerable.Repeat(piece, times));

        static void Extremes()
        {
            Field sum = Field.Parse("x" + Repeat("+t*x", 2499), 1);
            Assert.Equal(-4 * 2500, sum.Sample(Line, 1)[0]);
            Assert.Equal(2500, sum.Derivative(0)!.Sample(Line, 1)[0]);
            Assert.Equal(4, Field.Parse(Repeat("abs(", 100) + "x" + Repeat(")", 100), 1).Sample(Line)[0]);
            foreach (string piece in (string[])["(", "-", "x^", "exp("])
                Assert.Contains("nests at most", Assert.Throws<FormulaException>(() => Field.Parse(Repeat(piece, 2000) + "x", 1)).Cause);
            Assert.Contains("at most 10000", Assert.Throws<FormulaException>(() => Field.Parse(Repeat("x+", 5000) + "x", 1)).Cause);
        }
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void AnyTextGivesAValueOrAFormulaError()
    {
        Gen<string> piece = Gen.OneOf(Gen.Char.Select(c => $"{c}"), Gen.OneOf(
            "x", "t", "i", "0", "2", "1e308", "0.5", ".", "e", "+", "-", "*", "/", "^", "(", ")", ",", "<", "==", "²", "⁻", "π", "\uD83D", "\0",
            "sqrt(", "log(", "max(", "tan(", "x)", "t)", "+x", "*t", "^x", "/0", "^i", "^-"));
        Seeded.For(piece.Array[0, 8].Select(string.Concat), 8000, text =>
        {
            Exception? error = Record.Exception(() => Field.Parse(text, 1).Derivative(0)!.Sample(Line, 1));
            Assert.True(error is null || (error is FormulaException fault && fault.Position <= text.Length), $"{text}: {error}");
        });
    }
}
