namespace HpcSplit;

/// <summary>A complex number of two floats, laid out as C's <c>float complex</c> and NumPy's <c>complex64</c>.</summary>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part.</param>
public readonly record struct ComplexSingle(float Real, float Imaginary)
{
    /// <summary>The same number, exactly.</summary>
    public static implicit operator Complex(ComplexSingle value) => new(value.Real, value.Imaginary);

    /// <summary>Rounds both parts to the nearest float.</summary>
    public static explicit operator ComplexSingle(Complex value) => new((float)value.Real, (float)value.Imaginary);
}
