namespace HpcSplit.Cli;

/// <summary>Consecutive points of an axis, gathered into cells of 2^<see cref="Shift"/> points. The last cell may have fewer.</summary>
internal readonly record struct Cells(Axis Axis, int First, int Points, int Shift = 0)
{
    public int Count => ((Points - 1) >> Shift) + 1;

    public int End => First + Points;

    public bool IsInside => First > 0 && End < Axis.Points;

    /// <summary>The centres of the first and the last cell.</summary>
    public (double First, double Last) Range => (Centre(0), Centre(Count - 1));

    public static Cells Whole(Axis axis) => new(axis, 0, axis.Points);

    /// <summary>The same points in at most so many cells.</summary>
    public Cells AtMost(int cells) =>
        this with { Shift = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)((Points - 1) / cells + 1))) };

    public bool Holds(int point) => point >= First && point < End;

    public int Of(int point) => (point - First) >> Shift;

    public int PointsIn(int cell) => Math.Min(1 << Shift, Points - (cell << Shift));

    public double Centre(int cell) => Axis.Position(First + (cell << Shift)) + ((1 << Shift) - 1) * Axis.Spacing / 2;
}
