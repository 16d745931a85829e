using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Writes factors and twiddles in the order in which a <see cref="Core"/> reads them.</summary>
internal sealed unsafe class CoreTables
{
    private readonly RadixPlan _plan;
    private readonly Workspace _workspace;
    private readonly Kernels _kernels;
    private readonly int _leafVectors, _groups, _lanes;

    // The mode of a vector is the sum of a part for its leaf and a part for its place in the leaf.
    private readonly int[] _leafModes, _placeModes;

    /// <param name="plan">The whole transform.</param>
    /// <param name="leafVectors">Vectors in a leaf.</param>
    /// <param name="groups">Butterflies, or groups of vectors, in a leaf.</param>
    /// <param name="workspace">Memory and threads.</param>
    public CoreTables(RadixPlan plan, int leafVectors, int groups, Workspace workspace)
    {
        _plan = plan;
        _workspace = workspace;
        _leafVectors = leafVectors;
        _groups = groups;
        _lanes = plan.Lanes;
        _kernels = workspace.Kernels;
        _leafModes = new int[plan.Vectors / leafVectors];
        for (int leaf = 0; leaf < _leafModes.Length; leaf++)
            _leafModes[leaf] = plan.VectorMode(leaf * leafVectors);
        _placeModes = new int[leafVectors];
        for (int place = 0; place < leafVectors; place++)
            _placeModes[place] = plan.VectorMode(place);
    }

    public long Doubles => _lanes == 1 ? 2L * _plan.Vectors : LaneTableDoubles(_lanes);

    [MethodImpl(Hot.Path)]
    public void Fill(double* table, ReadOnlySpan<Complex> factorsByMode)
    {
        Debug.Assert(factorsByMode.Length == _plan.Points);
        Scatter(table, new ByMode(factorsByMode, _plan));
    }

    [MethodImpl(Hot.Path)]
    public void FillFromSpectrum(double* table, SplitLine spectrum) => Scatter(table, new InSpectrum(spectrum, _plan));

    public double* NewLaneTwiddles()
    {
        double* table = _workspace.Arena.Doubles(LaneTableDoubles(_lanes - 1));
        _workspace.Workers.For(_leafModes.Length, (leaf, _) => ScatterLeaf(table, leaf, 1, new Twiddles(_plan.Points)));
        return table;
    }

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
                ((Complex*)table)[vector] = _kernels.Entry(entries.At(vector, _leafModes[leaf] + _placeModes[place], 0));
            }
        }
    }

    /// <summary>A lane table has the shape of transposed groups: lane i of each row, from the first, belongs to vector i.</summary>
    [MethodImpl(Hot.Path)]
    private void ScatterLeaf<TEntries>(double* table, int leaf, int firstRow, TEntries entries)
        where TEntries : IEntries, allows ref struct
    {
        int width = _kernels.Width;
        bool isSingle = _kernels.IsSingle;
        int groupDoubles = (_lanes - firstRow) * _kernels.Pitch;
        double* group = table + (nint)leaf * _groups * groupDoubles;
        int place = 0;
        for (int left = _groups; left > 0; left--, group += groupDoubles)
        {
            for (int lane = 0; lane < width; lane++)
            {
                int vector = leaf * _leafVectors + place;
                int mode = _leafModes[leaf] + _placeModes[place];
                var numbers = new Numbers(group, isSingle);
                nint entry = lane;
                for (int row = firstRow; row < _lanes; row++, entry += 2 * width)
                {
                    Complex value = entries.At(vector, mode, row);
                    numbers[entry] = value.Real;
                    numbers[entry + width] = value.Imaginary;
                }

                // Groups that several lines share go through the leaf again.
                place = place + 1 == _leafVectors ? 0 : place + 1;
            }
        }
    }

    private long LaneTableDoubles(int rows) => (long)_leafModes.Length * _groups * rows * _kernels.Pitch;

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
