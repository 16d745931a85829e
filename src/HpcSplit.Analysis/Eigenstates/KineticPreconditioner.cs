using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>
/// S (T + σ)⁻¹ S + D, for one FFT pair. The middle factor damps high momenta, and S = (1 + (V − E)/σ)^(−½) the places
/// where the potential is above the state's energy. σ is the state's own energy of motion and interaction. High momenta
/// in those places are damped twice, which would stall a search between hard walls, so D ≈ 1/(V − E + T_max) restores them.
/// </summary>
internal sealed class KineticPreconditioner(SearchSpace space) : Preconditioner
{
    /// <summary>The share of T_max in D. Walls do best with a half, and smooth traps with all of it.</summary>
    private const double HighMomenta = 0.7;

    private readonly double[] _potential = space.SamplePotential();

    /// <summary>S, twice for each point, to match a complex state.</summary>
    private readonly double[] _damping = new double[2 * space.Propagator.StateLength];

    /// <summary>D, laid out like a row.</summary>
    private readonly MatrixView _diagonal = space.NewRows(1);

    public override void Tune(MatrixView state, double energy)
    {
        Span<Complex> psi = space.Load(state);
        Measurement parts = space.Measure(psi);
        double particles = parts.Norm * parts.Norm, floor = space.Range.KineticFloor;
        double kinetic = space.Range.Rotation > 0 ? MeanDispersion(psi) : parts.Kinetic / particles;
        double motion = Math.Abs(kinetic - floor);
        double shift = Math.Max(motion + 2 * Math.Abs(parts.Interaction) / particles, space.Range.LeastKinetic);
        FillTables(MeanPotential(psi) + shift, shift);
        space.Propagator.SetFilter(mode => shift / (Math.Max(mode - floor, 0) + shift));
    }

    public override void Apply(MatrixView residuals, MatrixView directions)
    {
        int together = space.Coordinates.RowsPerState;
        for (int first = 0; first < residuals.Rows; first += together)
        {
            int count = Math.Min(together, residuals.Rows - first);
            Span<Complex> psi = space.Load(residuals.RowRange(first, count));
            Span<double> parts = MemoryMarshal.Cast<Complex, double>(psi);
            RowKernels.Multiply(parts, _damping, parts);
            space.Filter(psi);
            RowKernels.Multiply(parts, _damping, parts);
            space.Coordinates.Read(psi, directions.RowRange(first, count));
            for (int row = first; row < first + count; row++)
                RowKernels.AddProduct(directions.Row(row), _diagonal.Row(0), residuals.Row(row));
        }
    }

    /// <summary>The mean of K(p) alone, most of which a rotation may cancel in the kinetic energy.</summary>
    private double MeanDispersion(ReadOnlySpan<Complex> psi)
    {
        Complex[] image = psi.ToArray();
        space.Propagator.SetFilter(kinetic => kinetic);
        space.Filter(image);
        return StateAlgebra.RealDot(psi, image) / StateAlgebra.RealDot(psi, psi);
    }

    [MethodImpl(Hot.Path)]
    private double MeanPotential(ReadOnlySpan<Complex> psi)
    {
        double sum = 0, weight = 0;
        for (int j = 0; j < psi.Length; j++)
        {
            double density = StateAlgebra.Density(psi[j]);
            sum += density * _potential[j];
            weight += density;
        }
        return sum / weight;
    }

    /// <summary>Like the filter, D is in units of 1/σ.</summary>
    [MethodImpl(Hot.Path)]
    private void FillTables(double energy, double shift)
    {
        for (int j = 0; j < _potential.Length; j++)
        {
            double damping = Math.Sqrt(shift / (shift + double.MaxNative(_potential[j] - energy, 0)));
            _damping[2 * j] = damping;
            _damping[2 * j + 1] = damping;
        }
        double kinetic = HighMomenta * space.Range.MostKinetic;
        for (int entry = 0; entry < _diagonal.Columns; entry++)
        {
            double excess = double.MaxNative(_potential[space.Coordinates.PointOf(entry)] - energy, 0);
            double weight = shift / (shift + excess + kinetic) * excess / (shift + excess);
            _diagonal[0, entry] = new Complex(weight, weight);
        }
    }
}
