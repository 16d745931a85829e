using HpcSplit.Schemes;

namespace HpcSplit.Integration;

/// <summary>Gives tables to the flows that are linear and static, shared where possible, while the budget lasts.</summary>
internal sealed unsafe class FlowTables(long budget, bool mayReflect)
{
    // Below this a table is cheap: no division is spent to share it, and the kicks that run once in a call get one too.
    public const long SmallBytes = 1 << 19;

    private readonly Dictionary<(TabulableFlow Flow, KickCoefficients Coefficients), nint> _tables = [];
    private long _bytes;

    // Whether a flow that runs in every step had to go without.
    private bool _overBudget;

    /// <summary>Where the kicks' factors come from, in words.</summary>
    public override string ToString() => _tables.Count == 0
        ? "phases on the fly"
        : $"{_tables.Count} phase table{(_tables.Count == 1 ? "" : "s")}{(_overBudget ? ", the rest on the fly" : "")}";

    /// <summary>Fills any new tables for the step, and says whether the whole kick now has tables on the region.</summary>
    public bool Provide(LocalKick kick, int region, bool everyStep, in StepScale step)
    {
        bool complete = true;
        foreach (Factor factor in kick.Factors)
        {
            if (factor.Table(region) == null && factor.Flows[region] is TabulableFlow { IsFixed: true } flow)
                Provide(factor, flow, region, everyStep, step);
            complete &= factor.Table(region) != null;
        }
        kick.OfferPhases(region);
        return complete;
    }

    /// <summary>Computes every table anew, in place.</summary>
    public void Refill(in StepScale step)
    {
        foreach (((TabulableFlow flow, KickCoefficients coefficients), nint table) in _tables)
            flow.Fill((double*)table, step.Weights(flow, coefficients));
    }

    private void Provide(Factor factor, TabulableFlow flow, int region, bool everyStep, in StepScale step)
    {
        bool reflected = factor.HasAnyTable ? factor.Reflected : IsWorthReflecting(flow, factor.Coefficients);
        KickCoefficients coefficients = reflected ? factor.Coefficients.Conjugate() : factor.Coefficients;
        if (!_tables.TryGetValue((flow, coefficients), out nint table))
        {
            bool affordable = _bytes + flow.TableBytes <= budget;
            _overBudget |= everyStep && !affordable;
            // A matrix costs so much more on the fly that it is always worth a table.
            bool wanted = everyStep || flow.TableBytes <= SmallBytes || !flow.HasPhases;
            if (!affordable || !wanted)
                return;
            _bytes += flow.TableBytes;
            table = (nint)flow.NewTable();
            _tables[(flow, coefficients)] = table;
            flow.Fill((double*)table, step.Weights(flow, coefficients));
        }
        factor.Use(region, (double*)table, reflected);
    }

    private bool IsWorthReflecting(TabulableFlow flow, KickCoefficients coefficients) =>
        mayReflect && flow.HasPhases && flow.TableBytes > SmallBytes
        && !_tables.ContainsKey((flow, coefficients)) && _tables.ContainsKey((flow, coefficients.Conjugate()));
}
