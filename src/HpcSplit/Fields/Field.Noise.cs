using HpcSplit.Fields;

namespace HpcSplit;

// Random fields.
public abstract partial class Field
{
    /// <summary>
    /// A standard normal number at each grid point, independent of all others. A seed and a stream give the same
    /// numbers on any number of threads or processes.
    /// </summary>
    /// <param name="grid">The only grid that the field fits.</param>
    /// <param name="seed">Tells the members of an ensemble apart.</param>
    /// <param name="stream">Tells the fields of one member apart.</param>
    public static Field Noise(Grid grid, long seed, long stream = 0)
    {
        ArgumentNullException.ThrowIfNull(grid);
        return new NoiseField(grid, seed, stream);
    }
}
