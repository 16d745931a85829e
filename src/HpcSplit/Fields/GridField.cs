namespace HpcSplit.Fields;

/// <summary>A field that has values only at the points of one grid.</summary>
internal abstract class GridField(Grid home) : Field
{
    protected Grid Home => home;

    internal sealed override void Check(Grid grid)
    {
        if (grid != home && !grid.Axes.SequenceEqual(home.Axes))
            throw new ArgumentException("A field of values fits only the grid that it was made for.");
    }

    internal sealed override void Evaluate(in Row row, Span<double> values)
    {
        if (row.Index < 0)
            throw new ArgumentException("A field of values at the grid points cannot serve as a function of momentum.");
        if (row.IndexStep == 1)
        {
            Read(row.Index, values);
            return;
        }
        for (int j = 0; j < values.Length; j++)
            Read(row.Index + j * row.IndexStep, values.Slice(j, 1));
    }

    /// <summary>The values at consecutive points of the grid.</summary>
    protected abstract void Read(long point, Span<double> values);
}
