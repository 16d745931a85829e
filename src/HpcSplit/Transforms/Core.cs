using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>The middle of a convolution, on one leaf of each line: the last butterflies, the kinetic product, and the first inverse ones.</summary>
internal sealed unsafe class Core
{
    private readonly RadixPlan _plan;
    private readonly Workspace _workspace;
    private readonly int _leafVectors, _lanes, _width;

    // Butterflies or groups in a leaf.
    private readonly int _groups;

    public Core(RadixPlan plan, Pass last, int leafVectors, Placement placement, Workspace workspace)
    {
        (_plan, _leafVectors, _workspace, _lanes, _width) = (plan, leafVectors, workspace, plan.Lanes, workspace.Kernels.Width);
        (int radix, int groupVectors) = _lanes == 1 ? (plan.Core, plan.Core) : (_lanes, _width);
        _groups = (leafVectors * plan.LinesPerGroup + groupVectors - 1) / groupVectors;
        double* twiddles = _lanes == 1 ? null : LaneTable(1, (mode, lane) => Roots.Of((long)mode * lane, plan.Points));
        bool bare = _lanes > 1 && plan.Core == 1;
        Loop OnGroups(Codelet kind, bool option) => workspace.Kernels.Find(kind, radix, option, placement.Prefetches) with
        {
            Leg = (bare ? leafVectors : 1) * placement.Step,
            Count = _groups,
            Blocks = plan.LinesPerGroup,
            Stride = placement.Stride,
            Table = twiddles,
            JoinTable = last.InverseTwiddles,
        };

        Convolution = OnGroups(_lanes == 1 ? Codelet.Core : bare ? Codelet.BareCore : Codelet.LaneCore, last.InverseTwiddles != null);
        Spectrum = _lanes == 1 ? last.Split(_groups) : OnGroups(bare ? Codelet.BareSpectrum : Codelet.LaneSpectrum, false);
    }

    /// <summary>Its index is the leaf, and its extra the table from <see cref="Tabulate"/>.</summary>
    public Loop Convolution { get; }

    public Loop Spectrum { get; }

    public double* Tabulate(Func<int, Complex> factor)
    {
        if (_lanes > 1)
            return LaneTable(0, (mode, high) => factor(mode + _plan.Vectors * high));
        Complex* table = _workspace.Arena.Take<Complex>(_plan.Vectors);
        for (int vector = 0; vector < _plan.Vectors; vector++)
            table[vector] = factor(_plan.VectorMode(vector));
        return (double*)table;
    }

    /// <summary>A table in the shape of transposed groups: entry(mode of vector i, row) in lane i of each row from the first.</summary>
    private double* LaneTable(int firstRow, Func<int, int, Complex> entry)
    {
        int width = _width, pitch = 2 * width, leaves = _plan.Vectors / _leafVectors;
        nint groupSize = (_lanes - firstRow) * pitch;
        double* table = _workspace.Arena.Doubles((long)leaves * _groups * groupSize);
        _workspace.Workers.For(leaves, (leaf, _) =>
        {
            for (int i = 0; i < _groups * width; i++)
            {
                int mode = _plan.VectorMode(leaf * _leafVectors + i % _leafVectors);
                double* group = table + (leaf * _groups + i / width) * groupSize;
                for (int row = firstRow; row < _lanes; row++)
                    AxisTransform.Put(group + (row - firstRow) * pitch, i % width, width, entry(mode, row));
            }
        });
        return table;
    }
}
