using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>Gives the kicks of a linear, static problem tables of their factors, shared where possible, while the budget lasts.</summary>
internal sealed unsafe class PhaseTables(PotentialTerms[] terms, long budget, bool mayReflect)
{
    // Below this a table is cheap: no division is spent to share it, and the kicks that run once in a call get one too.
    private const long SmallBytes = 1 << 19;

    private readonly Dictionary<(int Region, FlowWeights Weights), nint> _tables = [];
    private long _bytes;

    public int Count => _tables.Count;

    /// <summary>Whether a kick that runs in every step had to go without.</summary>
    public bool OverBudget { get; private set; }

    public void Provide(Kick kick, int region, bool everyStep)
    {
        if (kick.IsIdentity || kick.Table(region) != null)
            return;
        long bytes = terms[region].Space.Region.Layout.Size * sizeof(double);
        FlowWeights own = kick.Weights, mirrored = own with { Potential = Mirror(own.Potential), Extra = Mirror(own.Extra) };
        bool reflected = kick.Table(1 - region) != null ? kick.Reflected
            : mayReflect && bytes > SmallBytes && !_tables.ContainsKey((region, own)) && _tables.ContainsKey((region, mirrored));
        FlowWeights weights = reflected ? mirrored : own;
        if (!_tables.TryGetValue((region, weights), out nint table))
        {
            bool affordable = _bytes + bytes <= budget;
            OverBudget |= everyStep && !affordable;
            if (!affordable || (!everyStep && bytes > SmallBytes))
                return;
            _bytes += bytes;
            _tables[(region, weights)] = table = (nint)Build(terms[region], weights);
        }
        kick.Use(region, (double*)table, reflected);
    }

    private static Complex Mirror(Complex z) => new(-z.Real, z.Imaginary);

    /// <summary>The flow applied to ones, so a table holds exactly what would be computed on the fly.</summary>
    private static double* Build(PotentialTerms terms, FlowWeights weights)
    {
        (Region region, Workspace workspace) = (terms.Space.Region, terms.Space.Workspace);
        double* table = workspace.Arena.Doubles(Math.Max(region.Layout.Size, region.TableTail?.TableDoubles ?? 0));
        int width = region.Width;
        workspace.Workers.For(region.Stretches.Units, (unit, worker) =>
        {
            for ((int item, int end) = region.Stretches.Of(unit); item < end; item++)
            {
                Stretch stretch = region.Stretch(item);
                double* factors = table + region.Layout.Offset(stretch);
                for (int vector = 0; vector < stretch.Count; vector++)
                    new Span<double>(factors + 2 * width * vector, width).Fill(1);
                terms.Flow(weights, stretch, factors, 2 * width, 0, worker);
            }
        });
        region.TableTail?.Complete(table);
        return table;
    }
}
