namespace HpcSplit.Formulas;

/// <summary>What an <see cref="Expression"/> computes. Every operation passes NaN on, so that a fault is never hidden.</summary>
internal enum Op : byte
{
    Constant,

    /// <summary>A coordinate, or the time.</summary>
    Variable,

    /// <summary>The momentum along an axis, only until a formula's positions and momenta are told apart.</summary>
    Momentum,

    /// <summary>|ψ|² of one level, or of all.</summary>
    Density,

    /// <summary>An adjustable parameter.</summary>
    Parameter,

    /// <summary>A static function of position that is not a formula. Whoever runs the expression supplies its values.</summary>
    Opaque,

    /// <summary>The caller's delegate.</summary>
    Call,

    Add,
    Multiply,
    Divide,

    /// <summary>a·b, but 0 where a is 0 even if b is not finite there.</summary>
    Gate,

    /// <summary>The real part a of a + ib, or NaN where b is more than rounding.</summary>
    RealOnly,

    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    Min,
    Max,
    Pow,
    Hypot,
    Atan2,
    Abs,
    Sign,
    Floor,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    SinPi,
    CosPi,
    Sinh,
    Cosh,
    Tanh,
    Sech,
    Asin,
    Acos,
    Asinh,
    Acosh,
    Atanh,
    Log2,
    Log10,
    Erf,
    Erfc,
    Gamma,
    Airy,
    AirySlope,

    /// <summary>To the nearest whole number, and a half to the even one.</summary>
    Round,

    /// <summary>The remainder of a/b, with the sign of b.</summary>
    Mod,

    /// <summary>0 where a is negative, 1 where it is positive, and b where it is 0.</summary>
    Heaviside,

    /// <summary>The derivative of order a of sinc, at b.</summary>
    Sinc,

    /// <summary>The derivative of order a of Γ′/Γ, at b.</summary>
    Polygamma,

    /// <summary>J of order a, at b.</summary>
    BesselJ,

    /// <summary>a·b + c in one pass, rounded twice like its parts. Only in compiled code.</summary>
    MultiplyAdd,

    /// <summary>Only in compiled code.</summary>
    Copy,
}
