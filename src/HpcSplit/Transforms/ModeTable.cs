namespace HpcSplit.Transforms;

/// <summary>What a <see cref="ModeTable"/> holds.</summary>
internal enum TableForm
{
    /// <summary>The whole convolution, as it acts on the spectrum that the axis computes fastest.</summary>
    Spectrum,

    /// <summary>The factors of the true modes, where a shortcut would be wrong or would spread rounding errors.</summary>
    Modes,

    /// <summary>The convolution as a matrix.</summary>
    Matrix,
}

/// <summary>One axis's factor of a kinetic flow, in the order that its transform reads.</summary>
internal readonly unsafe struct ModeTable(double* factors, TableForm form = TableForm.Spectrum)
{
    // A shortcut leaves an error of ε times the largest factor in every mode. True modes confine it to the amplified ones.
    private const double LargestDirectGain = 4;

    public readonly double* Factors = factors;
    public readonly TableForm Form = form;

    /// <summary>Whether some factor is too large for a shortcut.</summary>
    public static bool Amplifies(ReadOnlySpan<Complex> factors)
    {
        foreach (Complex factor in factors)
        {
            double squaredGain = factor.Real * factor.Real + factor.Imaginary * factor.Imaginary;
            if (!(squaredGain <= LargestDirectGain * LargestDirectGain))
                return true;
        }
        return false;
    }
}
