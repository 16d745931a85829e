using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Point = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace HpcSplit.Analysis;

/// <summary>
/// Coordinates on the solutions of the order conditions near one of them. An error that is minimised in these needs no
/// penalty, whose narrow curved valley would stall the minimiser.
/// </summary>
internal sealed class SolutionChart
{
    private const double Solved = 1e-13;
    private const double Rounding = 5e-16;

    // Symmetry makes many conditions vanish or repeat. Their singular values are below this share of the largest.
    private const double Dependent = 1e-8;

    private readonly SchemeFamily _family;
    private readonly Point _origin;
    private readonly Point[] _tangents;
    private readonly Matrix<double> _inverse;

    public SolutionChart(SchemeFamily family, Point origin)
    {
        _family = family;
        _origin = origin;
        Matrix<double> jacobian = Fitting.Jacobian(family.Conditions, origin, 1e-5);
        Svd<double> svd = jacobian.Svd();
        int rank = svd.S.Count(value => value > Dependent * svd.S[0]);
        _tangents = [.. svd.VT.EnumerateRows().Skip(rank)];
        _inverse = Matrix<double>.Build.Dense(jacobian.ColumnCount, jacobian.RowCount);
        for (int k = 0; k < rank; k++)
            _inverse += svd.VT.Row(k).OuterProduct(svd.U.Column(k)) / svd.S[k];
    }

    /// <summary>How many coefficients the conditions leave free.</summary>
    public int Dimension => _tangents.Length;

    /// <summary>The solution at these coordinates, to full precision; null if Broyden's method finds none that the family admits.</summary>
    public Point? At(IList<double> coordinates)
    {
        const int MostSteps = 25;
        Point x = _origin;
        for (int k = 0; k < Dimension; k++)
            x += coordinates[k] * _tangents[k];
        Matrix<double> inverse = _inverse;
        Point misses = Point.Build.Dense(_family.Conditions(x));
        for (int step = 0; step < MostSteps && misses.L2Norm() is > Rounding and < 1; step++)
        {
            Point change = -(inverse * misses);
            Point next = Point.Build.Dense(_family.Conditions(x + change));
            if (misses.L2Norm() < Solved && !(next.L2Norm() < misses.L2Norm()))
                break;
            Point predicted = inverse * (next - misses);
            inverse += (change - predicted).OuterProduct(change * inverse) / change.DotProduct(predicted);
            x += change;
            misses = next;
        }
        return misses.L2Norm() < Solved && _family.Admits(x) ? x : null;
    }
}
