using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Schemes;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>A kick's coefficients in its scheme: b of the potential and c of the squared force.</summary>
internal readonly record struct KickCoefficients(Complex B, Complex C)
{
    public KickCoefficients Conjugate() => new(Complex.Conjugate(B), Complex.Conjugate(C));
}

/// <summary>One flow with its coefficients: from a table on a region that has one, and computed on the fly otherwise.</summary>
internal sealed unsafe class Factor(LocalFlow[] flows, KickCoefficients coefficients)
{
    private readonly nint[] _tables = new nint[flows.Length];
    private FlowWeights _weights;

    /// <summary>The flow on each region.</summary>
    public LocalFlow[] Flows => flows;

    public KickCoefficients Coefficients => coefficients;

    /// <summary>Whether the tables are those of the conjugate coefficients.</summary>
    public bool Reflected { get; private set; }

    public bool HasAnyTable => _tables.Any(table => table != 0);

    public double* Table(int region) => (double*)_tables[region];

    public void Use(int region, double* table, bool reflected)
    {
        _tables[region] = (nint)table;
        Reflected = reflected;
    }

    public void Scale(in StepScale step) => _weights = step.Weights(flows[0], coefficients);

    [MethodImpl(Hot.Inline)]
    public void Apply(int region, in Stretch stretch, in Amplitudes psi, int worker)
    {
        var table = (double*)_tables[region];
        if (table == null)
            flows[region].Apply(_weights, stretch, psi, worker);
        else
            ((TabulableFlow)flows[region]).Multiply(table, Reflected, stretch, psi);
    }

    /// <inheritdoc cref="LocalFlow.TryApplyAfter"/>
    [MethodImpl(Hot.Inline)]
    public bool TryApplyAfter(Block table, int region, in Stretch stretch, in Amplitudes psi, int worker) =>
        flows[region].TakesTables && flows[region].TryApplyAfter(table, _weights, stretch, psi, worker);
}
