using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>
/// Lends each process its columns, a panel at a time, and takes them back. A process thus holds the state only once, and
/// all but the first and last copy of a round trip run in cache.
/// </summary>
/// <remarks>
/// The buffer has a block for each process. Before a transpose, block q holds what process q's panel needs of the slabs
/// here. After it, block q holds process q's slabs of the panel here, so the blocks together run along the first axis.
/// </remarks>
internal sealed unsafe class PanelExchange
{
    private readonly Decomposition _decomposition;
    private readonly Region _slabs;
    private readonly double* _state;
    private readonly int _levels;
    private readonly int _block;
    private readonly Shares _shares;
    private readonly Workers _workers;
    private readonly Action<int, int> _copyUnit;
    private int _panel;
    private bool _lending;

    public PanelExchange(Decomposition decomposition, Region slabs, double* state, int levels, Workspace workspace)
    {
        _decomposition = decomposition;
        _slabs = slabs;
        _levels = levels;
        _workers = workspace.Workers;
        _copyUnit = CopyUnit;
        _state = state;
        Box whole = Box.Whole(slabs.Grid, slabs.Width);
        Panels = new Panels(whole, slabs.Width, decomposition);
        Columns = new Region(1, slabs.Grid, decomposition.Columns(whole, decomposition.Rank), workspace.Kernels, Panels);
        Layout = Panels.One(workspace.Kernels.Pitch);
        long block = Panels.SlabsPerProcess * (long)Layout.Strides[0];
        if (block > int.MaxValue)
        {
            throw new ArgumentException($"The first axis is so long that a message would have {block} values, which is more than "
                + "MPI can count. Use more ranks, or put another axis first.");
        }
        _block = (int)block;
        Buffer = workspace.Arena.Doubles(levels * Layout.Size);
        _shares = new Shares(slabs.Box.Count[0] * decomposition.Size, Layout.Size / 2);
    }

    public Panels Panels { get; }

    /// <summary>All of the first axis, and this process's part of the second.</summary>
    public Region Columns { get; }

    /// <summary>The panel on loan, one level after the other.</summary>
    public double* Buffer { get; }

    public Layout Layout { get; }

    /// <summary>Fills the buffer with a panel, and says which part of <see cref="Columns"/> that is.</summary>
    [MethodImpl(Hot.Path)]
    public Patch Borrow(int panel)
    {
        _panel = panel;
        _lending = true;
        _workers.For(_shares.Units, _copyUnit);
        Transpose();
        return Panels.Panel(panel, _decomposition.Rank);
    }

    /// <summary>Puts the panel back into the slabs that it came from.</summary>
    [MethodImpl(Hot.Path)]
    public void Return()
    {
        _lending = false;
        Transpose();
        _workers.For(_shares.Units, _copyUnit);
    }

    [MethodImpl(Hot.Inline)]
    private void Transpose()
    {
        for (int level = 0; level < _levels; level++)
            _decomposition.Transpose(Buffer + level * Layout.Size, _block);
    }

    [MethodImpl(Hot.Path)]
    private void CopyUnit(int unit, int worker)
    {
        Layout home = _slabs.Layout;
        (int first, int end) = _shares.Of(unit);
        for (int item = first; item < end; item++)
        {
            (int slab, int process) = Math.DivRem(item, _decomposition.Size);
            Patch columns = Panels.Columns(process);
            Patch panel = Panels.Panel(_panel, process);
            var bytes = (nuint)(panel.Vectors * Layout.Strides[2] * sizeof(double));
            double* block = Buffer + (nint)process * _block + slab * Layout.Strides[0];
            for (int row = 0; row < panel.Rows; row++)
            {
                double* kept = _state + home.Offset(slab * home.RowsPerSlab + columns.Row + panel.Row + row, columns.Vector + panel.Vector);
                double* lent = block + row * Layout.Strides[1];
                for (int level = 0; level < _levels; level++, kept += home.Size, lent += Layout.Size)
                    NativeMemory.Copy(_lending ? kept : lent, _lending ? lent : kept, bytes);
            }
        }
    }
}
