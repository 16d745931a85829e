using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>Bounds on the eigenvalues of linear, Hermitian local terms. They are sharp for one or two levels.</summary>
internal static unsafe class LocalBounds
{
    /// <summary>Over the whole grid, with no plan.</summary>
    public static (double Lowest, double Highest) Of(Hamiltonian hamiltonian, double t)
    {
        using var workspace = new Workspace(Kernels.For(0), threads: 1);
        int width = workspace.Kernels.Width;
        var region = new Region(0, hamiltonian.Grid, Box.Whole(hamiltonian.Grid, width), workspace.Kernels);
        var samplers = new SamplerSet(Space.OfPositions(region, workspace));
        BoundTerms terms = BoundTerms.Bind(hamiltonian.Only(Traits.Linear | Traits.Hermitian), samplers);
        samplers.SetTime(t);
        return Of(terms);
    }

    /// <summary>Over the terms' region. An empty region gives +∞ and −∞.</summary>
    [MethodImpl(Hot.Path)]
    public static (double Lowest, double Highest) Of(BoundTerms terms)
    {
        Region region = terms.Space.Region;
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        for (int item = 0; item < region.Stretches.Items; item++)
        {
            Stretch stretch = region.Stretch(item);
            terms.Sum(out LocalSum sum, stretch, new Amplitudes(null, 0, stretch.Count, terms.Levels), worker: 0);
            for (int vector = 0; vector < stretch.Count; vector++)
            {
                for (int lane = 0; lane < region.Width; lane++)
                {
                    (double low, double high) = AtPoint(sum.Matrix, vector, lane);
                    lowest = Math.Min(lowest, low);
                    highest = Math.Max(highest, high);
                }
            }
        }
        return (lowest, highest);
    }

    /// <summary>The tighter of Gershgorin's discs and the bound from the mean and variance of the eigenvalues.</summary>
    [MethodImpl(Hot.Path)]
    private static (double Lowest, double Highest) AtPoint(in LevelMatrix matrix, int vector, int lane)
    {
        double Value(Block block) => block.IsAbsent ? 0 : block.At(vector)[lane];

        int levels = matrix.Levels;
        double mean = 0;
        for (int level = 0; level < levels; level++)
            mean += Value(matrix.Energy(level)) / levels;
        if (levels == 1)
            return (mean, mean);

        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        double squares = 0;
        for (int level = 0; level < levels; level++)
        {
            double radius = 0;
            for (int other = 0; other < levels; other++)
            {
                if (other == level)
                    continue;
                int row = Math.Min(level, other);
                int column = Math.Max(level, other);
                double coupling = double.Hypot(Value(matrix.CouplingReal(row, column)), Value(matrix.CouplingImaginary(row, column)));
                radius += coupling;
                squares += coupling * coupling;
            }
            double energy = Value(matrix.Energy(level));
            squares += (energy - mean) * (energy - mean);
            lowest = Math.Min(lowest, energy - radius);
            highest = Math.Max(highest, energy + radius);
        }
        double spread = Math.Sqrt(squares * (levels - 1) / levels);
        return (Math.Max(lowest, mean - spread), Math.Min(highest, mean + spread));
    }
}
