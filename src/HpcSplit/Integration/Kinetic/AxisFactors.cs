using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Simd;
using HpcSplit.Terms;
using HpcSplit.Transforms;

namespace HpcSplit.Integration;

/// <summary>Fills the tables of those axes of a drift whose lines are all alike. It allocates nothing.</summary>
internal sealed unsafe class AxisFactors(BoundHamiltonian bound)
{
    private readonly KineticTerm _kinetic = bound.Hamiltonian.KineticTerm;
    private readonly bool _even = bound.Hamiltonian.KineticTerm.Has(Traits.Even);
    private readonly Grid _grid = bound.Hamiltonian.Grid;
    private readonly Complex* _values = bound.Workspace.Arena.Take<Complex>(bound.Hamiltonian.Grid.Axes.Max(axis => axis.Points));

    /// <summary>With exp(rate·K).</summary>
    public void FillExponentials(Drift drift, Complex rate) => Fill(drift, rate, exponential: true);

    /// <summary>With weight·K.</summary>
    public void FillEnergies(Drift drift, double weight) => Fill(drift, weight, exponential: false);

    [MethodImpl(Hot.Inline)]
    private static Complex Exponential(Complex exponent, ref double excess)
    {
        (double sin, double cos) = Math.SinCos(exponent.Imaginary);
        if (exponent.Real == 0)
            return UnitCircle.Balanced(new Complex(cos, sin), ref excess);
        double gain = Math.Exp(exponent.Real);
        return new Complex(gain * cos, gain * sin);
    }

    private void Fill(Drift drift, Complex weight, bool exponential)
    {
        for (int axis = 0; axis < _grid.Rank; axis++)
        {
            int place = bound.Stepper.Regions[0].Order.PlaceOf(axis);
            for (int level = 0; level < drift.Levels && drift.ByLine(place) is null; level++)
                bound.Stepper.Fill(ref drift.Table(level, place), place, Values(level, axis, weight, exponential));
        }
    }

    /// <summary>With a weight of 0, K is not read and need not separate.</summary>
    [MethodImpl(Hot.Path)]
    private Span<Complex> Values(int level, int axis, Complex weight, bool exponential)
    {
        Axis along = _grid.Axes[axis];
        var values = new Span<Complex>(_values, along.Points);
        int distinct = along.IsPeriodic && _even ? along.Points / 2 + 1 : along.Points;
        Span<double> momenta = stackalloc double[Block.MaxPoints];
        Span<double> energies = stackalloc double[Block.MaxPoints];
        double excess = 0;
        for (int first = 0; first < distinct; first += Block.MaxPoints)
        {
            int count = Math.Min(Block.MaxPoints, distinct - first);
            for (int j = 0; j < count; j++)
                momenta[j] = bound.Hamiltonian.Hbar * along.Momentum(_kinetic.Source(along, first + j));
            if (weight == 0)
                energies.Clear();
            else
                _kinetic.Share(level, axis, momenta[..count], energies[..count], bound.Parameters);
            for (int j = 0; j < count; j++)
                values[first + j] = exponential ? Exponential(weight * energies[j], ref excess) : weight * energies[j];
        }
        for (int mode = distinct; mode < values.Length; mode++)
            values[mode] = values[^mode];
        return values;
    }
}
