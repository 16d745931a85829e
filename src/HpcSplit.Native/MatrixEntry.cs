namespace HpcSplit.Native;

/// <summary>hpcsplit_term.</summary>
internal enum Part
{
    Potential,
    Potential22,
    CouplingReal,
    CouplingImaginary,
    Absorber,
    Gradient = 16,
    RealEntry = 256,
    ImaginaryEntry = 512,
}

/// <summary>The real or imaginary part of an entry of the potential, as hpcsplit_entry_real and hpcsplit_entry_imag number it.</summary>
internal readonly record struct MatrixEntry(int Row, int Column, bool IsImaginary = false)
{
    private const int Width = 16;

    public Part Part => (IsImaginary ? Part.ImaginaryEntry : Part.RealEntry) + Width * Row + Column;

    /// <summary>Null for a term that is not in the potential.</summary>
    public static MatrixEntry? Of(Part part) => part switch
    {
        Part.Potential => new(0, 0),
        Part.Potential22 => new(1, 1),
        Part.CouplingReal => new(0, 1),
        Part.CouplingImaginary => new(0, 1, IsImaginary: true),
        >= Part.RealEntry and < Part.ImaginaryEntry + Width * Width =>
            new((int)part / Width % Width, (int)part % Width, part >= Part.ImaginaryEntry),
        _ => null,
    };

    public void Check()
    {
        if (Row > Column)
            throw new ArgumentException($"The entry ({Row}, {Column}) is the conjugate of ({Column}, {Row}). "
                + "Set that one, above the diagonal.");
        if (Row == Column && IsImaginary)
            throw new ArgumentException($"The entry ({Row}, {Column}) is on the diagonal, so it is real. Losses go in the absorber.");
    }
}
