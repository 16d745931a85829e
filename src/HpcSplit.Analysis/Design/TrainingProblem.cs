using System.Runtime.CompilerServices;
using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Schemes;
using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>
/// A small problem on which a real kernel is judged by the eigenvalues of its step. Their errors are what builds up over
/// a long run, and no processor changes them. Nor does one undo a resonance, where the step couples two states whose
/// phases differ by a whole turn. Safe to share between threads.
/// </summary>
internal sealed class TrainingProblem : IDisposable
{
    public const int MostPoints = 256;

    // Eigenstates with less of the state's amplitude are left out.
    private const double LeastAmplitude = 1e-6;

    // Eigenvalues of the step that are nearer than this count as meeting.
    private const double Meeting = 1e-3;

    // A resonance is widened to this phase, so that the search avoids all of them and not only those of one step size.
    private const double ResonanceWidth = 0.2;

    private readonly Arena _arena = new();
    private readonly int _size;
    private readonly double _step;
    private readonly double _tau;
    private readonly double _steps;
    private readonly double[] _potential;
    private readonly double[] _squaredForce;
    private readonly Basis _waves;
    private readonly Basis _states;
    private readonly (int State, double Amplitude)[] _occupied;

    /// <exception cref="ArgumentException">The problem is too large, or is not a plain T + V.</exception>
    public TrainingProblem(Hamiltonian hamiltonian, Complex[] initial, double duration, double steps)
    {
        Check(hamiltonian);
        Grid grid = hamiltonian.Grid;
        _size = initial.Length;
        _steps = steps;
        _step = duration / steps;
        _tau = _step / hamiltonian.Hbar;
        _potential = hamiltonian.Energies[0].Sample(grid);
        _squaredForce = new double[_size];
        foreach ((Field slope, double mass) in Compatibility.Gradient(hamiltonian, Scheme.Chin4).Zip(hamiltonian.Masses))
            _squaredForce = [.. _squaredForce.Zip(slope.Sample(grid), (sum, force) => sum + force * force / mass)];

        using var propagator = new Propagator(hamiltonian, Scheme.Strang, _step);
        _states = Diagonalize(propagator, less: new double[_size]);
        _waves = Diagonalize(propagator, less: _potential);
        double norm = OrderConditions.Norm(initial);
        double Amplitude(int state) => initial.Select((value, j) => value * _states.Rows[state, j]).Aggregate(Complex.Add).Magnitude / norm;
        _occupied = [.. Enumerable.Range(0, _size).Select(state => (state, Amplitude(state))).Where(each => each.Item2 > LeastAmplitude)];
    }

    /// <summary>For each occupied eigenstate, its amplitude times the error of its phase at the end; then what resonances add.</summary>
    public double[] Errors(Substep[] kernel)
    {
        using var arena = new Arena();
        using var products = new MatrixProducts();

        // Row 2n is the real part of a vector, and the next its imaginary part. Each starts as an eigenstate of H.
        MatrixView guesses = MatrixView.Allocate(arena, 2 * _occupied.Length, _size, isComplex: false);
        MatrixView images = MatrixView.Allocate(arena, guesses.Rows, _size, isComplex: false);
        for (int n = 0; n < _occupied.Length; n++)
            guesses[2 * n, _occupied[n].State] = 1;
        Complex[][] factors = [.. kernel.Select(Factors)];
        Complex[] exact = [.. _states.Values.Select(energy => Complex.FromPolarCoordinates(1, -_tau * energy))];
        double[] errors = new double[_occupied.Length + 2 * _size];
        for (int pass = 0; pass < 2; pass++)
        {
            products.Multiply(guesses, _states.Rows, images);
            Step(kernel, factors, images, products, arena);
            if (pass == 0)
                AddResonances(images, exact, errors.AsSpan(_occupied.Length));
            for (int n = 0; n < _occupied.Length; n++)
                errors[n] = _occupied[n].Amplitude * _steps * Improve(guesses.RowRange(2 * n, 2), images.RowRange(2 * n, 2), exact,
                    _occupied[n].State);
        }
        return errors;
    }

    public void Dispose() => _arena.Dispose();

    public static void Check(Hamiltonian hamiltonian)
    {
        if (hamiltonian.Levels > 1 || !hamiltonian.Has(Traits.All) || double.IsFinite(hamiltonian.Cutoff))
            throw new ArgumentException("A training problem is one level in a static potential, with no other terms and no cutoff.");
        if (hamiltonian.Grid.Points > MostPoints)
            throw new ArgumentException($"A training problem has at most {MostPoints} points, but this one has {hamiltonian.Grid.Points}.");
        if (Compatibility.Refusal(hamiltonian, Scheme.Chin4) is not null)
            throw new ArgumentException("A training problem needs its potential as a formula, or with its gradient.");
    }

    /// <summary>Corrects a guess at the step's eigenvector to first order, and gives the error of its phase to second order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Improve(MatrixView guess, MatrixView image, Complex[] exact, int state)
    {
        static Complex At(MatrixView pair, int j) => new(pair.Row(0)[j], pair.Row(1)[j]);
        Complex overlap = 0;
        double square = 0;
        for (int j = 0; j < exact.Length; j++)
        {
            overlap += Complex.Conjugate(At(guess, j)) * At(image, j);
            square += (Complex.Conjugate(At(guess, j)) * At(guess, j)).Real;
        }
        Complex quotient = overlap / square;
        double phase = (quotient / exact[state]).Phase;
        for (int j = 0; j < exact.Length; j++)
        {
            if (j == state)
                continue;
            Complex gap = exact[state] - exact[j];
            Complex miss = At(image, j) - quotient * At(guess, j);
            Complex inverseGap = Complex.Conjugate(gap) / (gap.Real * gap.Real + gap.Imaginary * gap.Imaginary + Meeting * Meeting);
            Complex change = miss * inverseGap;
            guess.Row(0)[j] += change.Real;
            guess.Row(1)[j] += change.Imaginary;
            phase -= (Complex.Conjugate(miss) * change * exact[state]).Imaginary;
        }
        return phase;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(MatrixView pairs, Complex[] factors)
    {
        for (int row = 0; row < pairs.Rows; row += 2)
        {
            Span<double> re = pairs.Row(row);
            Span<double> im = pairs.Row(row + 1);
            for (int j = 0; j < factors.Length; j++)
            {
                Complex product = new Complex(re[j], im[j]) * factors[j];
                re[j] = product.Real;
                im[j] = product.Imaginary;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddResonances(MatrixView images, Complex[] exact, Span<double> sums)
    {
        for (int n = 0; n < _occupied.Length; n++)
        {
            (int state, double amplitude) = _occupied[n];
            for (int j = 0; j < _size; j++)
            {
                if (Math.Abs(_tau * (_states.Values[j] - _states.Values[state])) < Math.PI)
                    continue;
                double squaredGap = 2 - 2 * (exact[j] * Complex.Conjugate(exact[state])).Real;
                double weight = amplitude / Math.Sqrt(squaredGap + ResonanceWidth * ResonanceWidth);
                sums[2 * j] += weight * images.Row(2 * n)[j];
                sums[2 * j + 1] += weight * images.Row(2 * n + 1)[j];
            }
        }
    }

    private Complex[] Factors(Substep flow)
    {
        var factors = new Complex[_size];
        for (int j = 0; j < _size; j++)
        {
            double energy = flow.Weight.Real * (flow.Flow == Flow.Kinetic ? _waves.Values[j] : _potential[j]);
            factors[j] = Complex.FromPolarCoordinates(1, -_tau * (energy - flow.Gradient.Real * _step * _step * _squaredForce[j]));
        }
        return factors;
    }

    /// <summary>Takes vectors at the points through one step, and leaves their components along the eigenstates.</summary>
    private void Step(Substep[] kernel, Complex[][] factors, MatrixView vectors, MatrixProducts products, Arena arena)
    {
        MatrixView other = MatrixView.Allocate(arena, vectors.Rows, _size, isComplex: false);
        for (int i = 0; i < kernel.Length; i++)
        {
            if (kernel[i].Flow == Flow.Potential)
            {
                Multiply(vectors, factors[i]);
                continue;
            }
            products.Multiply(vectors, _waves.Columns, other);
            Multiply(other, factors[i]);
            products.Multiply(other, _waves.Rows, vectors);
        }
        products.Multiply(vectors, _states.Columns, other);
        other.CopyTo(vectors);
    }

    private Basis Diagonalize(Propagator propagator, double[] less)
    {
        MatrixView Square() => MatrixView.Allocate(_arena, _size, _size, isComplex: false);
        MatrixView matrix = Square();
        var image = new Complex[_size];
        for (int row = 0; row < _size; row++)
        {
            propagator.ApplyHamiltonian([.. image.Select((_, j) => j == row ? Complex.One : 0)], image);
            image[row] -= less[row];
            for (int j = 0; j < _size; j++)
                matrix[row, j] = image[j];
        }
        using var products = new MatrixProducts();
        MatrixView rows = Square();
        double[] values = HermitianEigensolver.Solve(matrix, rows, products);
        for (int i = 0; i < _size * _size; i++)
            matrix[i / _size, i % _size] = rows[i % _size, i / _size];
        return new Basis(values, rows, matrix);
    }

    /// <summary>Eigenvalues, with the eigenvectors as rows and as columns.</summary>
    private sealed record Basis(double[] Values, MatrixView Rows, MatrixView Columns);
}
