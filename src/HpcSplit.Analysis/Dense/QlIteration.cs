using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Simd;
using V = System.Numerics.Vector<double>;

namespace HpcSplit.Analysis;

/// <summary>
/// The implicit QL iteration on a real tridiagonal matrix of a norm near 1. Its rotations are kept, and played backwards
/// on unit vectors: so only the wanted eigenvectors cost anything, and a strip of them stays in cache throughout.
/// </summary>
internal sealed class QlIteration
{
    private const double Epsilon = 1.0 / (1L << 53);
    private const int StripVectors = 4, MostSweepsPerValue = 200;

    private readonly double[] _diagonal, _offDiagonal;
    private readonly List<Sweep> _sweeps = [];

    /// <summary>Overwrites the diagonal with the eigenvalues, in no order.</summary>
    public QlIteration(double[] diagonal, double[] offDiagonal)
    {
        _diagonal = diagonal;
        _offDiagonal = offDiagonal;
        for (int first = 0; first < diagonal.Length; first++)
        {
            int sweeps = 0;
            for (int last = EndOfBlock(first); last > first; last = EndOfBlock(first))
            {
                if (++sweeps > MostSweepsPerValue)
                    throw new ArithmeticException("The eigenvalues of a matrix did not converge.");
                _sweeps.Add(new Sweep(first, ChaseBulge(first, last)));
            }
        }
    }

    /// <summary>Eigenvectors that are found together.</summary>
    public static int StripWidth => StripVectors * V.Count;

    /// <summary>The eigenvectors at these ascending places of the diagonal: entry j of the k-th is at j·StripWidth + k.</summary>
    public double[] Strip(ReadOnlySpan<int> places)
    {
        double[] strip = new double[_diagonal.Length * StripWidth];
        for (int k = 0; k < places.Length; k++)
            strip[places[k] * StripWidth + k] = 1;
        for (int index = _sweeps.Count - 1; index >= 0; index--)
        {
            Sweep sweep = _sweeps[index];
            if (sweep.First <= places[^1])
                Rotate(sweep.Rotations, MemoryMarshal.Cast<double, V>(strip.AsSpan(sweep.First * StripWidth)));
        }
        return strip;
    }

    [MethodImpl(Hot.Path)]
    private static void Rotate(Rotation[] rotations, Span<V> strip)
    {
        V carry0 = strip[0], carry1 = strip[1], carry2 = strip[2], carry3 = strip[3];
        foreach (Rotation rotation in rotations)
        {
            V cos = new(rotation.Cos), sin = new(rotation.Sin), minusSin = -sin;
            Span<V> two = strip[..(2 * StripVectors)];
            two[0] = Turn(ref carry0, two[4], cos, sin, minusSin);
            two[1] = Turn(ref carry1, two[5], cos, sin, minusSin);
            two[2] = Turn(ref carry2, two[6], cos, sin, minusSin);
            two[3] = Turn(ref carry3, two[7], cos, sin, minusSin);
            strip = strip[StripVectors..];
        }
        strip[0] = carry0;
        strip[1] = carry1;
        strip[2] = carry2;
        strip[3] = carry3;
    }

    /// <summary>Rotates two neighbouring entries. Returns the first, and carries the second on.</summary>
    [MethodImpl(Hot.Inline)]
    private static V Turn(ref V carry, V next, V cos, V sin, V minusSin)
    {
        V done = Vector.MultiplyAddEstimate(cos, carry, sin * next);
        carry = Vector.MultiplyAddEstimate(minusSin, carry, cos * next);
        return done;
    }

    [MethodImpl(Hot.Path)]
    private int EndOfBlock(int first)
    {
        int last = first;
        for (; last < _diagonal.Length - 1; last++)
        {
            double neighbours = Math.Abs(_diagonal[last]) + Math.Abs(_diagonal[last + 1]);
            if (Math.Abs(_offDiagonal[last]) <= Epsilon * (neighbours + 1e-4))
                break;
        }
        return last;
    }

    /// <summary>One sweep with Wilkinson's shift. Rotation k mixes the places first + k and first + k + 1.</summary>
    [MethodImpl(Hot.Path)]
    private Rotation[] ChaseBulge(int first, int last)
    {
        double[] d = _diagonal, e = _offDiagonal;
        Rotation[] rotations = GC.AllocateUninitializedArray<Rotation>(last - first);
        double ratio = (d[first + 1] - d[first]) / (2 * e[first]);
        double shift = d[first] - e[first] / (ratio + Math.CopySign(Math.Sqrt(ratio * ratio + 1), ratio));
        double pivot = d[last] - shift, cos = 1, sin = 1, moved = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sin * e[i], beside = cos * e[i];
            double radius = Math.Sqrt(bulge * bulge + pivot * pivot);
            if (radius < 1e-140)
                radius = double.Hypot(bulge, pivot);
            sin = radius > 0 ? bulge / radius : 0;
            cos = radius > 0 ? pivot / radius : 1;
            e[i + 1] = radius;
            double lower = d[i + 1] - moved;
            double mixed = (d[i] - lower) * sin + 2 * cos * beside;
            moved = sin * mixed;
            d[i + 1] = lower + moved;
            pivot = cos * mixed - beside;
            rotations[i - first] = new Rotation(cos, sin);
        }
        d[first] -= moved;
        e[first] = pivot;
        e[last] = 0;
        return rotations;
    }

    private readonly record struct Rotation(double Cos, double Sin);

    private sealed record Sweep(int First, Rotation[] Rotations);
}
