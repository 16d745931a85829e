using System.Runtime.CompilerServices;

namespace HpcSplit.Formulas;

/// <summary>What each operation means, on single numbers.</summary>
internal static class ScalarMath
{
    /// <summary>An imaginary part below this fraction of the real part is rounding, as in exp(iπ).</summary>
    public const double RealTolerance = 1e-13;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Apply(Op op, double a, double b) => op switch
    {
        Op.Add => a + b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Gate => a == 0 ? 0 : a * b,
        _ when double.IsNaN(a) || double.IsNaN(b) => double.NaN,
        Op.RealOnly => Math.Abs(b) <= RealTolerance * Math.Abs(a) && double.IsFinite(b) ? a : double.NaN,
        Op.Less => a < b ? 1 : 0,
        Op.LessOrEqual => a <= b ? 1 : 0,
        Op.Equal => a == b ? 1 : 0,
        Op.NotEqual => a != b ? 1 : 0,
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Pow => Math.Pow(a, b),
        Op.Hypot => double.Hypot(a, b),

        // The sign of a zero is an accident of how a formula is written, and must not choose a side of the cut.
        Op.Atan2 => Math.Atan2(a == 0 ? 0 : a, b == 0 ? 0 : b),
        Op.Abs => Math.Abs(a),
        Op.Sign => Math.Sign(a),
        Op.Floor => Math.Floor(a),
        Op.Sqrt => Math.Sqrt(a),
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.SinPi => double.SinPi(a),
        Op.CosPi => double.CosPi(a),
        Op.Sinh => Math.Sinh(a),
        Op.Cosh => Math.Cosh(a),
        Op.Tanh => Math.Tanh(a),
        Op.Sech => 1 / Math.Cosh(a),
        _ => ApplyRare(op, a, b),
    };

    private static double ApplyRare(Op op, double a, double b) => op switch
    {
        Op.Asin => Math.Asin(a),
        Op.Acos => Math.Acos(a),
        Op.Asinh => Math.Asinh(a),
        Op.Acosh => Math.Acosh(a),
        Op.Atanh => Math.Atanh(a),
        Op.Log2 => Math.Log2(a),
        Op.Log10 => Math.Log10(a),
        Op.Erf => ErrorFunction.Erf(a),
        Op.Erfc => ErrorFunction.Erfc(a),
        Op.Gamma => GammaFunction.Gamma(a),
        Op.Airy => AiryFunction.Ai(a),
        Op.AirySlope => AiryFunction.Slope(a),
        Op.Round => Math.Round(a, MidpointRounding.ToEven),
        Op.Mod => Mod(a, b),
        Op.Heaviside => a == 0 ? b : Math.Max(0, Math.Sign(a)),
        Op.Sinc => SincFunction.Derivative((int)a, b),
        Op.Polygamma => GammaFunction.Polygamma((int)a, b),
        Op.BesselJ => BesselFunction.J(a, b),
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    private static double Mod(double a, double b)
    {
        double remainder = a % b;
        return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
    }
}
