namespace HpcSplit.Analysis;

/// <summary>How a static course is cut into Chebyshev expansions, and what they cost.</summary>
internal sealed class ChebyshevPlan
{
    /// <summary>The cost of adding a term to one sum, against that of the term itself.</summary>
    private const double SumCost = 0.07;

    private const int MostSums = 16;

    /// <summary>The values that the sums of one expansion may hold: 256 MiB.</summary>
    private const long MostValues = 1 << 24;

    /// <summary>State values times terms between two pauses, unless that would waste more than a tenth of the terms.</summary>
    private const double WorkOfAPiece = 1 << 27;

    private const double LeastAngle = 256, MostAngle = 8192;

    private readonly Course _course;

    public ChebyshevPlan(Course course, Propagator propagator)
    {
        _course = course;
        Hamiltonian hamiltonian = propagator.Hamiltonian;
        (double lowest, double highest) = propagator.SpectralBounds();
        Middle = (lowest + highest) / 2;
        double largest = Math.Max(-lowest, highest);

        // Outside the bounds the polynomials grow, so rounding must not carry an eigenvalue there.
        HalfWidth = (highest - lowest) / 2 + 1e-12 * largest + 1e-30 * hamiltonian.Hbar / course.Length;
        Rate = HalfWidth / hamiltonian.Hbar;
        Angle = largest * course.Length / hamiltonian.Hbar;
        long values = hamiltonian.Levels * hamiltonian.Grid.Points;
        LongestPiece = Math.Clamp(WorkOfAPiece / values, LeastAngle, MostAngle) / Rate;

        double gap = course.Length / course.Stops.Count;
        double mostSums = Math.Min(Math.Min(MostSums, course.Stops.Count), Math.Min(MostValues / values, LongestPiece / gap));
        Cost = double.PositiveInfinity;
        for (int sums = 1; sums == 1 || sums <= mostSums; sums++)
        {
            double length = Math.Min(sums * gap, LongestPiece);
            double terms = ChebyshevSeries.Terms(Rate * length, Allowed(length)) * course.Length / length;
            double cost = terms * (1 + SumCost * (sums + 1) / 2);
            if (cost >= Cost)
                continue;
            Cost = cost;
            FftPairs = terms;
            Sums = sums;
        }
    }

    public double Middle { get; }

    public double HalfWidth { get; }

    /// <summary>The angle of an expansion for each unit of time.</summary>
    public double Rate { get; }

    /// <summary>The angle through which the largest energy turns in the whole leg. Every method's rounding grows with it.</summary>
    public double Angle { get; }

    /// <summary>The most time that one expansion covers.</summary>
    public double LongestPiece { get; }

    /// <summary>The most stops that one expansion serves. They share its terms, so only the last one pays for a tail.</summary>
    public int Sums { get; } = 1;

    public double FftPairs { get; }

    /// <summary>The work of the whole leg, in stages.</summary>
    public double Cost { get; }

    /// <summary>The L² error from rounding at the end of the leg.</summary>
    public double Rounding => Course.Epsilon * (10 + Angle + FftPairs / 4) * _course.Norm;

    /// <summary>The relative error that an expansion over so much time may leave. A tenth of the bound costs few terms more.</summary>
    public double Allowed(double length) =>
        Math.Clamp(_course.Bound / _course.Norm / 10 * length / _course.Length, Course.Epsilon / 100, 1e-4);
}
