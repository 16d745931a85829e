using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>
/// The lines along a middle axis in a few slabs, as runs of evenly spaced lines. A run follows the rows, unless they are
/// so short that another direction fills a tile better: each tile costs a chain of calls.
/// </summary>
internal sealed class Tiling
{
    private readonly int _lines;
    private readonly int _runs;
    private readonly bool _throughSlabs;

    public Tiling(Region region, int axis, Kernels kernels)
    {
        int slabs = SlabsPerItem(region, kernels);
        int[] count = [slabs, .. region.Box.Count[1..]];
        LinesPerTile = Tile.LinesThatFit(kernels, count[axis]);
        count[axis] = 1;
        List<(int Count, nint Stride)> directions = region.Layout.Directions(count);
        int along = 0;
        for (int i = 1; i < directions.Count; i++)
        {
            if (Math.Min(directions[i].Count, LinesPerTile) > Math.Min(directions[along].Count, LinesPerTile))
                along = i;
        }
        int lines = directions[along].Count;
        Stride = directions[along].Stride;
        _throughSlabs = along == directions.Count - 1;
        directions.RemoveAt(along);

        Starts = [0];
        foreach ((int repeats, nint stride) in directions)
        {
            var starts = new nint[repeats * Starts.Length];
            for (int i = 0; i < starts.Length; i++)
                starts[i] = Starts[i % Starts.Length] + i / Starts.Length * stride;
            Starts = starts;
        }
        _lines = _throughSlabs ? lines / slabs : lines;
        _runs = _throughSlabs ? Starts.Length : Starts.Length / slabs;
    }

    public int LinesPerTile { get; }

    /// <summary>Doubles from one line of a run to the next.</summary>
    public nint Stride { get; }

    /// <summary>Doubles from the first slab to each run.</summary>
    public nint[] Starts { get; }

    /// <summary>The runs in so many slabs, and the lines in each.</summary>
    [MethodImpl(Hot.Inline)]
    public (int Runs, int Lines) In(int slabs) => _throughSlabs ? (_runs, _lines * slabs) : (_runs * slabs, _lines);

    /// <summary>Slabs that are worked on together: as many as make a tile, or one.</summary>
    public static int SlabsPerItem(Region region, Kernels kernels) =>
        Tile.LinesThatFit(kernels, region.Layout.RowsPerSlab * region.RowVectors);
}
