using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>
/// Follows ħ ∂ψ/∂τ = −(H − μ)ψ for a set time, by the Runge–Kutta–Chebyshev method of order 2 with adaptive steps. It needs
/// only Hψ, so it serves every term, and a step's stages grow only with the root of the grid's highest energy.
/// </summary>
internal sealed class GradientFlow(SearchSpace space, IReadOnlyList<double> particles)
{
    /// <summary>The relative error of one step.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>Rounding grows with the square of the stages.</summary>
    private const int MostStages = 1000;

    /// <summary>A step of s stages is stable for energies up to (s² − 1) / (this × step).</summary>
    private const double StageCost = 1.54;

    private readonly ParticleConstraint _constraint = new(space, particles);
    private readonly MatrixView _psi = space.NewRows(1), _residual = space.NewRows(1), _nextResidual = space.NewRows(1);
    private MatrixView _next = space.NewRows(1), _previous = space.NewRows(1);

    public (Eigenstate State, string? Failure) Run(ReadOnlySpan<Complex> start, double duration)
    {
        space.Coordinates.Read(start, _psi);
        _constraint.Normalize(_psi);
        _constraint.FindResidual(_psi, _residual);
        double scale = space.Range.ScaleOf(_constraint.ChemicalPotential);
        double whole = duration / space.Hamiltonian.Hbar, left = whole, step = 1e-3 / scale;
        while (left > 0 && !IsStationary() && space.Steps < space.Options.MaxSteps)
        {
            // Nonlinear terms add about 3μ to the highest rate, and no faint part of the state grows faster than the scale.
            double highest = space.Range.Width + 3 * scale, longest = MostStages * MostStages / (StageCost * highest);
            if (left / longest > space.Options.MaxSteps)
                break;
            step = Math.Min(Math.Min(step, left), Math.Min(longest, 0.5 / scale));
            double error = TryStep(step, 2 + (int)Math.Sqrt(StageCost * step * highest));
            space.Steps++;
            if (error <= Tolerance)
            {
                _next.CopyTo(_psi);
                _nextResidual.CopyTo(_residual);
                scale = space.Range.ScaleOf(_constraint.ChemicalPotential);
                left -= step;
                space.Options.Progress?.Report(1 - left / whole);
            }
            step *= double.IsFinite(error) ? Math.Clamp(0.8 * Math.Cbrt(Tolerance / error), 0.1, 10) : 0.1;
        }

        string? failure = left > 0 && !IsStationary()
            ? Invariant($"That much imaginary time needs more than {space.Options.MaxSteps} steps. ")
                + "Relax to convergence, or set a cutoff if the potential is very high."
            : null;
        _constraint.FindResidual(_psi, _residual);
        return (_constraint.Result(_psi, _residual), failure);
    }

    /// <summary>Whether the rest of the time could change nothing but rounding.</summary>
    private bool IsStationary() => _constraint.LargestShare(_residual) < 1e-13 * space.Range.ScaleOf(_constraint.ChemicalPotential);

    /// <summary>Leaves the state after the step and its residual in the next rows, and returns the estimate of its error.</summary>
    private double TryStep(double step, int stages)
    {
        double point = 1 + 2 / (13.0 * stages * stages);
        Polynomial[] t = Polynomial.Series(point, stages);
        double stretch = t[stages].Slope / t[stages].Curvature;
        double Weight(int j) => t[Math.Max(j, 2)].Curvature / (t[Math.Max(j, 2)].Slope * t[Math.Max(j, 2)].Slope);

        _psi.CopyTo(_previous);
        RowKernels.Combine(1, _psi.Row(0), -step * Weight(1) * stretch, _residual.Row(0), _next.Row(0));
        for (int j = 2; j <= stages; j++)
        {
            double ratio = 2 * Weight(j) / Weight(j - 1), last = ratio * point, beforeLast = -Weight(j) / Weight(j - 2);
            double rate = step * ratio * stretch, firstRate = rate * (1 - Weight(j - 1) * t[j - 1].Value);
            _constraint.FindResidual(_next, _nextResidual);
            MatrixView stage = _previous;
            RowKernels.Combine(beforeLast, stage.Row(0), last, _next.Row(0), stage.Row(0));
            RowKernels.AddTwo(stage.Row(0), -rate, _nextResidual.Row(0), firstRate, _residual.Row(0));
            RowKernels.Add(stage.Row(0), 1 - last - beforeLast, _psi.Row(0));
            _previous = _next;
            _next = stage;
        }
        _constraint.Normalize(_next);
        _constraint.FindResidual(_next, _nextResidual);

        // The defect against the trapezoidal rule.
        RowKernels.Combine(1, _next.Row(0), -1, _psi.Row(0), _previous.Row(0));
        RowKernels.AddTwo(_previous.Row(0), step / 2, _residual.Row(0), step / 2, _nextResidual.Row(0));
        return 0.8 * _constraint.LargestShare(_previous);
    }

    /// <summary>A Chebyshev polynomial and its first two derivatives at one point.</summary>
    private readonly record struct Polynomial(double Value, double Slope, double Curvature)
    {
        public static Polynomial[] Series(double x, int degree)
        {
            var series = new Polynomial[degree + 1];
            series[0] = new(1, 0, 0);
            series[1] = new(x, 1, 0);
            for (int j = 2; j <= degree; j++)
            {
                Polynomial last = series[j - 1], before = series[j - 2];
                series[j] = new(
                    2 * x * last.Value - before.Value,
                    2 * x * last.Slope - before.Slope + 2 * last.Value,
                    2 * x * last.Curvature - before.Curvature + 4 * last.Slope);
            }
            return series;
        }
    }
}
