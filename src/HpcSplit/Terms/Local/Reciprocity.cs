using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Terms;

/// <summary>
/// Nonlinear potentials derive from an energy only if ∂U_a/∂n_b = ∂U_b/∂n_a. Others are valid and keep the norm, but
/// a change of their energy is no error, and they have no minimum to seek.
/// </summary>
internal static class Reciprocity
{
    private const int Places = 32;
    private const double Rounding = 1e-9;
    private const double GoldenSection = 0.6180339887498949;

    /// <summary>Compares the slopes at scattered points, for a thin gas and a dense one.</summary>
    public static bool Holds(NonlinearTerm term, Grid grid, int levels)
    {
        if (term.Has(Traits.Scalar))
            return true;
        double uniform = 1 / (grid.CellVolume * grid.Points);
        for (int a = 0; a < levels; a++)
        {
            for (int b = a + 1; b < levels; b++)
            {
                Field forth = term.Potentials[a % term.Potentials.Count].DensityDerivative(b);
                Field back = term.Potentials[b % term.Potentials.Count].DensityDerivative(a);
                foreach (double density in (double[])[uniform, 1000 * uniform])
                {
                    if (Differ(At(forth, density, levels), At(back, density, levels), grid))
                        return false;
                }
            }
        }
        return true;
    }

    /// <summary>Each level gets another share of the total density.</summary>
    private static Field At(Field field, double total, int levels)
    {
        double Share(double level) => level == Expression.AllLevels ? 1 : 2 * (level + 1) / (levels * (levels + 1));
        return Field.FromExpression(field.Expression.Substitute(leaf => leaf.Op == Op.Density ? total * Share(leaf.Value) : leaf));
    }

    private static bool Differ(Field left, Field right, Grid grid)
    {
        Span<double> values = stackalloc double[2];
        for (int k = 1; k <= Places; k++)
        {
            long point = (long)(k * GoldenSection % 1 * grid.Points);
            FieldSampler.Fill(left, grid, 0, values[..1], point);
            FieldSampler.Fill(right, grid, 0, values[1..], point);
            if (Math.Abs(values[0] - values[1]) > Rounding * Math.Abs(values[0]))
                return true;
        }
        return false;
    }
}
