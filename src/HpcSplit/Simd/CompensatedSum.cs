using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>A sum that carries its rounding errors along (Knuth's two-sum), so its error does not grow with its length.</summary>
internal struct CompensatedSum
{
    private double _sum, _error;

    public readonly double Value => double.IsFinite(_sum) ? _sum + _error : _sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double term)
    {
        double sum = _sum + term, taken = sum - _sum;
        _error += _sum - (sum - taken) + (term - taken);
        _sum = sum;
    }
}
