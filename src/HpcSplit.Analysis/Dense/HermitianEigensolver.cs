using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>Eigenvalues and eigenvectors of dense real symmetric and complex Hermitian matrices.</summary>
internal static class HermitianEigensolver
{
    /// <summary>Returns all eigenvalues in ascending order. It needs about twice the matrix's memory on the side.</summary>
    /// <param name="matrix">Row i is H applied to the i-th unit vector. Only the lower triangle is read, and all is overwritten.</param>
    /// <param name="vectors">Receives the lowest orthonormal eigenvectors, as many as it has rows.</param>
    /// <param name="products">Does the matrix products, and lends its threads.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[] Solve(MatrixView matrix, MatrixView vectors, MatrixProducts products, CancellationToken cancellation = default)
    {
        int size = matrix.Rows;
        Debug.Assert(matrix.Columns == size && vectors.Columns == size && vectors.Rows <= size && vectors.Parts == matrix.Parts);
        if (size == 0)
            return [];
        using var arena = new Arena();
        double scale = ScaleToOne(matrix);
        var reduced = new Tridiagonalization(matrix, arena, cancellation);
        double[] values = reduced.Diagonal;
        var iteration = new QlIteration(values, reduced.OffDiagonal);
        int[] places = Ascending(values);

        // Neighbouring places share most of their rotations, so the strips go by place.
        int[] rowAt = new int[size];
        for (int row = 0; row < size; row++)
            rowAt[places[row]] = row;
        int[] wanted = places[..vectors.Rows];
        Array.Sort(wanted);
        int width = QlIteration.StripWidth;
        products.ForEach((wanted.Length + width - 1) / width, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> some = wanted.AsSpan(index * width, Math.Min(width, wanted.Length - index * width));
            double[] strip = iteration.Strip(some);
            for (int k = 0; k < some.Length; k++)
                CopyFromStrip(strip.AsSpan(k), reduced.Phases, vectors.RowRange(rowAt[some[k]], 1));
        });
        reduced.UndoReflections(vectors, products, arena, cancellation);

        double[] sorted = new double[size];
        for (int row = 0; row < size; row++)
            sorted[row] = scale * values[places[row]];
        return sorted;
    }

    /// <summary>Divides by a power of two, so that no square overflows or underflows, and returns it.</summary>
    [MethodImpl(Hot.Path)]
    private static double ScaleToOne(MatrixView matrix)
    {
        double largest = 0;
        for (int row = 0; row < matrix.Rows; row++)
        {
            foreach (double part in matrix.Row(row)[..((row + 1) * matrix.Parts)])
            {
                if (!double.IsFinite(part))
                    throw new ArithmeticException("A matrix has an entry that is not finite.");
                largest = double.MaxNative(largest, Math.Abs(part));
            }
        }
        double scale = double.IsNormal(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        for (int row = 0; row < matrix.Rows; row++)
            RowKernels.Scale(matrix.Row(row)[..((row + 1) * matrix.Parts)], 1 / scale);
        return scale;
    }

    /// <summary>The places of the values from the lowest up, by insertion: a generic sort would take longer to compile.</summary>
    [MethodImpl(Hot.Path)]
    private static int[] Ascending(double[] values)
    {
        int[] places = new int[values.Length];
        for (int place = 0; place < values.Length; place++)
        {
            int rank = place;
            for (; rank > 0 && values[places[rank - 1]] > values[place]; rank--)
                places[rank] = places[rank - 1];
            places[rank] = place;
        }
        return places;
    }

    [MethodImpl(Hot.Path)]
    private static void CopyFromStrip(ReadOnlySpan<double> strip, Complex[] phases, MatrixView vector)
    {
        for (int j = 0; j < phases.Length; j++)
        {
            double entry = strip[j * QlIteration.StripWidth];
            vector[0, j] = new Complex(entry * phases[j].Real, entry * phases[j].Imaginary);
        }
    }
}
