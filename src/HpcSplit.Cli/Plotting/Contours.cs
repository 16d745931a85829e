namespace HpcSplit.Cli;

/// <summary>Lines of equal value over a map, as short straight pieces, and a note that names their values.</summary>
internal sealed record Contours(IReadOnlyList<Contours.Piece> Pieces, string Note)
{
    /// <summary>Finds the lines of values[i, j], which lies at x[i] and y[j], by marching squares.</summary>
    public static Contours Of(double[,] values, double[] x, double[] y, double[] heights, string note)
    {
        List<Piece> pieces = [];
        Span<double> crossings = stackalloc double[8];
        ReadOnlySpan<int> around = [0, 0, 1, 1, 0, 0];
        for (int i = 0; i + 1 < x.Length; i++)
        {
            for (int j = 0; j + 1 < y.Length; j++)
            {
                double low = Math.Min(Math.Min(values[i, j], values[i + 1, j]), Math.Min(values[i, j + 1], values[i + 1, j + 1]));
                double high = Math.Max(Math.Max(values[i, j], values[i + 1, j]), Math.Max(values[i, j + 1], values[i + 1, j + 1]));
                foreach (double height in heights)
                {
                    if (!(low < height && height <= high && double.IsFinite(high - low)))
                        continue;
                    int found = 0;
                    for (int side = 0; side < 4; side++)
                    {
                        int fromI = i + around[side + 1], fromJ = j + around[side];
                        int toI = i + around[side + 2], toJ = j + around[side + 1];
                        if (values[fromI, fromJ] < height == values[toI, toJ] < height)
                            continue;
                        double share = (height - values[fromI, fromJ]) / (values[toI, toJ] - values[fromI, fromJ]);
                        crossings[found++] = x[fromI] + share * (x[toI] - x[fromI]);
                        crossings[found++] = y[fromJ] + share * (y[toJ] - y[fromJ]);
                    }
                    for (int k = 0; k < found; k += 4)
                        pieces.Add(new Piece(crossings[k], crossings[k + 1], crossings[k + 2], crossings[k + 3]));
                }
            }
        }
        return new Contours(pieces, note);
    }

    internal readonly record struct Piece(double FromX, double FromY, double ToX, double ToY);
}
