using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>Two vectors of a line, in doubles from its start. They may be the same.</summary>
internal readonly record struct VectorPair(nint First, nint Second);

// Kernels that turn a periodic transform into a sine or cosine series. To deal a line is to put its even points in order
// and then its odd ones backwards, negated if need be. To collect it is the reverse.
internal abstract unsafe partial class Kernels
{
    /// <summary>Deals a line that has one point in each vector into consecutive vectors.</summary>
    public abstract void DealVectors(double* line, nint step, double* dealt, nint points, bool negatesOdd);

    public abstract void CollectVectors(double* dealt, double* line, nint step, nint points, bool negatesOdd);

    /// <summary>Deals a row. The lanes beyond its end are left alone.</summary>
    public abstract void DealPoints(double* row, double* dealt, nint points, bool negatesOdd);

    public abstract void CollectPoints(double* dealt, double* row, nint points, bool negatesOdd);

    /// <summary>Replaces each pair a, b of every line by w₀a + w₁b and w₂b + w₃a, with the next four weights.</summary>
    public abstract void MixVectors(double* x, nint lines, nint stride, VectorPair* pairs, nint count, Complex* weights);

    /// <summary>The same on one row, with vectors of weights in doubles, and with the lanes of the other vector reversed.</summary>
    public abstract void MixReversed(double* x, VectorPair* pairs, nint count, double* weights);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void DealVectors(double* line, nint step, double* dealt, nint points, bool negatesOdd)
    {
        Real sign = negatesOdd ? -1.0 : 1.0;
        double* even = dealt;
        double* odd = dealt + (points - 1) * L.Pitch;
        for (; even < odd; even += L.Pitch, odd -= L.Pitch, line += 2 * step)
        {
            Wide.Load(line).Store(even);
            (Wide.Load(line + step) * sign).Store(odd);
        }
        if (even == odd)
            Wide.Load(line).Store(even);
    }

    [MethodImpl(Hot.Path)]
    public override void CollectVectors(double* dealt, double* line, nint step, nint points, bool negatesOdd)
    {
        Real sign = negatesOdd ? -1.0 : 1.0;
        double* even = dealt;
        double* odd = dealt + (points - 1) * L.Pitch;
        for (; even < odd; even += L.Pitch, odd -= L.Pitch, line += 2 * step)
        {
            Wide.Load(even).Store(line);
            (Wide.Load(odd) * sign).Store(line + step);
        }
        if (even == odd)
            Wide.Load(even).Store(line);
    }

    [MethodImpl(Hot.Path)]
    public override void DealPoints(double* row, double* dealt, nint points, bool negatesOdd)
    {
        double sign = negatesOdd ? -1 : 1;
        nint point = 0;
        for (; points % L.Width == 0 && point + 2 * L.Width <= points; point += 2 * L.Width)
        {
            Wide low = Wide.Load(VectorAt(row, point));
            Wide high = Wide.Load(VectorAt(row, point + L.Width));
            (V evenRe, V oddRe) = L.Unzip(low.Re.Lanes, high.Re.Lanes);
            (V evenIm, V oddIm) = L.Unzip(low.Im.Lanes, high.Im.Lanes);
            new Wide(new(evenRe), new(evenIm)).Store(VectorAt(dealt, point >> 1));
            (Reversed(new Wide(new(oddRe), new(oddIm))) * sign).Store(VectorAt(dealt, points - L.Width - (point >> 1)));
        }
        for (; point < points; point += 2)
        {
            CopyPoint(row, point, dealt, point / 2, 1);
            if (point + 1 < points)
                CopyPoint(row, point + 1, dealt, points - 1 - point / 2, sign);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void CollectPoints(double* dealt, double* row, nint points, bool negatesOdd)
    {
        double sign = negatesOdd ? -1 : 1;
        nint point = 0;
        for (; points % L.Width == 0 && point + 2 * L.Width <= points; point += 2 * L.Width)
        {
            Wide even = Wide.Load(VectorAt(dealt, point >> 1));
            Wide odd = Reversed(Wide.Load(VectorAt(dealt, points - L.Width - (point >> 1)))) * sign;
            (V lowRe, V highRe) = L.Zip(even.Re.Lanes, odd.Re.Lanes);
            (V lowIm, V highIm) = L.Zip(even.Im.Lanes, odd.Im.Lanes);
            new Wide(new(lowRe), new(lowIm)).Store(VectorAt(row, point));
            new Wide(new(highRe), new(highIm)).Store(VectorAt(row, point + L.Width));
        }
        for (; point < points; point += 2)
        {
            CopyPoint(dealt, point / 2, row, point, 1);
            if (point + 1 < points)
                CopyPoint(dealt, points - 1 - point / 2, row, point + 1, sign);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void MixVectors(double* x, nint lines, nint stride, VectorPair* pairs, nint count, Complex* weights)
    {
        for (; lines > 0; lines--, x += stride)
        {
            double* w = (double*)weights;
            for (VectorPair* pair = pairs, end = pairs + count; pair < end; pair++, w += 8)
            {
                double* first = x + pair->First;
                double* second = x + pair->Second;
                Wide a = Wide.Load(first);
                Wide b = Wide.Load(second);
                Combination(a, new Wide(w[0], w[1]), b, new Wide(w[2], w[3])).Store(first);
                Combination(b, new Wide(w[4], w[5]), a, new Wide(w[6], w[7])).Store(second);
            }
        }
    }

    [MethodImpl(Hot.Path)]
    public override void MixReversed(double* x, VectorPair* pairs, nint count, double* weights)
    {
        double* w = weights;
        for (VectorPair* pair = pairs, end = pairs + count; pair < end; pair++, w += 8 * L.Width)
        {
            double* first = x + pair->First;
            double* second = x + pair->Second;
            Wide a = Wide.Load(first);
            Wide b = Wide.Load(second);
            Combination(a, Wide.LoadDoubles(w), Reversed(b), Wide.LoadDoubles(w + 2 * L.Width)).Store(first);
            Combination(b, Wide.LoadDoubles(w + 4 * L.Width), Reversed(a), Wide.LoadDoubles(w + 6 * L.Width)).Store(second);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static Wide Reversed(Wide z) => new(new(L.Reverse(z.Re.Lanes)), new(L.Reverse(z.Im.Lanes)));

    /// <summary>ua + vb, in eight operations.</summary>
    [MethodImpl(Hot.Inline)]
    private static Wide Combination(Wide a, Wide u, Wide b, Wide v)
    {
        Wide sum = a * u;
        V re = L.MultiplyAdd(b.Re.Lanes, v.Re.Lanes, sum.Re.Lanes);
        V im = L.MultiplyAdd(b.Im.Lanes, v.Re.Lanes, sum.Im.Lanes);
        return new Wide(new(L.SubtractProduct(b.Im.Lanes, v.Im.Lanes, re)), new(L.MultiplyAdd(b.Re.Lanes, v.Im.Lanes, im)));
    }

    [MethodImpl(Hot.Inline)]
    private static void CopyPoint(double* fromRow, nint fromPoint, double* toRow, nint toPoint, double sign)
    {
        Numbers from = Stored(Stored(fromRow).At(fromPoint + (fromPoint & -L.Width)));
        Numbers to = Stored(Stored(toRow).At(toPoint + (toPoint & -L.Width)));
        to[0] = sign * from[0];
        to[L.Width] = sign * from[L.Width];
    }
}
