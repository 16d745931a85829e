namespace HpcSplit.Formulas;

/// <summary>
/// A complex expression as two real ones, so that only real expressions are ever evaluated. Functions take their
/// principal values, and the negative real axis belongs to the upper side of the cut.
/// </summary>
internal readonly record struct ComplexExpression(Expression Re, Expression Im)
{
    /// <summary>Whole powers up to this are multiplied out; beyond it their rounding errors would show.</summary>
    private const int MaxMultipliedPower = 32;

    public bool IsReal => Im.Is(0);

    /// <summary>The value where it is real, and NaN elsewhere.</summary>
    public Expression RealOnly => Expression.Of(Op.RealOnly, Re, Im);

    public ComplexExpression Conjugate => new(Re, -Im);

    public Expression Modulus => IsReal ? Expression.Of(Op.Abs, Re) : Expression.Of(Op.Hypot, Re, Im);

    /// <summary>The argument, above −π and up to π.</summary>
    public Expression Angle => IsReal ? Math.PI * IsNegative() : Expression.Of(Op.Atan2, Im, Re);

    private bool IsNonNegative => IsReal && Re.Bounds.Low >= 0;

    private ComplexExpression TimesI => new(-Im, Re);

    public static implicit operator ComplexExpression(Expression real) => new(real, 0);

    public static implicit operator ComplexExpression(double real) => new(real, 0);

    public static ComplexExpression operator +(ComplexExpression a, ComplexExpression b) => new(a.Re + b.Re, a.Im + b.Im);

    public static ComplexExpression operator -(ComplexExpression a) => new(-a.Re, -a.Im);

    public static ComplexExpression operator -(ComplexExpression a, ComplexExpression b) => a + -b;

    public static ComplexExpression operator *(ComplexExpression a, ComplexExpression b) =>
        new(Times(a.Re, b.Re) - Times(a.Im, b.Im), Times(a.Re, b.Im) + Times(a.Im, b.Re));

    public static ComplexExpression operator /(ComplexExpression a, ComplexExpression b)
    {
        if (b.IsReal)
            return new(a.Re / b.Re, a.IsReal ? 0 : a.Im / b.Re);

        // Dividing twice by |b| avoids the overflow of |b|². A real number over 0 stays a real infinity, for the cutoff.
        Expression size = b.Modulus;
        Expression isZero = Expression.Of(Op.Equal, size, 0);
        Expression divisor = size + isZero;
        ComplexExpression turned = a * new ComplexExpression(b.Re / divisor + isZero, -b.Im / divisor);
        return new(turned.Re / size, turned.Im / divisor);
    }

    public static ComplexExpression Exp(ComplexExpression z)
    {
        Expression size = Expression.Of(Op.Exp, z.Re);
        return new(Times(size, Expression.Of(Op.Cos, z.Im)), Expression.Of(Op.Gate, Expression.Of(Op.Sin, z.Im), size));
    }

    public static ComplexExpression Log(ComplexExpression z) => new(Expression.Of(Op.Log, z.Modulus), z.Angle);

    public static ComplexExpression Log2(ComplexExpression z) => new(Expression.Of(Op.Log2, z.Modulus), z.Angle / Math.Log(2));

    public static ComplexExpression Log10(ComplexExpression z) => new(Expression.Of(Op.Log10, z.Modulus), z.Angle / Math.Log(10));

    public static ComplexExpression Sqrt(ComplexExpression z)
    {
        if (z.IsNonNegative)
            return Expression.Of(Op.Sqrt, z.Re);
        if (z.IsReal)
            return new(RootIfPositive(z.Re), RootIfPositive(-z.Re));

        // The larger part comes without cancellation, and the smaller one from 2 Re Im = Im z.
        Expression larger = Expression.Of(Op.Sqrt, z.Modulus / 2 + Expression.Of(Op.Abs, z.Re) / 2);
        Expression smaller = Expression.Of(Op.Gate, Expression.Of(Op.Abs, z.Im), 0.5 / larger);
        Expression left = Expression.Of(Op.Less, z.Re, 0);
        Expression right = 1 - left;
        Expression sign = 1 - 2 * Expression.Of(Op.Less, z.Im, 0);
        return new(right * larger + left * smaller, sign * (right * smaller + left * larger));
    }

    public static ComplexExpression Pow(ComplexExpression z, ComplexExpression w)
    {
        if (w.IsReal && w.Re is { IsConstant: true, Value: double n })
        {
            if (double.IsInteger(2 * n) && Math.Abs(n) <= MaxMultipliedPower)
            {
                ComplexExpression power = WholePower(z, (int)Math.Abs(n)) * (double.IsInteger(n) ? 1 : Sqrt(z));
                return n < 0 ? 1 / power : power;
            }
            if (z.IsReal && double.IsInteger(n))
                return Expression.Of(Op.Pow, double.IsEvenInteger(n) ? z.Modulus : z.Re, n);
        }
        if (!w.IsReal)
            return Exp(w * Log(z));

        // Half turns keep (−1)^n exactly real.
        Expression size = Expression.Of(Op.Pow, z.Modulus, w.Re);
        Expression halfTurns = Times(w.Re, z.IsReal ? z.IsNegative() : z.Angle / Math.PI);
        Expression cosine = Expression.Of(Op.CosPi, halfTurns);
        Expression sine = Expression.Of(Op.SinPi, halfTurns);
        return new(Expression.Of(Op.Gate, cosine, size), Expression.Of(Op.Gate, sine, size));
    }

    public static ComplexExpression Sinh(ComplexExpression z) => Hyperbolic(z, Op.Sinh, Op.Cosh);

    public static ComplexExpression Cosh(ComplexExpression z) => Hyperbolic(z, Op.Cosh, Op.Sinh);

    public static ComplexExpression Tanh(ComplexExpression z) =>
        new ComplexExpression(Expression.Of(Op.Tanh, z.Re) * Expression.Of(Op.Cos, z.Im), Expression.Of(Op.Sin, z.Im)) / ScaledCosh(z);

    public static ComplexExpression Sech(ComplexExpression z) => Expression.Of(Op.Sech, z.Re) / ScaledCosh(z);

    public static ComplexExpression Sin(ComplexExpression z) => z.IsReal ? Expression.Of(Op.Sin, z.Re) : -Sinh(z.TimesI).TimesI;

    public static ComplexExpression Cos(ComplexExpression z) => z.IsReal ? Expression.Of(Op.Cos, z.Re) : Cosh(z.TimesI);

    public static ComplexExpression Tan(ComplexExpression z) => z.IsReal ? Expression.Of(Op.Tan, z.Re) : -Tanh(z.TimesI).TimesI;

    private static Expression RootIfPositive(Expression x) => Expression.Of(Op.Sqrt, Expression.Of(Op.Max, x, 0));

    /// <summary>f(x + iy) = f(x) cos y + i f′(x) sin y, for sinh and cosh.</summary>
    private static ComplexExpression Hyperbolic(ComplexExpression z, Op function, Op slope) => new(
        Times(Expression.Of(function, z.Re), Expression.Of(Op.Cos, z.Im)),
        Times(Expression.Of(slope, z.Re), Expression.Of(Op.Sin, z.Im)));

    /// <summary>cosh z / cosh Re z, which cannot overflow.</summary>
    private static ComplexExpression ScaledCosh(ComplexExpression z) =>
        new(Expression.Of(Op.Cos, z.Im), Times(Expression.Of(Op.Tanh, z.Re), Expression.Of(Op.Sin, z.Im)));

    /// <summary>A part that is absent stays absent, even beside an infinite constant.</summary>
    private static Expression Times(Expression a, Expression b) => a.Is(0) || b.Is(0) ? 0 : a * b;

    private static ComplexExpression WholePower(ComplexExpression z, int n)
    {
        ComplexExpression power = 1;
        for (; n > 0; n /= 2, z *= z)
        {
            if (n % 2 == 1)
                power *= z;
        }
        return power;
    }

    private Expression IsNegative() => IsNonNegative ? 0 : Expression.Of(Op.Less, Re, 0);
}
