namespace HpcSplit.Fields;

/// <summary>Values at consecutive points of one grid, from <paramref name="firstPoint"/> on.</summary>
internal sealed class TableField(Grid home, double[] table, long firstPoint) : Field
{
    internal override void Check(Grid grid)
    {
        if (!grid.Axes.SequenceEqual(home.Axes))
            throw new ArgumentException("A field of values fits only the grid that it was made for.");
    }

    internal override void Evaluate(in Row row, Span<double> values)
    {
        if (row.Index < 0)
            throw new ArgumentException("A field of values at the grid points cannot serve as a function of momentum.");
        table.AsSpan(checked((int)(row.Index - firstPoint)), values.Length).CopyTo(values);
    }
}
