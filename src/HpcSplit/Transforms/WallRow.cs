using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// Rows between walls that cannot be transposed, such as the line of a 1D grid. Each goes to scratch, in the order of a
/// <see cref="CosineAxis"/>, only for the length of a call.
/// </summary>
internal sealed unsafe class WallRow : InPlaceAxis
{
    private readonly CosineAxis _cosine;
    private readonly KickProduct _kick;
    private readonly Block _scratch;

    public WallRow(CosineAxis cosine, Placement placement, Workspace workspace) : base(cosine.Points, cosine.Lanes, placement, workspace)
    {
        _cosine = cosine;
        _kick = new KickProduct(Kernels, placement, Vectors);
        _scratch = workspace.Scratch((long)(Vectors + cosine.SpareVectors) * Kernels.Pitch, placement.Shared);
    }

    public override string ToString() => _cosine.ToString();

    public override int Mode(int index) => _cosine.Mode(index);

    public override ModeTable NewTable() => _cosine.NewTable();

    public override void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode) => _cosine.Fill(ref table, factorsByMode);

    public override void Open(in Tile tile) { }

    public override void Close(in Tile tile) { }

    [MethodImpl(Hot.Path)]
    public override void Turn(in Tile tile, nint kickGap, bool reflected) => _kick.Run(tile, kickGap, reflected);

    [MethodImpl(Hot.Path)]
    public override void Inner(in Tile tile, in ModeTable table)
    {
        Tile held = Scratch(tile);
        for (nint line = 0; line < tile.Lines; line++)
        {
            double* row = tile.Line(line, Placement).Start;
            Kernels.DealPoints(row, held.Start, Points, _cosine.NegatesOddPoints);
            _cosine.Convolve(held, table);
            Kernels.CollectPoints(held.Start, row, Points, _cosine.NegatesOddPoints);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Forward(in Tile tile)
    {
        Tile held = Scratch(tile);
        for (nint line = 0; line < tile.Lines; line++)
        {
            double* row = tile.Line(line, Placement).Start;
            Kernels.DealPoints(row, held.Start, Points, _cosine.NegatesOddPoints);
            _cosine.Spectrum(held);
            Copy(held.Start, row);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Backward(in Tile tile)
    {
        Tile held = Scratch(tile);
        for (nint line = 0; line < tile.Lines; line++)
        {
            double* row = tile.Line(line, Placement).Start;
            Copy(row, held.Start);
            _cosine.InverseSpectrum(held);
            Kernels.CollectPoints(held.Start, row, Points, _cosine.NegatesOddPoints);
        }
    }

    [MethodImpl(Hot.Inline)]
    private Tile Scratch(in Tile tile) => new(_scratch.At(tile.Worker), 1, tile.Worker, tile.Ahead);

    [MethodImpl(Hot.Inline)]
    private void Copy(double* from, double* to) => Kernels.Transfer(from, Kernels.Pitch, to, Kernels.Pitch, Vectors, null);
}
