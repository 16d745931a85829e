using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Tests.Propagation;
using HpcSplit.Transforms;

namespace HpcSplit.Tests.Transforms;

/// <summary>The transforms of one axis against the plain sums that define them.</summary>
[Trait("Category", "Kernel")]
public unsafe class AxisTransformTests
{
    [Theory]
    [InlineData(7, 1)]
    [InlineData(33, 1)]
    [InlineData(64, 3)]
    [InlineData(90, 1)]
    [InlineData(90, 2)]
    [InlineData(127, 1)]
    [InlineData(127, 3)]
    [InlineData(129, 1)]
    [InlineData(2, 1, Boundary.Wall)]
    [InlineData(37, 2, Boundary.Wall)]
    [InlineData(44, 1, Boundary.Neumann)]
    [InlineData(128, 2, Boundary.Wall)]
    public void StagesApplyAnyFactorsFromRefilledTables(int points, int levels, Boundary boundary = Boundary.Periodic)
    {
        var along = new Axis(points, 0, 1, boundary);
        var modes = new Modes(along);
        foreach (int width in Setups.Widths)
        {
            using var workspace = new Workspace(Kernels.For(width), 1);
            AxisTransform axis = AxisChoice.ForLine(along, levels, workspace);
            var tail = axis as ITableTail;
            SplitLine NewLine(Complex[] values)
            {
                double* start = workspace.Arena.Doubles(Math.Max(2 * points + 4 * width, tail?.TableDoubles ?? 0));
                var line = new SplitLine(start, points, width, width);
                for (int j = 0; j < points; j++)
                    line[j] = values[j];
                return line;
            }

            Complex[] phases = Textbook.Noise(points, 9);
            SplitLine kick = NewLine(phases);
            tail?.Complete(kick.Start);
            Complex[][] expected = [.. Enumerable.Range(0, levels).Select(level => Textbook.Noise(points, level))];
            SplitLine[] lines = [.. expected.Select(NewLine)];

            // The gains make a padded axis change the form of its tables, from one stage to the next and at the refill.
            double[] gains = [1, 1, 30, 1, 1];
            Complex[][] factors = [.. gains.Select((gain, seed) => Textbook.Noise(points, seed).Select(z => gain * z).ToArray())];
            ModeTable[] tables = [.. gains.Select(gain => axis.Tabulate(_ => 30 / gain))];
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            for (int stage = 0; stage < tables.Length; stage++)
                axis.Fill(ref tables[stage], factors[stage]);
            Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());

            foreach (SplitLine line in lines)
                axis.Open(new Tile(line.Start, 1));
            foreach (ModeTable table in tables[..^1])
            {
                foreach (SplitLine line in lines)
                    axis.Stage(new Tile(line.Start, 1), table, (nint)(kick.Start - line.Start), false);
            }
            for (int level = 0; level < levels; level++)
            {
                SplitLine line = lines[level];
                axis.Inner(new Tile(line.Start, 1), tables[^1]);
                axis.Close(new Tile(line.Start, 1));
                Complex[] psi = expected[level];
                foreach (Complex[] factor in factors[..^1])
                    psi = Modes.Times(modes.Convolve(psi, factor), phases);
                Complex[] actual = [.. Enumerable.Range(0, points).Select(j => line[j])];
                Setups.AssertClose(modes.Convolve(psi, factors[^1]), actual, 1e-13, (axis, width));
            }
        }
    }

    [Theory]
    [InlineData(Boundary.Periodic)]
    [InlineData(Boundary.Wall)]
    [InlineData(Boundary.Neumann)]
    public void EachLineMayHaveItsOwnFactors(Boundary boundary)
    {
        foreach (int points in (int[])[2, 3, 8, 13, 17, 24, 30, 64, 260])
        {
            var along = new Axis(points, 0, 1, boundary);
            var modes = new Modes(along);
            foreach (int width in Setups.Widths)
            {
                using var workspace = new Workspace(Kernels.For(width), 1);
                var rows = new Placement(2 * width, 2 * width * workspace.Kernels.VectorsFor(points));
                var columns = new Placement(2 * width * 3, 2 * width);
                CheckOwnFactors(AxisChoice.ForRows(along, 1, rows, workspace), width, modes, workspace);
                CheckOwnFactors(AxisChoice.ForRows(along, 9, rows, workspace), width, modes, workspace);
                CheckOwnFactors(AxisChoice.ForColumns(along, columns, workspace), 1, modes, workspace);
            }
        }
    }

    private static void CheckOwnFactors(AxisTransform axis, int lanes, Modes modes, Workspace workspace)
    {
        int n = axis.Points;
        int width = workspace.Kernels.Width;
        int lines = Math.Min(3, Tile.LinesThatFit(workspace.Kernels, (n + lanes - 1) / lanes, axis.LinesPerGroup));
        nint kickGap = 6 * width * n;
        var tile = new Tile(workspace.Arena.Doubles(2 * kickGap), lines);
        double* Point(int line, int j) => tile.Start + line * axis.Placement.Stride + j / lanes * axis.Placement.Step + j % lanes;

        nint[] addresses = new nint[lines];
        var expected = new Complex[lines][];
        for (int line = 0; line < lines; line++)
        {
            Complex[] psi = Textbook.Noise(n, line);
            Complex[] kick = Textbook.Noise(n, 10 + line);
            Complex[] factors = Textbook.Noise(n, 20 + line);
            var table = new SplitLine(workspace.Arena.Doubles(2 * width * n), n, lanes, width);
            addresses[line] = (nint)table.Start;
            for (int j = 0; j < n; j++)
            {
                new SplitLine(Point(line, j), 1, width, width)[0] = psi[j];
                new SplitLine(Point(line, j) + kickGap, 1, width, width)[0] = kick[j];
                table[j] = factors[axis.Mode(j)] / n;
            }
            psi = modes.Convolve(Modes.Times(modes.Convolve(psi, factors), kick), factors);
            expected[line] = [.. Modes.Times(modes.Convolve(psi, factors), kick).Select(z => z * n * n)];
        }

        axis.Sandwich(tile, new LineFactors(addresses), kickGap, false, new LineFactors(addresses));
        axis.Convolve(tile, new LineFactors(addresses));
        axis.Spectrum(tile);
        axis.KickSpectrum(tile, kickGap, false);
        axis.InverseSpectrum(tile);
        for (int line = 0; line < lines; line++)
        {
            var actual = new Complex[n];
            for (int j = 0; j < n; j++)
                actual[j] = new SplitLine(Point(line, j), 1, width, width)[0];
            Setups.AssertClose(expected[line], actual, 1e-13, (n, axis, lanes, width));
        }
    }
}
