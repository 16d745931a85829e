using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>Diagonalises H, and makes the state at each stop from the first state's amplitudes, so no error accumulates.</summary>
internal sealed class ExactSolver : Solver
{
    public const string Word = "exact";

    /// <summary>The most values in a state. The matrices then take some gigabytes, and the work some minutes.</summary>
    public const int MostValues = 8192;

    /// <summary>Stops whose states come from one matrix product.</summary>
    private const int Batch = 24;

    private readonly Course _course;
    private readonly Propagator _propagator;
    private readonly double _rounding;
    private readonly Complex[] _first;
    private readonly bool _isComplex;
    private readonly Arena _arena = new();
    private readonly MatrixProducts _products;

    // Where H is real, a state is two real rows, its real and imaginary parts. That halves the work.
    private MatrixView _vectors, _weights, _states;
    private double[]? _energies;
    private Complex[] _amplitudes = [];

    public ExactSolver(Course course, Propagator propagator, ChebyshevPlan plan)
    {
        _course = course;
        _propagator = propagator;
        _rounding = Rounding(course, plan);
        _first = new Complex[propagator.StateLength];
        _isComplex = !propagator.Hamiltonian.Has(Traits.Real);
        _products = new MatrixProducts(propagator.Options.Threads);
    }

    public override string Name => Word;

    public override double Error => _rounding * _course.Elapsed / _course.Length;

    public override Complex[] Companion => _first;

    private int Size => _first.Length;

    private int RowsOfAState => _isComplex ? 1 : 2;

    /// <summary>The L² error at the end. Each eigenvalue is wrong by a few roundings of the largest.</summary>
    public static double Rounding(Course course, ChebyshevPlan plan) => Course.Epsilon * (200 + 4 * plan.Angle) * course.Norm;

    /// <summary>Takes the leg's first state, and does the long work while an interrupt still loses nothing.</summary>
    public void Begin(ReadOnlySpan<Complex> psi)
    {
        psi.CopyTo(_first);
        _course.FftPairs += Diagonalize(_course.Leg.Sampling.Cancellation);
    }

    public override void Advance(Span<Complex> psi)
    {
        int place = (int)(_course.Steps % Batch);
        bool resumed = _energies is null;
        if (resumed)
            Diagonalize(CancellationToken.None);
        if (resumed || place == 0)
            MakeStates(place);
        Read(_states, place, psi);
        _course.Steps++;
        _course.ReachStop();
    }

    public override void Save(Dictionary<string, double> numbers) { }

    public override void Dispose()
    {
        _products.Dispose();
        _arena.Dispose();
        base.Dispose();
    }

    /// <summary>Returns the FFT pairs that it took.</summary>
    private int Diagonalize(CancellationToken cancellation)
    {
        _course.Leg.OnProbe?.Invoke($"diagonalising a matrix of {Size} × {Size}");
        int products = (Size + RowsOfAState - 1) / RowsOfAState;
        using (var temporary = new Arena())
        {
            var matrix = MatrixView.Allocate(temporary, products * RowsOfAState, Size, _isComplex);
            var unit = new Complex[Size];
            var image = new Complex[Size];
            for (int product = 0; product < products; product++)
            {
                Array.Clear(unit);
                unit[product * RowsOfAState] = 1;
                if (!_isComplex && 2 * product + 1 < Size)
                    unit[2 * product + 1] = Complex.ImaginaryOne;
                _propagator.ApplyHamiltonian(unit, image);
                Write(image, matrix, product);
            }
            _vectors = MatrixView.Allocate(_arena, Size, Size, _isComplex);
            _energies = HermitianEigensolver.Solve(matrix.RowRange(0, Size), _vectors, _products, cancellation);
        }
        _weights = MatrixView.Allocate(_arena, Batch * RowsOfAState, Size, _isComplex);
        _states = MatrixView.Allocate(_arena, Batch * RowsOfAState, Size, _isComplex);
        Project();
        return products;
    }

    [MethodImpl(Hot.Path)]
    private void Project()
    {
        _amplitudes = new Complex[Size];
        for (int state = 0; state < Size; state++)
        {
            Complex sum = 0;
            for (int j = 0; j < Size; j++)
                sum += Complex.Conjugate(_vectors[state, j]) * _first[j];
            _amplitudes[state] = sum;
        }
    }

    /// <summary>Makes the rest of a batch. Each stop has its fixed place in a whole product, so its bits survive a resume.</summary>
    private void MakeStates(int firstPlace)
    {
        var turned = new Complex[Size];
        Stop stop = _course.Passed;
        for (int place = firstPlace; place < Batch && !_course.Stops.IsLast(stop); place++)
        {
            stop = _course.Stops.After(stop);
            double rate = -_course.Direction * _course.Stops.Between(default, stop) / _propagator.Hamiltonian.Hbar;
            for (int state = 0; state < Size; state++)
                turned[state] = _amplitudes[state] * Complex.FromPolarCoordinates(1, rate * _energies![state]);
            Write(turned, _weights, place);
        }
        _products.Multiply(_weights, _vectors, _states);
    }

    [MethodImpl(Hot.Path)]
    private void Write(ReadOnlySpan<Complex> values, MatrixView matrix, int place)
    {
        for (int j = 0; j < values.Length; j++)
        {
            matrix[place * RowsOfAState, j] = values[j];
            if (!_isComplex)
                matrix[2 * place + 1, j] = values[j].Imaginary;
        }
    }

    private void Read(MatrixView matrix, int place, Span<Complex> values)
    {
        for (int j = 0; j < values.Length; j++)
            values[j] = _isComplex ? matrix[place, j] : new Complex(matrix[2 * place, j].Real, matrix[2 * place + 1, j].Real);
    }
}
