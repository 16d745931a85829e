using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>The exact flow of terms that couple no levels. They add into one exponent, so a point costs one sine and cosine.</summary>
internal sealed unsafe class DiagonalFlow(BoundTerms terms, SquaredForce? force) : TabulableFlow(terms)
{
    private readonly double? _loneContact = force is null ? terms.LoneContact() : null;

    // Compiled only for a flow that has tables.
    private Loop _product;
    private Loop _reflectedProduct;

    public override bool HasPhases => true;

    public override long TableBytes => (long)Terms.Levels * Region.Layout.Size * sizeof(double);

    protected override Layout TableLayout => Region.Layout;

    public override double* NewTable()
    {
        _product = Kernels.Find(Codelet.InversePotential, 1, false);
        _reflectedProduct = Kernels.Find(Codelet.InversePotential, 1, true);
        return Terms.Space.Workspace.Arena.Doubles(Math.Max(TableBytes / sizeof(double), Region.TableTail?.TableDoubles ?? 0));
    }

    public override void Fill(double* table, in FlowWeights weights)
    {
        base.Fill(table, weights);
        Region.TableTail?.Complete(table);
    }

    [MethodImpl(Hot.Path)]
    public override void Apply(in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker)
    {
        if (TryApplyAfter(default, weights, stretch, psi, worker))
            return;
        Terms.Sum(out LocalSum sum, stretch, psi, worker);
        DiagonalFields fields = default;
        fields.Contact = sum.Contact;
        if (psi.Levels > 1 && sum.Contact != 0)
            fields.Density = sum.Density();
        if (force is not null && weights.ForceRate != default)
            fields.SquaredForce = force.Read(stretch, worker);
        for (int level = 0; level < psi.Levels; level++)
        {
            fields.Energy = Terms.Energy(sum, level);
            fields.Loss = sum.Matrix.Loss(level);
            Kernels.Flow(psi.Level(level), psi.Vectors, fields, weights);
        }
    }

    [MethodImpl(Hot.Path | Hot.Inline)]
    public override bool TryApplyAfter(Block table, in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker)
    {
        if (_loneContact is not double contact || weights is not { Rate.Real: 0, Shift: 0 })
            return false;
        Kernels.ContactFlow(psi.Level(0), psi.Vectors, table, weights.Rate.Imaginary * contact);
        return true;
    }

    [MethodImpl(Hot.Path)]
    public override void Multiply(double* table, bool reflected, in Stretch stretch, in Amplitudes psi)
    {
        Loop product = (reflected ? _reflectedProduct : _product) with { Count = psi.Vectors, Step = psi.Step };
        Amplitudes phases = PhasesOf(table, stretch);
        for (int level = 0; level < psi.Levels; level++)
        {
            double* line = psi.Level(level).Start;
            Loop.Run(&product, line, 1, 0, (nint)(phases.Level(level).Start - line), null);
        }
    }

    [MethodImpl(Hot.Path)]
    protected override void Fill(double* table, in FlowWeights weights, in Stretch stretch, int worker)
    {
        Amplitudes phases = PhasesOf(table, stretch);
        for (int level = 0; level < phases.Levels; level++)
            Kernels.SetToOne(phases.Level(level), phases.Vectors);
        Apply(weights, stretch, phases, worker);
    }

    [MethodImpl(Hot.Inline)]
    private Amplitudes PhasesOf(double* table, in Stretch stretch) =>
        new(table + Region.Layout.Offset(stretch), Region.Layout.Step(stretch), stretch.Count, Terms.Levels, Region.Layout.Size);
}
