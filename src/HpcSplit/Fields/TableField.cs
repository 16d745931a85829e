namespace HpcSplit.Fields;

/// <summary>Values at consecutive points of one grid, from <paramref name="firstPoint"/> on.</summary>
internal sealed class TableField(Grid home, double[] table, long firstPoint) : GridField(home)
{
    protected override void Read(long point, Span<double> values) =>
        table.AsSpan(checked((int)(point - firstPoint)), values.Length).CopyTo(values);
}
