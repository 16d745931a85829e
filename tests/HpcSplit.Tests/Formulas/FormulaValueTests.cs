using System.Globalization;
using CsCheck;
using HpcSplit.Fields;

namespace HpcSplit.Tests;

public class FormulaValueTests
{
    private static readonly Grid Plane = new(new Axis(3, -1.3, 2), new Axis(11, -1.7, 1.9));

    private static readonly (string Name, Func<Complex, Complex> Value)[] Functions =
    [
        ("exp", Complex.Exp), ("sin", Complex.Sin), ("cos", Complex.Cos), ("tan", Complex.Tan), ("sinh", Complex.Sinh), ("cosh", Complex.Cosh),
        ("tanh", Complex.Tanh), ("sech", z => 1 / Complex.Cosh(z)), ("abs", z => z.Magnitude), ("conj", Complex.Conjugate), ("-", z => -z),
        ("sqrt", z => Complex.Sqrt(OffTheCut(z))), ("log", z => Complex.Log(OffTheCut(z))),
    ];

    private static readonly (string Text, Func<Complex, Complex, Complex> Value)[] Operators =
    [
        ("{0}+{1}", Complex.Add), ("{0}-{1}", Complex.Subtract), ("{0}*{1}", Complex.Multiply), ("{0}/{1}", Complex.Divide),
        ("{0}^{1}", (z, w) => Complex.Exp(w * Complex.Log(OffTheCut(z)))), ("{0}^3*{1}^-2", (z, w) => z * z * z / (w * w)),
        ("{0}^1.5*{1}", (z, w) => Complex.Pow(OffTheCut(z), 1.5) * w), ("max(real({0}),imag({1}))", (z, w) => Math.Max(z.Real, w.Imaginary)),
        ("min(abs({0}),real({1}))", (z, w) => Math.Min(z.Magnitude, w.Real)),
    ];

    private delegate Complex Reference(double x, double y, double t);

    public static TheoryData<string, Func<double, double>> RealFunctions => new()
    {
        { "exp(x)", Math.Exp }, { "sin(x)", Math.Sin }, { "cos(x)", Math.Cos }, { "tan(x)", Math.Tan }, { "sinh(x)", Math.Sinh },
        { "cosh(x)", Math.Cosh }, { "tanh(x)", Math.Tanh }, { "sech(x)", x => 1 / Math.Cosh(x) }, { "log(abs(x))", x => Math.Log(Math.Abs(x)) },
        { "atan(x)", Math.Atan }, { "floor(x)", Math.Floor }, { "sign(x)", x => Math.Sign(x) }, { "x^5", x => Math.Pow(x, 5) },
    };

    [Theory]
    [MemberData(nameof(RealFunctions), DisableDiscoveryEnumeration = true)]
    public void VectorFunctionsAreRightToRoundingWhateverTheirNeighbours(string text, Func<double, double> exact)
    {
        var random = new Random(1);
        double[] x =
        [
            0, 708.5, 709.7, 710, -708.5, -745, -747, 1e6, 1e22, Math.PI, Math.PI / 2, 1000 * Math.PI,
            .. Enumerable.Range(0, 5000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 9))),
        ];
        Field field = Field.Parse(text, 1);
        double[] values = new double[x.Length], alone = new double[1];
        field.Evaluate(new Row([], x, 0), values);
        for (int j = 0; j < x.Length; j++)
        {
            double expected = exact(x[j]);
            Assert.True(values[j] == expected || Math.Abs(values[j] - expected) <= 8e-16 * Math.Abs(expected), $"{text} at {x[j]}: {values[j]}, not {expected}");
            field.Evaluate(new Row([], x.AsSpan(j, 1), 0), alone);
            Assert.Equal(values[j], alone[0]);
        }
    }

    [Fact]
    public void RandomFormulasMatchComplexArithmetic()
    {
        int compared = 0;
        var values = new Complex[Plane.Points];
        Seeded.For(Gen.Select(Formulas(3), Gen.OneOf(0.3, 0.8)), 1500, sample =>
        {
            ((string text, Reference exact), double t) = sample;
            Formula.Parse(text, 2).Sample(Plane, t, values);
            Complex[] expected = Plane.Sample((x, y) => exact(x, y, t));
            foreach (int j in Enumerable.Range(0, values.Length).Where(j => Complex.IsFinite(expected[j])))
            {
                Assert.True((values[j] - expected[j]).Magnitude <= 1e-10 * (1 + expected[j].Magnitude), $"{text}, point {j}: {values[j]}, not {expected[j]}");
                compared++;
            }
        });
        Assert.InRange(compared, 30_000, 1500 * values.Length);
    }

    [Fact]
    public void DerivativesMatchDifferences()
    {
        const double H = 1e-5, T = 0.3;
        int compared = 0;
        Seeded.For(Gen.Select(Formulas(3), Gen.Int[0, 1]), 1000, sample =>
        {
            ((string text, Reference exact), int axis) = sample;
            Formula formula = Formula.Parse(text, 2);
            double[] re = formula.Real.Derivative(axis)!.Sample(Plane, T), im = formula.Imaginary.Derivative(axis)!.Sample(Plane, T);
            Complex[] Difference(double h) => Plane.Sample((x, y) =>
                (exact(x + (1 - axis) * h, y + axis * h, T) - exact(x - (1 - axis) * h, y - axis * h, T)) / (2 * h));
            Complex[] fine = Difference(H), coarse = Difference(2 * H);
            foreach (int j in Enumerable.Range(0, re.Length).Where(j => (fine[j] - coarse[j]).Magnitude < 1e-6))
            {
                Assert.True((new Complex(re[j], im[j]) - fine[j]).Magnitude <= 1e-5, $"∂{axis} {text}, point {j}: {re[j]}, {im[j]}, not {fine[j]}");
                compared++;
            }
        });
        Assert.InRange(compared, 20_000, 1000 * Plane.Points);
    }

    [Fact]
    public void AConeIsFlatAtItsTip() =>
        Assert.Equal([-1, 0], Field.Parse("sqrt(x^2)", 1).Derivative(0)!.Sample(new Grid(new Axis(2, -1, 1))));

    /// <summary>Within rounding of the cut either side is right, so such points are not compared. On the cut, the upper side is.</summary>
    private static Complex OffTheCut(Complex z) =>
        z.Magnitude < 1e-3 ? Complex.NaN : z.Imaginary == 0 ? z.Real : z.Real < 0 && Math.Abs(z.Imaginary) < 1e-9 ? Complex.NaN : z;

    private static Complex Tame(Complex z) => z.Magnitude < 100 ? z : Complex.NaN;

    private static Gen<(string Text, Reference Value)> Formulas(int depth)
    {
        Gen<(string Text, Reference Value)> leaves = Gen.OneOf<(string, Reference)>(
            ("x", (x, _, _) => x), ("y", (_, y, _) => y), ("t", (_, _, t) => t), ("0.7", (_, _, _) => 0.7), ("(0.4-1.1i)", (_, _, _) => new(0.4, -1.1)));
        if (depth == 0)
            return leaves;
        Gen<(string Text, Reference Value)> inner = Formulas(depth - 1);
        return Gen.Frequency(
            (1, leaves),
            (3, Gen.Select(Gen.OneOf(Functions), inner, (f, a) => ($"({f.Name}({a.Text}))", (Reference)((x, y, t) => Tame(f.Value(a.Value(x, y, t))))))),
            (1, Gen.Select(inner, inner, (a, b) => ($"((y>0)*{a.Text}+(t<0.5)*{b.Text})",
                (Reference)((x, y, t) => (y > 0 ? a.Value(x, y, t) : 0) + (t < 0.5 ? b.Value(x, y, t) : 0))))),
            (6, Gen.Select(Gen.OneOf(Operators), inner, inner, (f, a, b) => ($"({string.Format(CultureInfo.InvariantCulture, f.Text, a.Text, b.Text)})",
                (Reference)((x, y, t) => (a.Value(x, y, t), b.Value(x, y, t)) is var (z, w) && Complex.IsFinite(z + w) ? Tame(f.Value(z, w)) : Complex.NaN)))));
    }
}
