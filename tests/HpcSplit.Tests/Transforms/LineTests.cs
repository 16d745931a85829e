using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Tests.Propagation;
using HpcSplit.Transforms;

namespace HpcSplit.Tests.Transforms;

/// <summary>The transform of a 1D grid against the plain sums that define it.</summary>
[Trait("Category", "Kernel")]
public unsafe class LineTests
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
    public void StagesApplyAnyFactorsFromRefilledTables(int points, int levels)
    {
        foreach (int width in Setups.Widths)
        {
            using var workspace = new Workspace(Kernels.For(width), 1);
            AxisTransform axis = AxisChoice.ForLine(points, levels, workspace);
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
                    psi = [.. Convolved(psi, factor).Zip(phases, Complex.Multiply)];
                Complex[] actual = [.. Enumerable.Range(0, points).Select(j => line[j])];
                Setups.AssertClose(Convolved(psi, factors[^1]), actual, 1e-13, (axis, width));
            }
        }
    }

    private static Complex[] Convolved(Complex[] psi, Complex[] factors)
    {
        int n = psi.Length;
        Complex[] roots = [.. Enumerable.Range(0, n).Select(j => Complex.FromPolarCoordinates(1, 2 * Math.PI * j / n))];
        var result = new Complex[n];
        for (int mode = 0; mode < n; mode++)
        {
            Complex amplitude = 0;
            for (int j = 0; j < n; j++)
                amplitude += psi[j] * Complex.Conjugate(roots[j * mode % n]);
            for (int j = 0; j < n; j++)
                result[j] += amplitude * factors[mode] * roots[j * mode % n] / n;
        }
        return result;
    }
}
