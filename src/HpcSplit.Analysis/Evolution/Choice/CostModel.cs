using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>
/// The work of each method, in stages of a splitting. It looks at the problem alone, never at a clock or the threads, so a
/// problem gets the same method on every machine.
/// </summary>
internal sealed class CostModel(Course course)
{
    /// <summary>The blocks and checks that even a run without stops takes, while its step settles.</summary>
    public const int FirstBlocks = 16;

    /// <summary>The passes over the states around a block of adaptive steps.</summary>
    private const double StagesOfABlock = 4;

    /// <summary>Operations on one value in a stage, in about 10 ms. Probes cannot repay their start-up on less.</summary>
    private const double Trifle = 3e6;

    /// <summary>
    /// Diagonalising a real matrix of size n, and making one state from it, take these times n³ and n² of those operations.
    /// </summary>
    private const double Diagonalising = 0.12, Synthesis = 0.05;

    private readonly double _values = course.Leg.Hamiltonian.Levels * course.Leg.Hamiltonian.Grid.Points;

    /// <summary>A cost that is not worth reducing.</summary>
    public double Negligible => Trifle / _values;

    public double Exact =>
        (course.Leg.Hamiltonian.Has(Traits.Real) ? 1 : 3) * _values * (Diagonalising * _values + Synthesis * course.Stops.Count)
        + Negligible;

    /// <summary>Adaptive steps with their twin, which must land on every stop and landmark.</summary>
    public double Splitting(Scheme scheme, double step, double pairsOfACall, Landscape landscape)
    {
        double gaps = course.Stops.Count + landscape.Spans - 1;
        double steps = Math.Max(2, course.Length / gaps / Math.Min(step, landscape.LongestStep) + 0.25);
        return gaps * 1.6 * steps * scheme.Stages + (gaps + FirstBlocks) * (2 * pairsOfACall + StagesOfABlock);
    }
}
