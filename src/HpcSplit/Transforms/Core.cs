using System.Diagnostics;
using System.Runtime.CompilerServices;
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

    // The mode of a vector is the sum of a part for its leaf and a part for its place in the leaf.
    private readonly int[] _leafModes, _placeModes;

    public Core(RadixPlan plan, Pass last, int leafVectors, Placement placement, Workspace workspace)
    {
        (_plan, _leafVectors, _workspace, _lanes, _width) = (plan, leafVectors, workspace, plan.Lanes, workspace.Kernels.Width);
        (int radix, int groupVectors) = _lanes == 1 ? (plan.Core, plan.Core) : (_lanes, _width);
        _groups = (leafVectors * plan.LinesPerGroup + groupVectors - 1) / groupVectors;
        _leafModes = new int[plan.Vectors / leafVectors];
        for (int leaf = 0; leaf < _leafModes.Length; leaf++)
            _leafModes[leaf] = plan.VectorMode(leaf * leafVectors);
        _placeModes = new int[leafVectors];
        for (int place = 0; place < leafVectors; place++)
            _placeModes[place] = plan.VectorMode(place);
        double* twiddles = _lanes == 1 ? null : LaneTwiddles();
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

    /// <summary>Its index is the leaf, and its extra the table from <see cref="Fill"/>.</summary>
    public Loop Convolution { get; }

    public Loop Spectrum { get; }

    public long TableDoubles => _lanes == 1 ? 2L * _plan.Vectors : LaneTableDoubles(_lanes);

    [MethodImpl(Hot.Path)]
    public void Fill(double* table, ReadOnlySpan<Complex> factorsByMode)
    {
        Debug.Assert(factorsByMode.Length == _plan.Points);
        Scatter(table, new ByMode(factorsByMode, _plan));
    }

    [MethodImpl(Hot.Path)]
    public void FillFromSpectrum(double* table, SplitLine spectrum) => Scatter(table, new InSpectrum(spectrum, _plan));

    [MethodImpl(Hot.Path)]
    private void Scatter<TEntries>(double* table, TEntries entries) where TEntries : IEntries, allows ref struct
    {
        for (int leaf = 0; leaf < _leafModes.Length; leaf++)
        {
            if (_lanes > 1)
            {
                ScatterLeaf(table, leaf, 0, entries);
                continue;
            }
            for (int place = 0; place < _leafVectors; place++)
            {
                int vector = leaf * _leafVectors + place;
                ((Complex*)table)[vector] = entries.At(vector, _leafModes[leaf] + _placeModes[place], 0);
            }
        }
    }

    /// <summary>A lane table has the shape of transposed groups: lane i of each row, from the first, belongs to vector i.</summary>
    [MethodImpl(Hot.Path)]
    private void ScatterLeaf<TEntries>(double* table, int leaf, int firstRow, TEntries entries)
        where TEntries : IEntries, allows ref struct
    {
        int width = _width;
        int groupDoubles = (_lanes - firstRow) * 2 * width;
        double* group = table + (nint)leaf * _groups * groupDoubles;
        int place = 0;
        for (int left = _groups; left > 0; left--, group += groupDoubles)
        {
            for (int lane = 0; lane < width; lane++)
            {
                int vector = leaf * _leafVectors + place;
                int mode = _leafModes[leaf] + _placeModes[place];
                double* entry = group + lane;
                for (int row = firstRow; row < _lanes; row++, entry += 2 * width)
                {
                    Complex value = entries.At(vector, mode, row);
                    entry[0] = value.Real;
                    entry[width] = value.Imaginary;
                }

                // Groups that several lines share go through the leaf again.
                place = place + 1 == _leafVectors ? 0 : place + 1;
            }
        }
    }

    private long LaneTableDoubles(int rows) => (long)_leafModes.Length * _groups * rows * 2 * _width;

    private double* LaneTwiddles()
    {
        double* table = _workspace.Arena.Doubles(LaneTableDoubles(_lanes - 1));
        _workspace.Workers.For(_leafModes.Length, (leaf, _) => ScatterLeaf(table, leaf, 1, new Twiddles(_plan.Points)));
        return table;
    }

    /// <summary>What goes in a table, for a vector, its mode along the vectors, and a mode across the lanes.</summary>
    private interface IEntries
    {
        Complex At(int vector, int vectorMode, int laneMode);
    }

    private readonly struct Twiddles(int points) : IEntries
    {
        public Complex At(int vector, int vectorMode, int laneMode) => Roots.Of((long)vectorMode * laneMode, points);
    }

    // The factors are divided by the length, since a rounded reciprocal would bias every one of them the same way.
    private readonly ref struct ByMode(ReadOnlySpan<Complex> factors, RadixPlan plan) : IEntries
    {
        private readonly ReadOnlySpan<Complex> _factors = factors;
        private readonly int _vectors = plan.Vectors;
        private readonly double _points = plan.Points;

        [MethodImpl(Hot.Inline)]
        public Complex At(int vector, int vectorMode, int laneMode) => Divided(_factors[vectorMode + _vectors * laneMode], _points);
    }

    private readonly struct InSpectrum(SplitLine spectrum, RadixPlan plan) : IEntries
    {
        [MethodImpl(Hot.Inline)]
        public Complex At(int vector, int vectorMode, int laneMode)
        {
            int lanes = plan.Lanes;
            int lane = vector & (lanes - 1);
            bool transposed = plan.Core > 1;
            int index = transposed ? (vector - lane + laneMode) * lanes + lane : vector * lanes + laneMode;
            return Divided(spectrum[index], plan.Points);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static Complex Divided(Complex z, double divisor) => new(z.Real / divisor, z.Imaginary / divisor);
}
