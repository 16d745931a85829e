using HpcSplit.Fields;

namespace HpcSplit.Runs;

/// <summary>A grid's worth of an array in memory, from an offset on.</summary>
internal sealed class MemorySource(Location where, Grid grid, NumberArray array, long offset) : Source(where)
{
    public override Field Real { get; } = new Part(grid, array, offset, imaginary: false);

    public override Field Imaginary => IsReal ? Field.Constant(0) : new Part(grid, array, offset, imaginary: true);

    public override bool IsReal => !array.IsComplex;

    /// <summary>The parts of the array, as <see cref="ArrayShape.Parts"/> finds them.</summary>
    public static Source[] Open(Location where, Grid grid, NumberArray array, long[] components, bool orMatrix)
    {
        var parts = new Source[ArrayShape.Parts(where, array.Shape, grid, null, components, orMatrix).Length];
        for (int k = 0; k < parts.Length; k++)
            parts[k] = new MemorySource(where, grid, array, k * grid.Points);
        return parts;
    }

    public override void Sample(double t, int first, int count, Span<Complex> values)
    {
        long start = offset + first * (grid.Points / grid.Axes[0].Points);
        for (int j = 0; j < values.Length; j++)
            values[j] = array[start + j];
    }

    private sealed class Part(Grid grid, NumberArray array, long offset, bool imaginary) : GridField(grid)
    {
        protected override void Read(long point, Span<double> values)
        {
            for (int j = 0; j < values.Length; j++)
                values[j] = imaginary ? array[offset + point + j].Imaginary : array[offset + point + j].Real;
        }
    }
}
