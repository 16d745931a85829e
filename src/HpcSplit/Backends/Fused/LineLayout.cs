using HpcSplit.Grids;
using HpcSplit.Memory;

namespace HpcSplit.Backends;

/// <summary>Tables of factors as the fused transforms read them: each line is consecutive vectors.</summary>
internal static class LineLayout
{
    /// <inheritdoc cref="Stepper.NewFactors"/>
    public static FactorTable NewFactors(Region region, int axis, AxisSet transformed, AxisSet varying, int levels, Workspace workspace)
    {
        double scale = 1 / transformed.Product(other => region.Grid.Axes[other].Points);
        return new FactorTable(region, Along(region.Box.Count, axis, varying, workspace.Kernels.Pitch), levels, scale, workspace);
    }

    /// <summary>The axis varies fastest, and the others follow in C order, as the sweeps visit them.</summary>
    public static Layout Along(int[] count, int axis, AxisSet varying, int pitch)
    {
        var strides = new nint[count.Length];
        strides[axis] = pitch;
        nint size = (nint)pitch * Math.Max(1, count[axis]);
        for (int other = count.Length - 1; other >= 0; other--)
        {
            if (other == axis || !varying.Has(other))
                continue;
            strides[other] = size;
            size = checked(size * count[other]);
        }
        return new Layout(count, strides, size);
    }
}
