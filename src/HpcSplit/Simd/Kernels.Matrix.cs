using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// The convolution of rows too short for a transform to pay.
internal abstract unsafe partial class Kernels
{
    /// <summary>
    /// Multiplies each row by a matrix, which has a vector of each of an even number of columns for each vector of the
    /// result.
    /// </summary>
    public abstract void MultiplyRows(double* x, nint rows, nint rowStride, nint points, double* matrix, double* scratch);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void MultiplyRows(double* x, nint rows, nint rowStride, nint points, double* matrix, double* scratch)
    {
        for (; rows > 0; rows--, x += rowStride)
        {
            for (nint j = 0; j < points; j += L.Width)
                Wide.Load(VectorAt(x, j)).Store(VectorAt(scratch, j));
            double* column = matrix;
            for (nint first = 0; first < points; first += L.Width)
            {
                // Eight separate sums keep the multipliers busy. An odd row ends with a spare lane, which is 0.
                Products even = default, odd = default;
                for (nint j = 0; j < points; j += 2, column += 2 * L.Pitch)
                {
                    double* point = Stored(scratch).At(RealPartOf(j));
                    even.Add(point, column);
                    odd.Add(Stored(point).At(1), column + L.Pitch);
                }
                (even.Sum() + odd.Sum()).Store(VectorAt(x, first));
            }
        }
    }

    private struct Products
    {
        private V _rr, _ii, _ri, _ir;

        [MethodImpl(Hot.Inline)]
        public void Add(double* point, double* column)
        {
            V re = L.Splat(Stored(point)[0]);
            V im = L.Splat(Stored(point)[L.Width]);
            V mRe = L.LoadPart(column);
            V mIm = L.LoadPart(column + L.Pitch / 2);
            _rr = L.MultiplyAdd(re, mRe, _rr);
            _ii = L.MultiplyAdd(im, mIm, _ii);
            _ri = L.MultiplyAdd(re, mIm, _ri);
            _ir = L.MultiplyAdd(im, mRe, _ir);
        }

        [MethodImpl(Hot.Inline)] public readonly Wide Sum() => new(new(L.Subtract(_rr, _ii)), new(L.Add(_ri, _ir)));
    }
}
