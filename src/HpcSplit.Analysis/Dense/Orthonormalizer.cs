using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>Gram–Schmidt on many rows at once: one product finds their overlaps, and another removes them.</summary>
internal sealed class Orthonormalizer(MatrixProducts products, Arena arena, int mostNew, int mostRows, bool isComplex)
{
    /// <summary>A row is dropped if a smaller share of its squared norm is new, for that would be rounding.</summary>
    private const double LeastNew = 1e-13;

    /// <summary>A pass that magnifies the rounding of the overlaps by more than this is repeated.</summary>
    private const double MostMagnification = 1e4;

    private const int MostPasses = 4;

    private readonly MatrixView _overlaps = MatrixView.Allocate(arena, mostNew, mostRows, isComplex);
    private readonly MatrixView _remainders = MatrixView.Allocate(arena, mostNew, mostNew, isComplex);
    private readonly MatrixView _weights = MatrixView.Allocate(arena, mostNew, mostRows, isComplex);
    private readonly MatrixView _factor = MatrixView.Allocate(arena, mostNew, mostNew, isComplex);

    /// <summary>
    /// Makes the rows after the first <paramref name="known"/> orthonormal to those and to each other, dropping any
    /// that add nothing. Returns how many rows there are then.
    /// </summary>
    public int Extend(MatrixView rows, int known)
    {
        for (int pass = 0; pass < MostPasses && rows.Rows > known; pass++)
        {
            int count = rows.Rows - known;
            MatrixView fresh = rows.RowRange(known, count);
            MatrixView overlaps = _overlaps.Corner(count, rows.Rows);
            products.Overlaps(fresh, rows, overlaps, lowerOnly: true);
            MatrixView withKnown = overlaps.ColumnRange(0, known);
            products.Overlaps(withKnown, withKnown, _remainders.Corner(count, count), lowerOnly: true);

            (int kept, double magnification) = FindWeights(overlaps, known, Math.Min(count, rows.Columns - known));
            products.Multiply(_weights.Corner(kept, rows.Rows), rows, fresh.RowRange(0, kept));
            rows = rows.RowRange(0, known + kept);
            if (magnification < MostMagnification)
                break;
        }
        return rows.Rows;
    }

    /// <summary>Cholesky's factorisation of what the known rows leave of the overlaps, inverted row by row.</summary>
    [MethodImpl(Hot.Path)]
    private (int Kept, double Magnification) FindWeights(MatrixView overlaps, int known, int most)
    {
        int count = overlaps.Rows, kept = 0;
        int[] sources = new int[count];
        double magnification = 0;
        for (int row = 0; row < count && kept < most; row++)
        {
            double squaredNorm = overlaps[row, known + row].Real;
            double pivot = squaredNorm - _remainders[row, row].Real;
            for (int k = 0; k < kept; k++)
            {
                Complex part = overlaps[row, known + sources[k]] - _remainders[row, sources[k]];
                for (int earlier = 0; earlier < k; earlier++)
                    part -= _factor[kept, earlier] * Complex.Conjugate(_factor[k, earlier]);
                part /= _factor[k, k].Real;
                _factor[kept, k] = part;
                pivot -= part.Real * part.Real + part.Imaginary * part.Imaginary;
            }
            if (!(pivot > LeastNew * squaredNorm))
                continue;
            _factor[kept, kept] = Math.Sqrt(pivot);
            sources[kept] = row;

            MatrixView weights = _weights.RowRange(kept, 1).ColumnRange(0, overlaps.Columns);
            weights.Clear();
            RowKernels.Add(weights.ColumnRange(0, known).Row(0), -1, overlaps.ColumnRange(0, known).Row(row));
            weights[0, known + row] = 1;
            products.Subtract(_factor.RowRange(kept, 1).ColumnRange(0, kept), _weights.Corner(kept, overlaps.Columns), weights);
            RowKernels.Scale(weights.Row(0), 1 / Math.Sqrt(pivot));
            magnification = Math.Max(magnification, Magnification(weights, overlaps, known, row));
            kept++;
        }
        return (kept, magnification);
    }

    [MethodImpl(Hot.Inline)]
    private static double Magnification(MatrixView weights, MatrixView overlaps, int known, int last)
    {
        double sum = 0;
        for (int row = 0; row <= last; row++)
        {
            Complex weight = weights[0, known + row];
            sum += (weight.Real * weight.Real + weight.Imaginary * weight.Imaginary) * overlaps[row, known + row].Real;
        }
        return sum;
    }
}
