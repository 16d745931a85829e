using MathNet.Numerics.IntegralTransforms;

namespace HpcSplit.Analysis;

/// <summary>Makes finer and larger grids that include every point of a given one, and moves states between them.</summary>
internal static class Regridding
{
    /// <summary>The least factor on the points that keeps the old ones. Between walls they lie in the middles of cells.</summary>
    public static int LeastRefinement(Axis axis) => axis.IsPeriodic ? 2 : 3;

    public static Axis Refined(Axis axis, long factor) => new(checked((int)(axis.Points * factor)), axis.Min, axis.Max, axis.Boundary);

    /// <summary>So many times as long, about the same middle and with the same spacing.</summary>
    public static Axis Enlarged(Axis axis, long factor)
    {
        long added = axis.Points * (factor - 1);
        double min = axis.Min - added / 2 * axis.Spacing;
        double max = axis.Max + (added - added / 2) * axis.Spacing;
        return new Axis(checked((int)(axis.Points + added)), min, max, axis.Boundary);
    }

    public static Grid With(Grid grid, int index, Axis axis)
    {
        Axis[] axes = [.. grid.Axes];
        axes[index] = axis;
        return new Grid(axes);
    }

    /// <summary>The values at the points of a grid that differs in at most one axis.</summary>
    public static Complex[] Restrict(Complex[] psi, Grid from, Grid to) => AlongChangedAxis(psi, from, to, (line, large, small) =>
    {
        (int first, int stride) = Embedding(small, large);
        return [.. Enumerable.Range(0, small.Points).Select(j => line[first + j * stride])];
    });

    /// <summary>
    /// A new state on a grid that differs in at most one axis: 0 in what is added, and the same waves between the points.
    /// </summary>
    public static Complex[] Extend(Complex[] psi, Grid from, Grid to) => AlongChangedAxis([.. psi], from, to, (line, small, large) =>
    {
        (int first, int stride) = Embedding(small, large);
        if (stride > 1)
            return Interpolated(line, small.Boundary, first, stride);
        var padded = new Complex[large.Points];
        line.CopyTo(padded, first);
        return padded;
    });

    /// <summary>Point j of the small axis is point first + j × stride of the large one.</summary>
    private static (int First, int Stride) Embedding(Axis small, Axis large) =>
        ((int)Math.Round((small.Position(0) - large.Position(0)) / large.Spacing), (int)Math.Round(small.Spacing / large.Spacing));

    private static Complex[] Interpolated(Complex[] line, Boundary boundary, int first, int stride)
    {
        // With its mirror image, a line between walls is periodic.
        double parity = boundary == Boundary.Wall ? -1 : 1;
        Complex[] modes = boundary == Boundary.Periodic ? line : [.. line, .. Enumerable.Reverse(line).Select(z => parity * z)];
        Fourier.Forward(modes, FourierOptions.NoScaling);
        var fine = new Complex[modes.Length * stride];
        for (int mode = 0; mode < modes.Length; mode++)
        {
            Complex amplitude = modes[mode] / modes.Length;
            if (2 * mode == modes.Length)
                amplitude /= 2;
            if (2 * mode <= modes.Length)
                fine[mode] = amplitude;
            if (2 * mode >= modes.Length)
                fine[^(modes.Length - mode)] = amplitude;
        }
        Fourier.Inverse(fine, FourierOptions.NoScaling);
        return [.. Enumerable.Range(0, line.Length * stride).Select(j => fine[(j - first + fine.Length) % fine.Length])];
    }

    private static Complex[] AlongChangedAxis(Complex[] psi, Grid from, Grid to, Func<Complex[], Axis, Axis, Complex[]> map)
    {
        int axis = Enumerable.Range(0, from.Rank).FirstOrDefault(index => from.Axes[index] != to.Axes[index], -1);
        if (axis < 0)
            return psi;
        int oldPoints = from.Axes[axis].Points;
        int newPoints = to.Axes[axis].Points;
        int inner = from.Axes.Skip(axis + 1).Aggregate(1, (product, later) => product * later.Points);
        int outer = psi.Length / oldPoints / inner;
        var result = new Complex[outer * newPoints * inner];
        var line = new Complex[oldPoints];
        for (int slow = 0; slow < outer; slow++)
        {
            for (int fast = 0; fast < inner; fast++)
            {
                for (int j = 0; j < oldPoints; j++)
                    line[j] = psi[(slow * oldPoints + j) * inner + fast];
                Complex[] mapped = map(line, from.Axes[axis], to.Axes[axis]);
                for (int j = 0; j < newPoints; j++)
                    result[(slow * newPoints + j) * inner + fast] = mapped[j];
            }
        }
        return result;
    }
}
