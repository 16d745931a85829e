using HpcSplit.Fields;
using HpcSplit.Simd;
using MathNet.Numerics.LinearAlgebra;

namespace HpcSplit.Analysis.Tests.Physics;

/// <summary>Set-ups and dense references that share no code with the propagator.</summary>
internal static class Lab
{
    public static TheoryData<Backend, int> BackendsAndRanks => new() { { Backend.Fused, 1 }, { Backend.Fftw, 1 }, { Backend.Fused, 2 }, { Backend.Fftw, 2 } };

    public static TheoryData<Backend> Backends => [Backend.Fused, Backend.Fftw];

    public static PropagatorOptions On(Backend backend) => new() { Backend = backend, FftwPlanningLimit = TimeSpan.Zero };

    public static Grid Line(int points, double half) => new(new Axis(points, -half, half));

    /// <summary>The line, or the line times a short axis of length 1 along which nothing happens.</summary>
    public static Grid Strip(int rank, int points, double half) => rank == 1 ? Line(points, half) : new(new Axis(points, -half, half), new Axis(2, 0, 1));

    public static Hamiltonian In(Grid grid, string potential, double interaction = 0) => new(grid, Field.Parse(potential, grid.Rank)) { Interaction = interaction };

    public static Hamiltonian TwoLevels(Grid grid, string v11, string v22, string v12)
    {
        Formula coupling = Formula.Parse(v12, grid.Rank);
        return new(grid, Field.Parse(v11, grid.Rank), Field.Parse(v22, grid.Rank), coupling.Real, coupling.Imaginary);
    }

    /// <summary>One formula for each level, not normalised.</summary>
    public static Complex[] State(Grid grid, params string[] levels)
    {
        var psi = new Complex[levels.Length * grid.Points];
        for (int level = 0; level < levels.Length; level++)
            Formula.Parse(levels[level], grid.Rank).Sample(grid, 0, psi.AsSpan(level * (int)grid.Points, (int)grid.Points));
        return psi;
    }

    public static Complex[] Normalized(Grid grid, params string[] levels)
    {
        Complex[] psi = State(grid, levels);
        grid.Normalize(psi);
        return psi;
    }

    public static Complex[] Evolve(Hamiltonian hamiltonian, Scheme scheme, Complex[] initial, double duration, long steps, PropagatorOptions options)
    {
        using var propagator = new Propagator(hamiltonian, scheme, duration / steps, options);
        Complex[] psi = [.. initial];
        propagator.Advance(psi, steps);
        return psi;
    }

    public static double Distance(Grid grid, Complex[] a, Complex[] b) => grid.Norm([.. a.Zip(b, Complex.Subtract)]);

    /// <summary>The linear, static Hamiltonian as a matrix, with the kinetic energy summed over plane waves.</summary>
    public static Matrix<Complex> Dense(Hamiltonian hamiltonian)
    {
        Grid grid = hamiltonian.Grid;
        Matrix<double> kinetic = Matrix<double>.Build.Dense(1, 1);
        foreach ((Axis axis, double mass) in grid.Axes.Zip(hamiltonian.Masses))
        {
            double[] p = [.. Enumerable.Range(-axis.Points / 2, axis.Points).Select(k => 2 * Math.PI * k / (axis.Max - axis.Min))];
            double[] row = [.. Enumerable.Range(0, axis.Points).Select(j => p.Average(k => k * k / (2 * mass) * Math.Cos(k * j * axis.Spacing)))];
            Matrix<double> along = Matrix<double>.Build.Dense(axis.Points, axis.Points, (i, j) => row[Math.Abs(i - j)]);
            kinetic = kinetic.KroneckerProduct(Identity(axis.Points)) + Identity(kinetic.RowCount).KroneckerProduct(along);
        }
        Matrix<Complex> t = kinetic.ToComplex();
        Matrix<Complex> Diagonal(Field part) => Matrix<double>.Build.DenseOfDiagonalArray(
            [.. part.Sample(grid).Select(value => Math.Clamp(value, -hamiltonian.Cutoff, hamiltonian.Cutoff))]).ToComplex();
        int points = t.RowCount;
        Matrix<Complex> whole = Matrix<Complex>.Build.Dense(hamiltonian.Levels * points, hamiltonian.Levels * points);
        for (int level = 0; level < hamiltonian.Levels; level++)
            whole.SetSubMatrix(level * points, level * points, t + Diagonal(hamiltonian.Energies[level]));
        foreach (Coupling coupling in hamiltonian.Couplings)
        {
            Matrix<Complex> block = Diagonal(coupling.Real) + Complex.ImaginaryOne * Diagonal(coupling.Imaginary ?? 0);
            whole.SetSubMatrix(coupling.Row * points, coupling.Column * points, block);
            whole.SetSubMatrix(coupling.Column * points, coupling.Row * points, block.Conjugate());
        }
        return whole;

        static Matrix<double> Identity(int size) => Matrix<double>.Build.DenseIdentity(size);
    }

    public static double[] Energies(Hamiltonian hamiltonian) => [.. Dense(hamiltonian).Evd(Symmetricity.Hermitian).EigenValues.Select(z => z.Real)];

    /// <summary>exp(−iHt)ψ from the dense matrix.</summary>
    public static Complex[] Exact(Hamiltonian hamiltonian, Complex[] initial, double duration)
    {
        var evd = Dense(hamiltonian).Evd(Symmetricity.Hermitian);
        var amplitudes = evd.EigenVectors.ConjugateTransposeThisAndMultiply(CreateVector.DenseOfArray(initial));
        return [.. evd.EigenVectors * amplitudes.PointwiseMultiply(evd.EigenValues.Map(energy => Complex.FromPolarCoordinates(1, -energy.Real * duration)))];
    }

    /// <summary>The state in V = x²/2 − x sin 2t that starts as the ground state: a coherent state on the classical path, with its action for a phase.</summary>
    public static Complex[] DrivenOscillator(Grid grid, double t)
    {
        static double Q(double s) => (2 * Math.Sin(s) - Math.Sin(2 * s)) / 3;
        static double P(double s) => 2 * (Math.Cos(s) - Math.Cos(2 * s)) / 3;
        double action = MathNet.Numerics.Integrate.GaussLegendre(s => (P(s) * P(s) - Q(s) * Q(s)) / 2 + Q(s) * Math.Sin(2 * s), 0, t, 32);
        return grid.SamplePoints(r => Complex.Exp(new Complex(-Math.Pow(r[0] - Q(t), 2) / 2, P(t) * (r[0] - Q(t)) + action - t / 2)) / Math.Pow(Math.PI, 0.25));
    }

    /// <summary>The bright soliton of interaction −1 that starts at x = −2 with speed 1.</summary>
    public static Complex[] Soliton(Grid grid, double t) => grid.SamplePoints(r => Complex.FromPolarCoordinates(1 / Math.Cosh(r[0] + 2 - t), r[0]));
}
