using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// The rows of a grid, held one in each lane, so that they are transformed like any other axis. This serves lengths that
/// the vector width does not divide, and walls, whose order of points then costs nothing.
/// </summary>
internal sealed unsafe class TransposedAxis : RearrangedAxis
{
    private readonly Routine _take, _takeKick, _return;
    private readonly Block _scratch;
    private readonly nint _tileDoubles;

    /// <param name="held">A strided axis with the placement of <see cref="Columns"/>.</param>
    /// <param name="placement">Where the rows lie.</param>
    /// <param name="workspace">Kernels and memory.</param>
    public TransposedAxis(InPlaceAxis held, Placement placement, Workspace workspace)
        : base(held, placement, workspace.Kernels.VectorsFor(held.Points), workspace.Kernels)
    {
        int vectors = Kernels.VectorsFor(Points);
        double* places = held is CosineAxis ? (double*)CosinePlaces(workspace.Arena) : null;
        bool negates = held is CosineAxis { NegatesOddPoints: true };
        Routine Moving(Codelet kind, bool option) => new(
            workspace.Arena,
            Kernels.Find(kind, Kernels.Width, option, placement.Prefetches)
                with
            { Count = vectors, Stride = placement.Stride, Table = places });

        Codelet intoColumns = places == null ? Codelet.IntoColumns : Codelet.IntoPlaces;
        _take = Moving(intoColumns, negates);
        _takeKick = Moving(intoColumns, false);
        _return = Moving(places == null ? Codelet.FromColumns : Codelet.FromPlaces, negates);

        // The tile, and then its part of the kick's table.
        _tileDoubles = (nint)Tile.LinesThatFit(Kernels, vectors, Kernels.Width) * vectors * Kernels.Pitch;
        _scratch = workspace.Scratch(2 * _tileDoubles);
    }

    public override int LinesPerGroup => Kernels.Width;

    /// <summary>Where the transposed lines lie in the scratch.</summary>
    public static Placement Columns(int points, Placement rows, Kernels kernels) =>
        rows with { Step = kernels.Pitch, Stride = (nint)kernels.VectorsFor(points) * kernels.Width * kernels.Pitch };

    public override string ToString() => $"transposed {Held}";

    [MethodImpl(Hot.Path)]
    protected override Tile Scratch(in Tile tile) =>
        new(_scratch.At(tile.Worker), Kernels.VectorsFor((int)tile.Lines), tile.Worker, tile.Ahead);

    [MethodImpl(Hot.Path)]
    protected override void Take(in Tile tile) => Move(_take, tile, 0);

    [MethodImpl(Hot.Path)]
    protected override void Return(in Tile tile) => Move(_return, tile, 0);

    [MethodImpl(Hot.Path)]
    protected override nint TakeKick(in Tile tile, nint kickGap)
    {
        Move(_takeKick, tile.Shifted(kickGap), _tileDoubles);
        return _tileDoubles;
    }

    [MethodImpl(Hot.Inline)]
    private void Move(Routine routine, in Tile rows, nint offset) =>
        routine.Run(rows.Start, rows.Lines, 0, (nint)(_scratch.At(rows.Worker) + offset), rows.Ahead);

    /// <summary>Doubles into a held line for each point of a row. The spare lanes of the last vector wait beyond its end.</summary>
    private nint* CosinePlaces(Arena arena)
    {
        int count = Kernels.VectorsFor(Points) * Kernels.Width;
        nint* places = arena.Take<nint>(count);
        for (int j = 0; j < count; j++)
            places[j] = (nint)Kernels.Pitch * (j < Points ? CosineAxis.Place(j, Points) : j);
        return places;
    }
}
