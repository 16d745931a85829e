using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit;

/// <summary>
/// A real function on a grid, such as a potential, an absorber or an observable. Immutable, and safe to share
/// between threads. Its delegates must be pure: a propagator calls them in any order, any number of times, and from all its threads.
/// </summary>
public abstract partial class Field
{
    private protected Field() { }

    /// <summary>Whether the values change with time.</summary>
    public bool DependsOnTime => Expression.UsesTime;

    /// <summary>How a field of time or density divides its work; null for a static field.</summary>
    internal virtual TimeSplit? Split => null;

    /// <summary>The field as a part of a formula.</summary>
    internal virtual Expression Expression => field ??= Expression.Opaque(this);

    /// <summary>Whether the values depend on the state. Only a nonlinear term can supply that.</summary>
    internal bool UsesDensity => Expression.UsesDensity;

    /// <summary>Whether it holds no table and no delegate, so that its bounds are known.</summary>
    internal bool IsFormula => !Expression.InOrder().Exists(part => part.Op is Op.Opaque or Op.Call);

    /// <summary>Whether it has values only at the points of one grid.</summary>
    internal bool HoldsTable => Expression.InOrder().Exists(part => part.Source is GridField);

    /// <summary>The adjustable parameters that the values depend on.</summary>
    internal virtual IReadOnlyList<AdjustableParameter> Parameters => [];

    /// <summary>A function of x on a 1D grid.</summary>
    public static Field Of(Func<double, double> f) => new DelegateField(f, 1, r => f(r[0]));

    /// <summary>A function of x and y on a 2D grid.</summary>
    public static Field Of(Func<double, double, double> f) => new DelegateField(f, 2, r => f(r[0], r[1]));

    /// <summary>A function of x, y and z on a 3D grid.</summary>
    public static Field Of(Func<double, double, double, double> f) => new DelegateField(f, 3, r => f(r[0], r[1], r[2]));

    /// <summary>A function of all coordinates, on a grid of any rank.</summary>
    public static Field OfPoint(Func<ReadOnlySpan<double>, double> f) => new DelegateField(f, null, f);

    /// <summary>False promises that the field is constant along the axis, which shrinks its table.</summary>
    internal virtual bool DependsOn(int axis) => true;

    /// <summary>Throws an <see cref="ArgumentException"/> if the field does not fit the grid.</summary>
    internal virtual void Check(Grid grid) { }

    /// <summary>∂/∂x along the axis, or null where it is not known.</summary>
    internal virtual Field? Derivative(int axis) => null;

    /// <summary>∂/∂t, or null where it is not known. A jump counts as flat.</summary>
    internal Field? TimeDerivative() =>
        Differentiation.Derivative(Expression, Expression.TimeVariable) is Expression slope ? FromExpression(slope) : null;

    /// <summary>The jumps, kinks and short pulses between two times.</summary>
    internal TimeLandmarks Landmarks(Grid grid, double from, double to) => new(this, grid, from, to);

    /// <summary>∂/∂n of the level's density, which the total density contains too.</summary>
    internal Field DensityDerivative(int level) => FromExpression(Differentiation.ByDensity(Expression, level));

    /// <summary>Whether the values depend on the adjustable parameter. It allocates nothing after the first call.</summary>
    internal bool UsesParameter(string name)
    {
        for (int k = 0; k < Parameters.Count; k++)
        {
            if (Parameters[k].Name == name)
                return true;
        }
        return false;
    }

    /// <summary>The field with its adjustable parameters fixed at the given values, or for null at their initial ones.</summary>
    internal Field WithParameters(ParameterValues? values)
    {
        return Expression.UsesParameters ? FromExpression(Expression.Substitute(Fixed)) : this;

        Expression Fixed(Expression leaf) =>
            leaf.Source is AdjustableParameter parameter ? values?.Of(parameter) ?? parameter.Initial : leaf;
    }

    /// <summary>The values of a static field along part of a row. Thread-safe, and free of allocation once warm.</summary>
    internal abstract void Evaluate(in Row row, Span<double> values);

    private sealed class DelegateField : Field
    {
        private readonly int? _rank;
        private readonly Func<ReadOnlySpan<double>, double> _at;

        public DelegateField(Delegate f, int? rank, Func<ReadOnlySpan<double>, double> at)
        {
            ArgumentNullException.ThrowIfNull(f);
            _rank = rank;
            _at = at;
        }

        internal override void Check(Grid grid)
        {
            if (_rank is int rank && rank != grid.Rank)
                throw new ArgumentException($"A function of {rank} coordinates does not fit a grid of {grid.Rank} axes.");
        }

        internal override void Evaluate(in Row row, Span<double> values)
        {
            Span<double> r = stackalloc double[row.Rank];
            row.CopySharedTo(r);
            for (int j = 0; j < values.Length; j++)
            {
                r[row.Axis] = row.Along[j];
                values[j] = _at(r);
            }
        }
    }
}
