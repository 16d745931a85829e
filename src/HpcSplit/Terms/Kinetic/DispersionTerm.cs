using HpcSplit.Fields;
using HpcSplit.Formulas;
using HpcSplit.Grids;

namespace HpcSplit.Terms;

/// <summary>Any real function of the momenta, for all levels or one for each.</summary>
internal sealed record DispersionTerm : KineticTerm
{
    private readonly Traits _traits;

    // For each level and axis; null unless every level separates.
    private readonly Expression[][]? _shares;

    // The same, each as a function of one coordinate.
    private readonly Field[][]? _lines;

    public DispersionTerm(IReadOnlyList<Field> energies, int rank)
    {
        Energies = energies;
        Expression[] formulas = [.. energies.Select(energy => energy.Expression)];
        Expression[]?[] shares = [.. formulas.Select(formula => rank == 1 ? [formula] : Structure.ByAxis(formula, rank))];
        _traits = Traits.All & ~Traits.Massive;
        if (shares.Contains(null))
        {
            _traits &= ~Traits.Separable;
        }
        else
        {
            _shares = shares!;
            _lines = [.. _shares.Select(level => Array.ConvertAll(level, OfOneCoordinate))];
        }

        // The highest mode of an axis is its own opposite, so being even in all momenta together is not enough.
        if (!formulas.All(formula => Enumerable.Range(0, rank).All(axis => Structure.IsEven(formula, AxisSet.Of(axis)))))
            _traits &= ~(Traits.Even | Traits.Real);
        if (!formulas.All(formula => Structure.Degree(formula) <= 2))
            _traits &= ~Traits.Quadratic;
        if (energies.Count > 1)
            _traits &= ~Traits.Scalar;
    }

    public IReadOnlyList<Field> Energies { get; }

    public override string Name => "the dispersion";

    public override IReadOnlyList<Field> Symbols => Energies;

    public override int Levels => Energies.Count;

    public override bool IsReversed => Reversed;

    protected override Traits OwnTraits => _traits;

    private bool Reversed { get; init; }

    public override void Share(int level, int axis, ReadOnlySpan<double> momenta, Span<double> energies, ParameterValues? parameters) =>
        _lines![level][axis].Evaluate(new Row([], momenta, -1, parameters), energies);

    public override (Field First, Field Others) Parts(int level)
    {
        if (_shares is null)
            return (0, Energies[level]);
        Expression others = _shares[level].Skip(1).Aggregate((Expression)0, (sum, share) => sum + share);
        return (Field.FromExpression(_shares[level][0]), Field.FromExpression(others));
    }

    public override Term Transposed() => this with { Reversed = !Reversed };

    private static Field OfOneCoordinate(Expression share) =>
        Field.FromExpression(share.Substitute(leaf => leaf.Op == Op.Variable ? Expression.Coordinate(0) : leaf));
}
