using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Tests;

public class SpecialFunctionTests
{
    /// <summary>Arguments, and the values that NumPy and SciPy 1.10 give.</summary>
    public static TheoryData<string, double[], double[]> SciPy => new()
    {
        { "asin(x)", [-0.9, 0.3], [-1.1197695149986342, 0.3046926540153975] },
        { "arccos(x)", [-0.9, 0.3], [2.6905658417935308, 1.2661036727794992] },
        { "asinh(x)", [-40, 1e-09], [-4.382182848065498, 1e-09] },
        { "acosh(x)", [1.001, 30], [0.04471763360830684, 4.0940666686320855] },
        { "atanh(x)", [-0.99, 1e-09], [-2.6466524123622457, 1e-09] },
        { "log10(x)", [0.02, 7], [-1.6989700043360187, 0.8450980400142568] },
        { "log2(x)", [0.02, 7], [-5.643856189774724, 2.807354922057604] },
        { "sinc(x)", [0, 1e-05, 0.3, -7.4], [1.0, 0.9999999998355066, 0.8583936913341398, -0.04090955289949496] },
        {
            "erf(x)", [-3, 1e-09, 0.49, 0.51, 1.7],
            [-0.9999779095030014, 1.1283791670955127e-09, 0.511668261188523, 0.5292436198411704, 0.9837904585907745]
        },
        {
            "erfc(x)", [-2, 0.2, 0.5, 1.3, 6.25, 6.5, 26],
            [1.9953222650189528, 0.7772974107895215, 0.4795001221869535, 0.06599205505934758, 9.672204131876251e-19,
             3.842148327120647e-20, 5.663192408856145e-296]
        },
        {
            "gamma(x)", [-20.3, -0.5, 1e-08, 0.1, 1.46, 5, 11.9, 33.3, 171.5],
            [-6.435466204989325e-19, -3.5449077018110318, 99999999.42278434, 9.513507698668732, 0.8856043364251437,
             24.0, 31279623.921386234, 7.487577596522633e+35, 9.483367566824803e+307]
        },
        { "factorial(x)", [-1, 0, 2.5, 20, 170], [0.0, 1.0, 3.323350970447843, 2.43290200817664e+18, 7.257415615308e+306] },
        { "hermite(7, x)", [-1.1, 4], [-709.0703488000006, 929216.0000000009] },
        { "hermite(60, x)", [0.3, 12], [-3.241092698750405e+49, 1.820824144961974e+79] },
        { "laguerre(5, 1.5, x)", [0.1, 20], [9.515485333333334, -2261.654947916667] },
        { "laguerre(12, x)", [2.2], [-0.7345709608105639] },
        { "legendre(9, x)", [-0.45, 1, 3], [0.26367022186592115, 1.0, 1462563.0000000002] },
        {
            "airy(x)", [-30, -3.3, -1.01, -0.5, 0.99, 1.01, 4, 9],
            [-0.08796818845684003, -0.4171809373745501, 0.5356356201822581, 0.4757280916105395, 0.1368906592459327,
             0.1337077024689584, 0.0009515638512048024, 2.4711684308724904e-09]
        },
        {
            "besselj(0, x)", [0.01, 1.9, 7.7, 23.3, 26.1, 100.3, -4.4],
            [0.9999750001562495, 0.28181855937438544, 0.23455913958646407, -0.14358679498127178, 0.15372177936304637,
             0.04185798289980408, -0.3422567900038856]
        },
        {
            "besselj(1, x)", [0.01, 1.9, 7.7, 23.3, 26.1, 100.3, -4.4],
            [0.0049999375002604185, 0.5811570727134342, 0.1813127153245885, -0.0849478804839167, 0.030457219768533668,
             -0.06757851439603202, 0.2027755219230867]
        },
        {
            "besselj(-3, x)", [0.01, 1.9, 7.7, 23.3, 26.1, 100.3, -4.4],
            [-2.083320312532557e-08, -0.11342340663896013, 0.27869709340970206, -0.10834618630716487,
             0.053658429391636356, -0.06585546312565875, 0.43012652030550885]
        },
        {
            "besselj(40, x)", [0.01, 1.9, 7.7, 23.3, 26.1, 100.3, -4.4],
            [1.1146918875974288e-140, 1.5407666220571149e-49, 2.234048663455964e-25, 1.7389249170964448e-07,
             6.390628646132822e-06, 0.05879796278561805, 5.419034509392715e-35]
        },
        {
            "besselj(0.5, x)", [0.01, 1.9, 7.7, 23.3, 26.1, 100.3],
            [0.07978712627933432, 0.5477623036828655, 0.284135558624562, -0.1596573589255973, 0.1285864868278188,
             -0.018237591911259395]
        },
        {
            "besselj(2.7, x)", [0.01, 1.9, 7.7, 23.3, 26.1, 100.3],
            [1.468967360151982e-07, 0.16247980140694984, -0.2964687953811697, 0.1510812197502953, -0.11100675400622345,
             0.03890144781425007]
        },
        {
            "besselj(-2.7, x)", [0.01, 1.9, 7.7, 23.3, 26.1, 100.3],
            [649284.9166279755, 0.7241533380408516, 0.1717149936442063, -0.033484098799895, -0.024095335406006488,
             -0.07912615667954677]
        },
    };

    public static TheoryData<string> Curves =>
    [
        "asin(x/9)", "acos(x/9)", "asinh(x)", "acosh(x + 10)", "atanh(x/9)", "log10(x + 9)", "log2(x + 9)", "sinc(x)", "sinc(x/99)", "erf(x)",
        "erfc(x)", "gamma(x)", "factorial(x)", "mod(x^2, 7)", "mod(70, x + 9)", "hypot(x, 2)", "angle(x + 2i)", "hermite(4, x)", "laguerre(3, x, 2*x)",
        "legendre(5, x/9)", "besselj(0, 5*x)", "besselj(1.5, x + 9)", "airy(x)", "where(x > 1, x^2, sin(x))", "heaviside(x)*round(x)*ceil(x)*x",
        "tan(x)", "cos(3*x)*sech(x)", "abs(x)^1.3 - x^35/9^35", "atan2(x, x^2 - 4)", "1/(x - 0.3)", "(x < -1 or x > 1)*exp(-x)",
    ];

    [Theory]
    [MemberData(nameof(SciPy), DisableDiscoveryEnumeration = true)]
    public void ValuesAreThoseOfSciPy(string text, double[] x, double[] expected)
    {
        double[] values = At(Field.Parse(text, 1), x);
        for (int j = 0; j < x.Length; j++)
            Assert.True(Math.Abs(values[j] - expected[j]) <= 5e-14 * Math.Abs(expected[j]), $"{text} at {x[j]}: {values[j]}, not {expected[j]}");
    }

    [Theory]
    [MemberData(nameof(Curves))]
    public void FirstAndSecondDerivativesMatchDifferences(string text)
    {
        const double H = 1e-6;
        double[] x = [-7.3, -2.6, -0.21, 0.13, 0.77, 3.4, 8.1];
        Field field = Field.Parse(text, 1);
        foreach (Field curve in (Field[])[field, field.Derivative(0)!])
        {
            double[] slopes = At(curve.Derivative(0)!, x);
            for (int j = 0; j < x.Length; j++)
            {
                double[] sides = At(curve, x[j] - H, x[j] + H);
                Assert.Equal((sides[1] - sides[0]) / (2 * H), slopes[j], 1e-7 * (1 + Math.Abs(slopes[j])));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Curves))]
    public void BoundsHoldEveryValue(string text)
    {
        var random = new Random(1);
        Field field = Field.Parse(text, 1);
        var bounds = new FieldBounds(field);
        for (int trial = 0; trial < 100; trial++)
        {
            double low = -8 + 12 * random.NextDouble();
            double width = Math.Pow(4, 1 - 5 * random.NextDouble());
            Bounds range = bounds.Over([new(low, low + width)], default);
            foreach (double value in At(field, [.. Enumerable.Range(0, 17).Select(k => low + k * width / 16)]))
            {
                double rounding = 1e-14 * (1 + Math.Abs(value));
                Assert.InRange(value, range.Low - rounding, range.High + rounding);
            }
        }
    }

    [Theory]
    [InlineData("asin(x + 2)")]
    [InlineData("gamma(x - 1)")]
    [InlineData("mod(1, x)")]
    [InlineData("besselj(0.5, x - 1)")]
    [InlineData("where(asin(x + 2) > 0, 1, 2)")]
    public void WhatHasNoRealValueIsNotANumber(string text) => Assert.True(double.IsNaN(At(Field.Parse(text, 1), 0)[0]));

    private static double[] At(Field field, params double[] x)
    {
        double[] values = new double[x.Length];
        field.Evaluate(new Row([], x, 0), values);
        return values;
    }
}
