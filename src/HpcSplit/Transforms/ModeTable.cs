namespace HpcSplit.Transforms;

/// <summary>What a <see cref="ModeTable"/> holds.</summary>
internal enum TableForm
{
    /// <summary>The spectrum of the convolution's kernel.</summary>
    Spectrum,

    /// <summary>The factors of the modes, where a <see cref="PaddedAxis"/> needs true transforms.</summary>
    Chirped,

    /// <summary>The convolution as a matrix.</summary>
    Matrix,
}

/// <summary>One axis's factor of a kinetic flow, in the order that its transform reads.</summary>
internal readonly unsafe struct ModeTable(double* factors, TableForm form = TableForm.Spectrum)
{
    public readonly double* Factors = factors;
    public readonly TableForm Form = form;
}
