using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>The final state that a study compares with, an estimate of its own error, and how it was computed.</summary>
internal sealed record ReferenceState(Complex[] State, double Error, string Method)
{
    // The cost of diagonalising grows with the cube of the size, and here passes a second.
    private const int DenseValues = 1024;

    private const double Rounding = 4e-16;

    /// <param name="hamiltonian">The problem.</param>
    /// <param name="initial">The state at the start.</param>
    /// <param name="duration">The time to the end.</param>
    /// <param name="pairs">The FFT pairs of the study's costliest run, which limit the effort of converging.</param>
    /// <param name="options">Threads, progress and cancellation.</param>
    public static ReferenceState Of(Hamiltonian hamiltonian, Complex[] initial, double duration, double pairs, AnalysisOptions options) =>
        hamiltonian.Has(Traits.Linear | Traits.Static | Traits.Hermitian) && initial.Length <= DenseValues
            ? Diagonalized(hamiltonian, initial, duration, options)
            : Converged(hamiltonian, initial, duration, pairs, options);

    /// <summary>The L² distance between two states.</summary>
    public static double Distance(Grid grid, Complex[] psi, Complex[] other) => grid.Norm([.. psi.Zip(other, Complex.Subtract)]);

    /// <summary>Of the schemes that can run the problem, the first that keeps the highest order on it.</summary>
    public static Scheme SchemeFor(Hamiltonian hamiltonian) =>
        new[] { Scheme.Bm6, Scheme.Rkn8, Scheme.Named("bccm6"), Scheme.Strang }
            .Where(scheme => Compatibility.Refusal(hamiltonian, scheme) is null)
            .MaxBy(scheme => Compatibility.Order(hamiltonian, scheme))!;

    private static ReferenceState Diagonalized(Hamiltonian hamiltonian, Complex[] initial, double duration, AnalysisOptions options)
    {
        using var propagator = new Propagator(hamiltonian, Scheme.Strang, duration, options.Propagator);
        using var arena = new Arena();
        int size = initial.Length;
        MatrixView vectors = MatrixView.Allocate(arena, size, size, isComplex: !hamiltonian.Has(Traits.Real));
        Diagonalize(propagator, vectors, arena, options);

        double anglePerEnergy = duration / hamiltonian.Hbar;
        var final = new Complex[size];
        var vector = new Complex[size];
        var modes = new Mode[size];
        for (int k = 0; k < size; k++)
        {
            Complex overlap = 0;
            for (int j = 0; j < size; j++)
            {
                vector[j] = vectors[k, j];
                overlap += Complex.Conjugate(vector[j]) * initial[j];
            }

            // The solver's eigenvalues are off by rounding of the largest; a measured energy only by rounding of its own parts.
            Measurement measured = propagator.Measure(vector);
            double square = measured.Norm * measured.Norm;
            double parts = Math.Abs(measured.Kinetic) + Math.Abs(measured.Potential);
            modes[k] = new Mode(overlap.Magnitude, anglePerEnergy * measured.Energy / square, Math.Abs(anglePerEnergy) * parts / square);
            Complex amplitude = overlap * Complex.FromPolarCoordinates(1, -modes[k].Angle);
            for (int j = 0; j < size; j++)
                final[j] += amplitude * vector[j];
        }
        return new(final, RoundingError(modes) * Math.Sqrt(hamiltonian.Grid.CellVolume), "exact, from the eigenvectors of H");
    }

    private static void Diagonalize(Propagator propagator, MatrixView vectors, Arena arena, AnalysisOptions options)
    {
        int size = vectors.Rows;
        MatrixView matrix = MatrixView.Allocate(arena, size, size, vectors.IsComplex);
        var unit = new Complex[size];
        var image = new Complex[size];
        for (int row = 0; row < size; row++)
        {
            unit[row] = 1;
            propagator.ApplyHamiltonian(unit, image);
            unit[row] = 0;
            for (int column = 0; column <= row; column++)
                matrix[row, column] = image[column];
        }
        using var products = new MatrixProducts(options.Propagator.Threads);
        HermitianEigensolver.Solve(matrix, vectors, products, options.Cancellation);
    }

    // Each mode's phase is rounded. The solver also mixes it with its neighbours, by the rounding of the largest energy over
    // the gap, and that matters as far as their phases part.
    private static double RoundingError(Mode[] modes)
    {
        double blur = Rounding / 2 * modes.Max(mode => Math.Abs(mode.Angle));
        double Mixing(int k, int neighbour)
        {
            double gap = (uint)neighbour < modes.Length ? Math.Abs(modes[k].Angle - modes[neighbour].Angle) : 0;
            return gap == 0 ? 0 : Math.Min(1, blur / gap) * Math.Min(1, gap);
        }

        double error = 0;
        for (int k = 0; k < modes.Length; k++)
        {
            double relative = Rounding * (modes[k].AngleOfParts + modes.Length) + Math.Max(Mixing(k, k - 1), Mixing(k, k + 1));
            error = double.Hypot(error, modes[k].Weight * relative);
        }
        return error;
    }

    // Doubles the steps until two runs agree to rounding, or the effort is spent. Their distance bounds the finer one's error.
    private static ReferenceState Converged(Hamiltonian hamiltonian, Complex[] initial, double duration,
        double pairs, AnalysisOptions options)
    {
        Scheme scheme = SchemeFor(hamiltonian);
        double norm = hamiltonian.Grid.Norm(initial);
        double limit = Math.Max(8 * pairs, 5e8 / initial.Length);
        Complex[]? coarse = null;
        for (long steps = Math.Max(1, (long)Math.Ceiling(pairs / scheme.Stages / 4)); ; steps *= 2)
        {
            using var propagator = new Propagator(hamiltonian, scheme, duration / steps, options.Propagator);
            Complex[] psi = [.. initial];
            options.Advance(propagator, psi, steps);
            double cost = (double)steps * scheme.Stages;
            double error = coarse is null ? double.NaN : Distance(hamiltonian.Grid, psi, coarse);
            options.Progress?.Report(Math.Min(1, cost / limit));
            if (error <= (1e-13 + 1e-15 * cost) * norm || (coarse is not null && cost >= limit))
            {
                string method = $"{scheme} with {steps} steps, compared with half as many";
                return new(psi, double.IsNaN(error) ? double.PositiveInfinity : error, method);
            }
            coarse = psi;
        }
    }

    /// <summary>An eigenvector's share of the state, its phase at the end, and the phase of |kinetic| + |potential|.</summary>
    private readonly record struct Mode(double Weight, double Angle, double AngleOfParts);
}
