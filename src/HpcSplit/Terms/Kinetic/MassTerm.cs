using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Terms;

/// <summary>Σ p²/2m, with a mass for each axis.</summary>
internal sealed record MassTerm(IReadOnlyList<double> Masses) : KineticTerm
{
    public override string Name => "the kinetic energy";

    protected override Traits OwnTraits => Traits.All;

    public override bool IsLike(Term other) => other is MassTerm term && Masses.SequenceEqual(term.Masses);

    public override void Share(int level, int axis, ReadOnlySpan<double> momenta, Span<double> energies, ParameterValues? parameters)
    {
        double mass = Masses[axis];
        for (int j = 0; j < momenta.Length; j++)
            energies[j] = Energy(momenta[j], mass);
    }

    public override (Field First, Field Others) Parts(int level) => (new OfAxes(Masses, 0, 1), new OfAxes(Masses, 1, Masses.Count));

    private static double Energy(double momentum, double mass) => momentum * momentum / (2 * mass);

    // Not a formula, so that a plain problem need not start the formula compiler.
    private sealed class OfAxes(IReadOnlyList<double> masses, int firstAxis, int endAxis) : Field
    {
        internal override bool DependsOn(int axis) => axis >= firstAxis && axis < endAxis;

        internal override void Evaluate(in Row row, Span<double> values)
        {
            Span<double> momentum = stackalloc double[row.Rank];
            row.CopySharedTo(momentum);
            values.Clear();
            for (int axis = firstAxis; axis < endAxis; axis++)
            {
                double mass = masses[axis];
                for (int j = 0; j < values.Length; j++)
                    values[j] += Energy(axis == row.Axis ? row.Along[j] : momentum[axis], mass);
            }
        }
    }
}
