namespace HpcSplit.Benchmarks;

/// <summary>Shapes that nobody tuned for: one to three axes, and from 64 to about 2¹⁸ points, evenly in the logarithm.</summary>
internal static class ShapeSample
{
    private const int FewestPoints = 64;
    private const double LargestExponent = 18;

    public static IEnumerable<string> Draw(int count, int seed)
    {
        var random = new Random(seed);
        for (int drawn = 0; drawn < count;)
        {
            double exponent = double.Lerp(Math.Log2(FewestPoints), LargestExponent, random.NextDouble());
            double[] shares = [.. Enumerable.Range(0, 1 + drawn % 3).Select(_ => 0.2 + random.NextDouble())];

            // Most lengths have a large prime factor, where the peers are slow. Users mostly avoid those, so most draws do too.
            bool smooth = random.Next(4) > 0;
            int[] shape = [.. shares.Select(share => Length(Math.Pow(2, exponent * share / shares.Sum()), smooth))];
            if (shape.Aggregate(1L, (points, length) => points * length) < FewestPoints)
                continue;
            drawn++;
            yield return string.Join('x', shape);
        }
    }

    private static int Length(double about, bool smooth)
    {
        int length = Math.Max(2, (int)Math.Round(about));
        while (smooth && !IsSmooth(length))
            length++;
        return length;
    }

    /// <summary>Whether its prime factors are among 2, 3, 5 and 7.</summary>
    private static bool IsSmooth(int length) => BigInteger.ModPow(2 * 3 * 5 * 7, 32, length).IsZero;
}
