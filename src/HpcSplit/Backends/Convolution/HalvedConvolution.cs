using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>
/// Convolves real values for half the work of complex ones. Slabs 2j and 2j + 1 are the real and imaginary part of slab j.
/// Their transform along the first axis, of half its length, gives the modes from 0 to n/2, and the others mirror those.
/// </summary>
internal sealed unsafe class HalvedConvolution : RealConvolution
{
    private readonly Region _region;
    private readonly double* _values;
    private readonly nint[] _rowOffsets;
    private readonly AxisTransform[] _axes;
    private readonly Drift _kernel;
    private readonly SlabSweep _slabs;
    private readonly Columns _columns;

    /// <param name="grid">A periodic grid that <see cref="Suits"/> it.</param>
    /// <param name="workspace">Kernels, memory and threads.</param>
    public HalvedConvolution(Grid grid, Workspace workspace)
    {
        Kernels kernels = workspace.Kernels;
        int half = grid.Axes[0].Points / 2;
        var modes = new Grid([new Axis(half + 1, 0, 1), .. grid.Axes.Skip(1)]);
        _region = new Region(0, modes, Box.Whole(modes, kernels.Width), kernels);
        _values = workspace.Arena.Doubles(_region.Layout.Size);
        _rowOffsets = [.. Enumerable.Range(0, 2 * half * _region.Layout.RowsPerSlab).Select(RowOffset)];
        _axes = GridStepper.PlanAxes(new Axis(half, 0, 1), _region, _region.Layout, levels: 1, workspace, out Tiling[] tilings);
        _slabs = new SlabSweep(_region, _values, 1, workspace, _axes, tilings);
        _columns = new Columns(_region, _values, workspace, _axes[0]);

        // Separating the modes doubles them.
        Layout rows = LineLayout.Along(_region.Box.Count, grid.Rank - 1, AxisSet.All(grid.Rank), kernels.Pitch);
        Kernel = new FactorTable(_region, rows, levels: 1, 0.5 / grid.Points, workspace);
        _kernel = new Drift(Kernel);
    }

    public override FactorTable Kernel { get; }

    public static bool Suits(Grid grid) => grid.Rank > 1 && grid.Axes[0].Points % 2 == 0 && grid.Axes[0].Points > 2;

    public override int Mode(int axis, int index) => axis == 0 && index == _axes[0].Points ? index : _axes[axis].Mode(index);

    [MethodImpl(Hot.Path)]
    public override Block Values(in Stretch stretch) =>
        new Block(_values + _rowOffsets[stretch.Row], 2 * _region.Width).From(stretch.Vector);

    [MethodImpl(Hot.Path)]
    public override void Convolve()
    {
        _columns.Run(new StateTask { Last = _kernel });
        _slabs.Run(new StateTask { Last = _kernel, Next = _kernel });
        _columns.Run(new StateTask { Next = _kernel });
    }

    private nint RowOffset(int row)
    {
        Layout layout = _region.Layout;
        (int slab, int inSlab) = Math.DivRem(row, layout.RowsPerSlab);
        return slab / 2 * layout.Strides[0] + layout.Offset(inSlab, 0) + slab % 2 * _region.Width;
    }

    /// <summary>Separates the modes of the real lines after the forward transform, and joins them before the inverse.</summary>
    private sealed class Columns : ColumnSweep
    {
        private readonly VectorPair* _pairs;
        private readonly Complex* _separating;
        private readonly Complex* _joining;
        private readonly int _pairCount;

        public Columns(Region region, double* values, Workspace workspace, AxisTransform transform)
            : base(region, values, 1, workspace, transform)
        {
            int half = transform.Points;
            nint[] offsets = new nint[half + 1];
            for (int index = 0; index <= half; index++)
                offsets[index == half ? half : transform.Mode(index)] = index * transform.Placement.Step;

            // In the order of memory, so that each pair is near the one before.
            int[] modes = [.. Enumerable.Range(0, half / 2 + 1).OrderBy(mode => Math.Min(offsets[mode], offsets[half - mode]))];
            _pairCount = modes.Length;
            _pairs = workspace.Arena.Take<VectorPair>(_pairCount);
            _separating = workspace.Arena.Take<Complex>(_pairCount);
            _joining = workspace.Arena.Take<Complex>(_pairCount);
            foreach ((int pair, int mode) in modes.Index())
            {
                _pairs[pair] = new VectorPair(offsets[mode], offsets[half - mode]);
                _separating[pair] = -Complex.ImaginaryOne * Roots.Of(mode, 2L * half);
                _joining[pair] = Complex.Conjugate(_separating[pair]);
            }
        }

        [MethodImpl(Hot.Path)]
        protected override void RunItem(int item, int unit, int worker)
        {
            Tile tile = TileOf(item);
            if (Task.Next is not null)
                Mix(tile, _joining);
            base.RunItem(item, unit, worker);
            if (Task.Last is null)
                return;

            // The short transform's mode 0 is also its mode n/2.
            Kernels.Transfer(tile.Start, Kernels.Pitch, tile.Start + _pairs[0].Second, Kernels.Pitch, tile.Lines, null);
            Mix(tile, _separating);
        }

        [MethodImpl(Hot.Inline)]
        private void Mix(in Tile tile, Complex* twiddles)
        {
            for (nint line = 0; line < tile.Lines; line++)
                Kernels.MixConjugates(tile.Start + line * Kernels.Pitch, _pairs, _pairCount, twiddles);
        }
    }
}
