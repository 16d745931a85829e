namespace HpcSplit.Formulas;

/// <summary>
/// An interval that holds all values of an expression, up to rounding. It proves that √(x² + 2) is real, which then
/// costs no complex arithmetic, and finds what lies between grid points or between steps.
/// </summary>
internal readonly record struct Bounds(double Low, double High)
{
    private const double Infinity = double.PositiveInfinity;

    public static Bounds Anything => new(-Infinity, Infinity);

    public static Bounds NonNegative => new(0, Infinity);

    public bool IsPoint => Low == High;

    /// <summary>The least modulus.</summary>
    public double Nearest => Math.Max(0, Math.Max(Low, -High));

    /// <summary>The greatest modulus.</summary>
    public double Farthest => Math.Max(-Low, High);

    private Bounds Modulus => new(Nearest, Farthest);

    private Bounds Reciprocal => this switch
    {
        { Low: >= 0 } => new(1 / High, 1 / Math.Abs(Low)),
        { High: <= 0 } => new(-1 / Math.Abs(High), 1 / Low),
        _ => Anything,
    };

    /// <summary>One value, or anything if it is NaN.</summary>
    public static Bounds Point(double value) => double.IsNaN(value) ? Anything : new(value, value);

    public static Bounds Between(double a, double b) => new(Math.Min(a, b), Math.Max(a, b));

    /// <summary>The bounds of an expression, from those of its first and last arguments.</summary>
    public static Bounds Of(Expression expression, Bounds a, Bounds b)
    {
        Op op = expression.Op;
        Bounds bounds = op switch
        {
            Op.Constant => Point(expression.Value),
            Op.Density => NonNegative,
            Op.Variable or Op.Momentum or Op.Parameter or Op.Opaque or Op.Call => Anything,
            _ when a.IsPoint && b.IsPoint => Point(ScalarMath.Apply(op, a.Low, b.Low)),
            Op.Multiply when expression.Arguments[0] == expression.Arguments[1] => Product(a.Modulus, a.Modulus),
            _ when expression.Arguments.Length == 1 => Of(op, a),
            _ => Of(op, a, b),
        };
        return bounds.Low <= bounds.High ? bounds : Anything;
    }

    private static Bounds Of(Op op, Bounds a) => op switch
    {
        Op.Abs => a.Modulus,
        Op.Sign or Op.Floor or Op.Round or Op.Exp or Op.Sinh or Op.Tanh or Op.Asinh or Op.Erf or Op.Erfc => Monotone(op, a),
        Op.Sqrt or Op.Log or Op.Log2 or Op.Log10 => Monotone(op, a.Within(0, Infinity)),
        Op.Asin or Op.Acos or Op.Atanh => Monotone(op, a.Within(-1, 1)),
        Op.Acosh => Monotone(op, a.Within(1, Infinity)),
        Op.Cosh or Op.Sech => Monotone(op, a.Modulus),
        Op.Sin => Wave(op, a, crest: Math.PI / 2, period: 2 * Math.PI),
        Op.Cos => Wave(op, a, crest: 0, period: 2 * Math.PI),
        Op.SinPi => Wave(op, a, crest: 0.5, period: 2),
        Op.CosPi => Wave(op, a, crest: 0, period: 2),
        Op.Tan when !a.Meets(Math.PI / 2, period: Math.PI) => Monotone(op, a),
        Op.Gamma when a.Low >= 0 => Gamma(a),
        Op.Airy or Op.AirySlope when a.Low >= 0 => Monotone(op, a),
        Op.Airy => Gentle(AiryFunction.Ai(a.Low), a, slope: Math.Pow(1 + a.Farthest, 0.25), size: 0.54),
        _ => Anything,
    };

    private static Bounds Of(Op op, Bounds a, Bounds b) => op switch
    {
        Op.Add => new(a.Low + b.Low, a.High + b.High),
        Op.Multiply or Op.Gate => Product(a, b),
        Op.Divide when b.IsPoint && b.Low != 0 => Between(a.Low / b.Low, a.High / b.Low),
        Op.Divide => Product(a, b.Reciprocal),
        Op.RealOnly => a,
        Op.Less => Truth(surely: a.High < b.Low, possibly: a.Low < b.High),
        Op.LessOrEqual => Truth(surely: a.High <= b.Low, possibly: a.Low <= b.High),
        Op.Equal => Truth(surely: false, possibly: a.Overlaps(b)),
        Op.NotEqual => Truth(surely: !a.Overlaps(b), possibly: true),
        Op.Heaviside when a.Nearest > 0 => Point(a.Low > 0 ? 1 : 0),
        Op.Heaviside => new(Math.Min(0, b.Low), Math.Max(1, b.High)),
        Op.Min or Op.Max => Corners(op, a, b),
        Op.Hypot => Corners(op, a.Modulus, b.Modulus),
        Op.Pow when a.Low >= 0 || (b.IsPoint && b.Low > 0 && double.IsOddInteger(b.Low)) => Corners(op, a, b),
        Op.Atan2 when b.Low > 0 || a.Nearest > 0 => Corners(op, a, b),
        Op.Atan2 => new(-Math.PI, Math.PI),
        Op.Mod when b.IsPoint && a.High - a.Low < Math.Abs(b.Low) => Sawtooth(a, b.Low),
        Op.Mod => new(Math.Min(0, b.Low), Math.Max(0, b.High)),
        Op.Sinc when a.IsPoint => Sinc((int)a.Low, b),
        Op.BesselJ when a.IsPoint && (double.IsInteger(a.Low) || a.Low >= 1) =>
            Gentle(BesselFunction.J(a.Low, b.Low), b, slope: 1, size: 1),
        _ => Anything,
    };

    private static Bounds Truth(bool surely, bool possibly) => new(surely ? 1 : 0, possibly ? 1 : 0);

    private static Bounds Monotone(Op op, Bounds a) => Between(ScalarMath.Apply(op, a.Low, 0), ScalarMath.Apply(op, a.High, 0));

    /// <summary>For an operation that is monotone in each argument.</summary>
    private static Bounds Corners(Op op, Bounds a, Bounds b) =>
        Between(ScalarMath.Apply(op, a.Low, b.Low), ScalarMath.Apply(op, a.Low, b.High))
            .Hull(Between(ScalarMath.Apply(op, a.High, b.Low), ScalarMath.Apply(op, a.High, b.High)));

    private static Bounds Product(Bounds a, Bounds b)
    {
        return Between(Times(a.Low, b.Low), Times(a.Low, b.High)).Hull(Between(Times(a.High, b.Low), Times(a.High, b.High)));

        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
    }

    private static Bounds Wave(Op op, Bounds a, double crest, double period)
    {
        Bounds ends = Monotone(op, a);
        return new(a.Meets(crest + period / 2, period) ? -1 : ends.Low, a.Meets(crest, period) ? 1 : ends.High);
    }

    /// <summary>For an interval shorter than the period, which therefore wraps at most once.</summary>
    private static Bounds Sawtooth(Bounds a, double period)
    {
        double first = ScalarMath.Apply(Op.Mod, a.Low, period);
        double last = ScalarMath.Apply(Op.Mod, a.High, period);
        return first <= last ? new(first, last) : Between(0, period);
    }

    private static Bounds Gamma(Bounds a)
    {
        const double LeastAt = 1.4616321449683623;
        double least = GammaFunction.Gamma(Math.Clamp(LeastAt, a.Low, a.High));
        return new(least, Monotone(Op.Gamma, a).High);
    }

    private static Bounds Sinc(int order, Bounds x)
    {
        double size = Math.Pow(Math.PI, order) * Math.Min(1, (order == 0 ? 1 : 2) / (Math.PI * x.Nearest));
        return Gentle(SincFunction.Derivative(order, x.Low), x, slope: Math.Pow(Math.PI, order + 1) / 2, size);
    }

    /// <summary>For a function of limited slope and size, given its value at the start of the interval.</summary>
    private static Bounds Gentle(double start, Bounds a, double slope, double size)
    {
        double change = slope * (a.High - a.Low);
        return change < 2 * size ? new Bounds(start - change, start + change).Within(-size, size) : new(-size, size);
    }

    private Bounds Hull(Bounds other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    private Bounds Within(double least, double most) => new(Math.Clamp(Low, least, most), Math.Clamp(High, least, most));

    private bool Overlaps(Bounds other) => Low <= other.High && other.Low <= High;

    /// <summary>Whether it holds the point, or one that is whole periods away.</summary>
    private bool Meets(double point, double period) => Math.Ceiling((Low - point) / period) <= (High - point) / period;
}
