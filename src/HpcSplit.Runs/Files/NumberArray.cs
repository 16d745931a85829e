namespace HpcSplit.Runs;

/// <summary>Real or complex numbers in memory, in C order. Nobody changes them.</summary>
/// <param name="Values">An array of <see cref="double"/> or of <see cref="Complex"/>.</param>
/// <param name="Shape">Empty for one number.</param>
internal sealed record NumberArray(Array Values, long[] Shape)
{
    public bool IsComplex => Values is Complex[];

    public Complex this[long index] => Values is double[] reals ? reals[index] : ((Complex[])Values)[index];

    /// <summary>Writes it as a .npy file.</summary>
    public void Write(Stream stream)
    {
        if (Values is double[] reals)
            Npy.Write(stream, reals, Shape);
        else
            Npy.Write(stream, (Complex[])Values, Shape);
    }
}
