namespace HpcSplit.Grids;

/// <summary>Tables that leave out some axes of a region.</summary>
internal static class RegionTables
{
    /// <summary>Of all the stretches along rows that share one place in a table, only this one fills it.</summary>
    public static bool IsFirstAlongIgnoredAxes(this Region region, Layout table, in Stretch stretch)
    {
        if (table.Strides[^1] == 0 && stretch.Vector != 0)
            return false;
        int row = stretch.Row;
        for (int axis = region.Grid.Rank - 2; axis >= 0; axis--)
        {
            (row, int index) = Math.DivRem(row, region.Box.Count[axis]);
            if (table.Strides[axis] == 0 && index != 0)
                return false;
        }
        return true;
    }
}
