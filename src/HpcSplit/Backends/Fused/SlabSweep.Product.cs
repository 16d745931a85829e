using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

// The last sweep of Hψ. Each axis but the first convolves its own copy of a few slabs of ψ, and adds that to the state.
internal sealed unsafe partial class SlabSweep
{
    private readonly Action<int, int> _multiplyUnit;
    private Block _copies;
    private Complex* _psi;
    private Drift? _energies;
    private IProduct? _product;

    /// <summary>The state must hold the first axis's share of Tψ. The first call makes room for the copies.</summary>
    [MethodImpl(Hot.Path)]
    public void Multiply(Complex* psi, Drift energies, IProduct product)
    {
        if (_copies.IsAbsent)
            _copies = _workspace.Scratch(_slabsPerItem * Layout.Strides[0]);
        _psi = psi;
        _energies = energies;
        _product = product;
        _workspace.Workers.For(Shares.Units, _multiplyUnit);
    }

    [MethodImpl(Hot.Path)]
    private void MultiplyUnit(int unit, int worker)
    {
        (int firstItem, int endItem) = Shares.Of(unit);
        for (int item = firstItem; item < endItem; item++)
        {
            int first = item * _rowsPerItem;
            int end = Math.Min(first + _rowsPerItem, Region.Rows);
            for (int axis = _axes.Length - 2; axis > 0; axis--)
            {
                for (int level = 0; level < Levels; level++)
                    AddMiddleAxis(axis, level, item, end, worker);
            }
            for (int row = first, rows; row < end; row += rows)
            {
                rows = RowsInTile(row, end);
                for (int level = 0; level < Levels; level++)
                    AddLastAxis(level, row, rows, worker);
                FinishRows(row, rows, worker);
            }
        }
    }

    [MethodImpl(Hot.Path)]
    private void AddMiddleAxis(int axis, int level, int item, int endRow, int worker)
    {
        int firstRow = item * _rowsPerItem;
        nint start = Layout.Offset(firstRow, 0);
        double* copy = _copies.At(worker);
        for (int row = firstRow, rows; row < endRow; row += rows)
        {
            rows = RowsInTile(row, endRow);
            PackRows(_psi, level, row, rows, copy + Layout.Offset(row, 0) - start);
        }
        Prefetcher ahead = Prefetcher.Row(StateRow(level, firstRow), Kernels.Pitch, _slabsPerItem * Layout.Strides[0], 0);
        var move = new MiddleMove(_energies!.Closing(axis), axis, _energies, item, FirstLevel: level, Levels: 1);
        MiddleAxis(move, new Tile(copy, SlabsIn(item), worker, &ahead), _nextSlabFits);
        AddVectors(StateRow(level, firstRow), copy, SlabsIn(item) * Layout.Strides[0]);
    }

    [MethodImpl(Hot.Inline)]
    private void AddLastAxis(int level, int row, int rows, int worker)
    {
        double* copy = _copies.At(worker);
        double* state = StateRow(level, row);
        nint extent = rows * _rowStride;
        nint psiGap = (nint)((double*)RowOf(_psi, level, row + rows).Start - (state + extent));
        Prefetcher ahead = Prefetcher.Row(state + extent, Kernels.Pitch, extent, psiGap);
        PackRows(_psi, level, row, rows, copy);
        int axis = _axes.Length - 1;
        var first = new Stretch(row, 0, Region.RowVectors);
        Apply(_energies!.Closing(axis), _axes[axis], axis, new Tile(copy, rows, worker, &ahead), first, _energies, level);
        for (int line = 0; line < rows; line++)
            AddVectors(state + line * _rowStride, copy + line * _rowStride, Region.RowVectors * Kernels.Pitch);
    }

    [MethodImpl(Hot.Inline)]
    private void FinishRows(int firstRow, int rows, int worker)
    {
        for (int row = 0; row < rows; row++)
        {
            var line = new Stretch(firstRow + row, 0, Region.RowVectors);
            double* start = StateRow(0, firstRow) + row * _rowStride;
            for (int done = 0; done < line.Count; done += Region.StretchVectors)
            {
                Stretch stretch = Region.Part(line, done);
                var kinetic = new Amplitudes(start + (nint)done * Kernels.Pitch, Kernels.Pitch, stretch.Count, Levels, Layout.Size);
                _product!.Finish(stretch, kinetic, worker);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private void AddVectors(double* to, double* from, nint doubles) =>
        Kernels.Accumulate(new Block(to, Kernels.Pitch), new Block(from, Kernels.Pitch), doubles / Kernels.Pitch, 1);

    [MethodImpl(Hot.Inline)]
    private double* StateRow(int level, int row) => State + level * Layout.Size + Layout.Offset(row, 0);
}
