using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Runs;

/// <summary>A complex function on the grid, from a formula or a file.</summary>
internal abstract class Source(Location where)
{
    public Location Where => where;

    public abstract Field Real { get; }

    public abstract Field Imaginary { get; }

    /// <summary>Whether it is real by its form. Otherwise it may still be real on the grid.</summary>
    public abstract bool IsReal { get; }

    public virtual bool UsesTime => false;

    public virtual bool UsesMomenta => false;

    /// <summary>The relative difference that rounding may leave between values that should be equal.</summary>
    public virtual double Noise => 1e-12;

    /// <summary>The real part, for a use that allows no imaginary one.</summary>
    public virtual Field AsReal() => Real;

    /// <summary>The source with other values for some leaves of its formula, if it has one.</summary>
    public virtual Source Substitute(Func<Expression, Expression> replaceLeaf) => this;

    /// <summary>Writes the values in a range of rows of the first axis.</summary>
    public abstract void Sample(double t, int first, int count, Span<Complex> values);
}

internal sealed class FormulaSource(Location where, Grid grid, Formula formula) : Source(where)
{
    public override Field Real => formula.Real;

    public override Field Imaginary => formula.Imaginary;

    public override bool IsReal => formula.IsReal;

    public override bool UsesTime => formula.UsesTime;

    public override bool UsesMomenta => formula.UsesMomenta;

    public Formula Formula => formula;

    public override Field AsReal() => formula.AsReal();

    public override Source Substitute(Func<Expression, Expression> replaceLeaf) =>
        new FormulaSource(Where, grid, formula.Substitute(replaceLeaf));

    public override void Sample(double t, int first, int count, Span<Complex> values) =>
        formula.Sample(grid, t, values, first * (grid.Points / grid.Axes[0].Points));
}

/// <summary>Values at the points of a 1D grid.</summary>
internal sealed class TableSource(Location where, Grid grid, Complex[] table) : Source(where)
{
    public override Field Real => Field.FromValues(grid, Array.ConvertAll(table, z => z.Real), 0);

    public override Field Imaginary => Field.FromValues(grid, Array.ConvertAll(table, z => z.Imaginary), 0);

    public override bool IsReal => Array.TrueForAll(table, z => z.Imaginary == 0);

    public override void Sample(double t, int first, int count, Span<Complex> values) => table.AsSpan(first, count).CopyTo(values);
}
