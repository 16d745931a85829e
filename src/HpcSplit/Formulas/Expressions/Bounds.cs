namespace HpcSplit.Formulas;

/// <summary>An interval that holds all values of an expression. It proves that √(x² + 2) is real, which then costs no complex arithmetic.</summary>
internal readonly record struct Bounds(double Low, double High)
{
    private const double Infinity = double.PositiveInfinity;

    private static Bounds Anything => new(-Infinity, Infinity);

    private double Nearest => Math.Max(0, Math.Max(Low, -High));

    private double Farthest => Math.Max(-Low, High);

    public static Bounds Of(Expression expression)
    {
        Bounds a = expression.Arguments.Length > 0 ? expression.Arguments[0].Bounds : default;
        Bounds b = expression.Arguments.Length > 1 ? expression.Arguments[1].Bounds : default;
        Bounds bounds = expression.Op switch
        {
            Op.Constant => new(expression.Value, expression.Value),
            Op.Add => new(a.Low + b.Low, a.High + b.High),
            Op.Multiply when expression.Arguments[0] == expression.Arguments[1] => new(a.Nearest * a.Nearest, a.Farthest * a.Farthest),
            Op.Multiply or Op.Gate => Product(a, b),
            Op.Divide when b.Low >= 0 => Product(a, new(1 / b.High, 1 / Math.Abs(b.Low))),
            Op.RealOnly => a,
            Op.Less or Op.LessOrEqual or Op.Equal or Op.NotEqual or Op.Sech => new(0, 1),
            Op.Min => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High)),
            Op.Max => new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High)),
            Op.Abs => new(a.Nearest, a.Farthest),
            Op.Sqrt => new(Math.Sqrt(Math.Max(a.Low, 0)), Math.Sqrt(a.High)),
            Op.Exp => new(a.Low >= 0 ? 1 : 0, a.High <= 0 ? 1 : Infinity),
            Op.Log when a.Low >= 1 => new(0, Infinity),
            Op.Hypot or Op.Density => new(0, Infinity),
            Op.Pow when a.Low >= 0 => new(0, Infinity),
            Op.Cosh => new(1, Infinity),
            Op.Sin or Op.Cos or Op.SinPi or Op.CosPi or Op.Tanh or Op.Sign => new(-1, 1),
            _ => Anything,
        };
        return bounds.Low <= bounds.High ? bounds : Anything;
    }

    private static Bounds Product(Bounds a, Bounds b)
    {
        double[] corners = [Times(a.Low, b.Low), Times(a.Low, b.High), Times(a.High, b.Low), Times(a.High, b.High)];
        return new(corners.Min(), corners.Max());

        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
    }
}
