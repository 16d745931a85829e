using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// How a transform factors: passes along the vectors, outermost first, and then a core. Plans follow from a count of
/// operations, not from timing, so that a grid always gives the same bits on the same kind of processor.
/// </summary>
/// <param name="Kind">How the axis lies in the vectors.</param>
/// <param name="Vectors">Vectors in a line.</param>
/// <param name="Lanes">Points of the axis in each vector.</param>
/// <param name="Passes">The radix of each pass.</param>
/// <param name="Core">The core's radix along the vectors; 1 for a bare lane core, or a product alone.</param>
/// <param name="Cost">Vector operations for a line, one way.</param>
internal sealed record RadixPlan(AxisKind Kind, int Vectors, int Lanes, int[] Passes, int Core, double Cost)
{
    // Costs for each vector, in operations: a load and a store, a twiddle, and a value that does not fit in a register.
    private const double PassCost = 3, TwiddleCost = 4, SpillCost = 3;

    // Measured on top of that: radices 11 and 13 go through memory twice, and the one long loop of a bare core overlaps badly.
    private const double LargePrimeCost = 6, BareCost = 6;

    // Longer rows lose little to one ragged group, and sharing groups would multiply their tables.
    private const int LongestSharingRow = 32;

    private const int PageBytes = 4096;

    public int Points => Vectors * Lanes;

    /// <summary>Rows that a bare lane core takes together, so that its groups of vectors are full.</summary>
    public int LinesPerGroup
    {
        get
        {
            if (Kind != AxisKind.AdjacentRows || Vectors > LongestSharingRow)
                return 1;
            int largestPowerOfTwo = Vectors & -Vectors;
            return Lanes / Math.Min(Lanes, largestPowerOfTwo);
        }
    }

    /// <summary>The cheapest plan, or null if the length does not factor.</summary>
    public static RadixPlan? For(int points, AxisKind kind, Kernels kernels)
    {
        int lanes = kind == AxisKind.Strided ? 1 : kernels.Width;
        return For(points, kind, lanes, lanes);
    }

    /// <summary>The cheapest plan for a single row that leaves some lanes of every vector empty, but fewer than half; or null.</summary>
    public static RadixPlan? Folded(int points, int width) => Enumerable.Range(width / 2 + 1, (width - 1) / 2)
        .Select(lanes => For(points, AxisKind.Row, lanes, width))
        .MinBy(plan => plan?.Cost);

    private static RadixPlan? For(int points, AxisKind kind, int lanes, int width)
    {
        int vectors = points / lanes;
        if (points % lanes != 0 || !IsSmooth(vectors))
            return null;
        bool whole = lanes > 1 && lanes == width && vectors % lanes == 0;
        var radices = new List<int>();
        double cost = Factor(whole ? vectors / lanes : vectors, int.MaxValue, radices);
        if (whole)
        {
            radices.Add(lanes);
            cost += Price(lanes);
        }
        bool bare = lanes > 1 && !whole;
        int core = bare || radices[^1] > Kernels.LargestCore ? 1 : radices[^1];
        int[] passes = [.. core == 1 ? radices : radices[..^1]];
        var plan = new RadixPlan(kind, vectors, lanes, passes, core, vectors * (cost - TwiddleCost));
        if (lanes == 1)
            return plan;

        double filled = whole || plan.LinesPerGroup > 1 ? vectors : (vectors + width - 1) / width * width;
        double transpose = 2 * Math.Log2(width);
        double acrossLanes = Price(lanes) * lanes / width + transpose + (whole ? -PassCost : BareCost);
        return plan with { Cost = plan.Cost + filled * acrossLanes };
    }

    /// <summary>The cheapest plan of at least the given length.</summary>
    public static RadixPlan AtLeast(int points, AxisKind kind, Kernels kernels)
    {
        int lanes = kind == AxisKind.Strided ? 1 : kernels.Width;
        RadixPlan? best = null;
        int shortest = (points + lanes - 1) / lanes * lanes;
        int longest = points + Math.Min(points / 2, 1 << 16);
        for (int length = shortest; best is null || length <= longest; length += lanes)
        {
            if (For(length, kind, kernels) is { } plan && (best is null || plan.Cost < best.Cost))
                best = plan;
        }
        return best;
    }

    /// <summary>
    /// The plan for vectors so many doubles apart. One pass of radix 16 beats two of 4, but only just before the core, not as
    /// the outer pass, and not if its legs lie whole pages apart, where they crowd one set of L1.
    /// </summary>
    public RadixPlan WithStep(nint step)
    {
        bool crowded = Core * step * sizeof(double) % PageBytes == 0;
        bool merges = Kernels.Registers > 16 && Core == 8 && Passes is [4, 4, 8, ..] && !crowded;
        return merges ? this with { Passes = [.. Passes[2..], 16] } : this;
    }

    /// <summary>The mode of the transform along the vectors that ends up in a vector: its digits reversed.</summary>
    public int VectorMode(int vector)
    {
        int mode = 0;
        int weight = 1;
        int span = Vectors;
        foreach (int radix in Passes)
        {
            span /= radix;
            mode += vector / span * weight;
            vector %= span;
            weight *= radix;
        }
        return mode + vector * weight;
    }

    public override string ToString() => string.Join('·', Passes.Append(Core).Append(Lanes).Where(radix => radix > 1));

    private static bool IsSmooth(int n)
    {
        foreach (int prime in (ReadOnlySpan<int>)[2, 3, 5, 7, 11, 13])
        {
            while (n % prime == 0)
                n /= prime;
        }
        return n == 1;
    }

    private static double Price(int radix)
    {
        int spills = Math.Max(0, 2 * radix + 4 - Kernels.Registers);
        double butterfly = Kernels.Operations(radix) + TwiddleCost * (radix - 1) + SpillCost * spills;
        return PassCost + (radix is 11 or 13 ? LargePrimeCost : 0) + butterfly / radix;
    }

    /// <summary>Appends the cheapest ascending radices up to the limit whose product is n, and returns their cost.</summary>
    private static double Factor(int n, int limit, List<int> radices)
    {
        double least = n == 1 ? 0 : double.PositiveInfinity;
        List<int> best = [];
        foreach (int radix in Kernels.Radices)
        {
            if (radix > limit || n % radix != 0)
                continue;
            List<int> rest = [];
            double cost = Price(radix) + Factor(n / radix, radix, rest);
            if (cost >= least)
                continue;
            least = cost;
            best = [.. rest, radix];
        }
        radices.AddRange(best);
        return least;
    }
}
