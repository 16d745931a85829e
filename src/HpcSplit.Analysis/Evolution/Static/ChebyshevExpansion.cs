using System.Runtime.CompilerServices;
using HpcSplit.Integration;

namespace HpcSplit.Analysis;

/// <summary>Sums exp(−iHt)ψ for several times from one recurrence, which needs only the two latest polynomials of H on ψ.</summary>
internal sealed unsafe class ChebyshevExpansion
{
    /// <summary>Values that stay in the first cache while they are added to every sum.</summary>
    private const int Chunk = 512;

    /// <summary>Values that a thread takes at a time.</summary>
    private const int Share = 16 * Chunk;

    private readonly Propagator _propagator;
    private readonly ChebyshevPlan _plan;
    private readonly int _direction;
    private readonly Complex[] _odd;
    private readonly Complex[][] _sums;
    private readonly Action<int, int> _addTerms;
    private IReadOnlyList<ChebyshevSeries> _series = [];
    private Complex* _even;
    private int _degree;

    public ChebyshevExpansion(Propagator propagator, ChebyshevPlan plan, int direction)
    {
        _propagator = propagator;
        _plan = plan;
        _direction = direction;
        _odd = new Complex[propagator.StateLength];
        _sums = new Complex[plan.Sums][];
        for (int k = 0; k < _sums.Length; k++)
            _sums[k] = new Complex[propagator.StateLength];
        _addTerms = AddTerms;
    }

    /// <summary>Makes a sum for each series, and returns the FFT pairs that it took. The state is used up.</summary>
    public int Run(Span<Complex> psi, IReadOnlyList<ChebyshevSeries> series)
    {
        _series = series;
        int terms = 0;
        for (int k = 0; k < series.Count; k++)
        {
            Array.Clear(_sums[k]);
            terms = Math.Max(terms, series[k].Weights.Length);
        }
        double scale = 1 / _plan.HalfWidth;
        var first = new Combination { Scale = scale, Shift = -scale * _plan.Middle };
        var later = new Combination { Scale = 2 * first.Scale, Shift = 2 * first.Shift, Kept = -1 };
        fixed (Complex* even = psi)
        {
            _even = even;
            for (_degree = 0; _degree < terms; _degree += 2)
            {
                if (_degree > 0)
                    _propagator.ApplyHamiltonian(_odd, psi, later);
                _propagator.ApplyHamiltonian(psi, _odd, _degree == 0 ? first : later);
                _propagator.Workers.For((psi.Length + Share - 1) / Share, _addTerms);
            }
        }
        return terms - 1;
    }

    /// <summary>Writes the state of one of the series, whose unsigned time this is.</summary>
    public void Write(int index, double length, Span<Complex> psi)
    {
        double phase = -_direction * length * _plan.Middle / _propagator.Hamiltonian.Hbar;
        StateSums.Multiply(Complex.FromPolarCoordinates(1, phase), _sums[index], psi);
    }

    [SkipLocalsInit]
    private void AddTerms(int share, int worker)
    {
        Span<Complex> turned = stackalloc Complex[Chunk];
        int end = (int)Math.Min(_odd.Length, (share + 1L) * Share);
        for (int start = share * Share; start < end; start += Chunk)
        {
            int count = Math.Min(Chunk, end - start);
            StateSums.Multiply(new Complex(0, -_direction), _odd.AsSpan(start, count), turned[..count]);
            var even = new ReadOnlySpan<Complex>(_even + start, count);
            for (int k = 0; k < _series.Count; k++)
            {
                double[] weights = _series[k].Weights;
                if (_degree < weights.Length)
                    StateSums.Add(weights[_degree], even, weights[_degree + 1], turned, _sums[k].AsSpan(start, count));
            }
        }
    }
}
