using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>
/// In imaginary time a state changes by −∫ U(s)(H − E)ψ ds, where U(s) = exp(−s(H − V_min)) cannot overflow. In that
/// form the scheme's error vanishes with the residual, so the steps can grow geometrically, even between hard walls.
/// U has only the linear terms.
/// </summary>
internal sealed class ImaginaryTime(SearchSpace space, Scheme scheme) : Preconditioner
{
    /// <summary>The ratio of one step to the one before.</summary>
    private const double Growth = 4;

    private const int MostSteps = 32;

    private readonly Propagator _flow = new(
        space.Hamiltonian.Only(Traits.Linear),
        scheme,
        space.Hamiltonian.Hbar / space.Range.Width,
        Configure(space.Options.Propagator) with { EnergyShift = space.Range.Lowest });

    private double _duration;

    public static PropagatorOptions Configure(PropagatorOptions options) =>
        options.InDouble() with { ImaginaryTime = true, Observables = [] };

    public override void Tune(MatrixView state, double energy) => _duration = 1 / space.Range.ScaleOf(energy);

    public override void Apply(MatrixView residuals, MatrixView directions)
    {
        long before = _flow.FftPairs;
        directions.Clear();
        int steps = (int)Math.Clamp(Math.Ceiling(Math.Log(_duration * space.Range.Width, Growth)), 1, MostSteps);
        for (int left = steps - 1; left >= 0; left--)
        {
            double share = Math.Pow(Growth, -left);
            _flow.SetStep(share * _duration * space.Hamiltonian.Hbar);
            for (int row = 0; row < residuals.Rows; row++)
            {
                // A complex scheme would mix two real rows, so each goes alone. Its imaginary part is all error.
                MatrixView residual = residuals.RowRange(row, 1);
                Span<Complex> psi = space.Load(residual);
                _flow.Advance(psi, 1);
                RowKernels.Add(directions.Row(row), share / 2, residual.Row(0));
                space.Coordinates.Read(psi, residual);
                RowKernels.Add(directions.Row(row), share / 2, residual.Row(0));
            }
        }
        space.FftPairs += _flow.FftPairs - before;
    }

    public override void Dispose()
    {
        _flow.Dispose();
        base.Dispose();
    }
}
