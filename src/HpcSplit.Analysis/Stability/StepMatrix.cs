using System.Runtime.CompilerServices;

namespace HpcSplit.Analysis;

/// <summary>The spectral radius of one step, from its whole matrix.</summary>
internal static class StepMatrix
{
    public static double SpectralRadius(Propagator propagator, CancellationToken cancellation)
    {
        // Complex a coefficients amplify rounding in the fastest plane waves by up to 1e13. In a basis of plane waves
        // that stays in those waves' columns; in one of grid points it moved eigenvalues by 2e-5.
        Grid grid = propagator.Hamiltonian.Grid;
        int n = propagator.StateLength;
        using var matrix = new SplitMatrix(n);
        var psi = new Complex[n];
        for (int wave = 0; wave < n; wave++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(psi);
            psi[wave] = 1;
            WaveBasis.ToPoints(grid, psi);
            propagator.Advance(psi, 1);
            WaveBasis.ToWaves(grid, psi);
            for (int j = 0; j < n; j++)
            {
                if (!(Math.Abs(psi[j].Real) + Math.Abs(psi[j].Imaginary) < 1e140))
                    return double.PositiveInfinity;
                matrix[wave, j] = psi[j];
            }
        }

        int[] mirror = Mirror(grid, n);
        return Commutes(matrix, mirror)
            ? Math.Max(BlockRadius(matrix, mirror, 1, cancellation), BlockRadius(matrix, mirror, -1, cancellation))
            : Radius(matrix, cancellation);
    }

    private static double Radius(SplitMatrix matrix, CancellationToken cancellation) =>
        Eigenvalues.Of(matrix, cancellation).Select(value => value.Magnitude).DefaultIfEmpty().Max();

    // Where each wave goes when every axis is reversed.
    private static int[] Mirror(Grid grid, int length)
    {
        int[] mirror = [.. Enumerable.Range(0, length)];
        int stride = (int)grid.Points;
        foreach (Axis axis in grid.Axes)
        {
            stride /= axis.Points;
            for (int wave = 0; wave < length; wave++)
            {
                int index = wave / stride % axis.Points;
                mirror[wave] += ((axis.Points - index) % axis.Points - index) * stride;
            }
        }
        return mirror;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Commutes(SplitMatrix matrix, int[] mirror)
    {
        for (int i = 0; i < matrix.Size; i++)
        {
            for (int j = 0; j < matrix.Size; j++)
            {
                Complex difference = matrix[i, j] - matrix[mirror[i], mirror[j]];
                if (Math.Abs(difference.Real) + Math.Abs(difference.Imaginary) > 2e-13)
                    return false;
            }
        }
        return true;
    }

    // An even potential keeps even and odd waves apart, and two halves cost a quarter of the whole.
    private static double BlockRadius(SplitMatrix matrix, int[] mirror, int parity, CancellationToken cancellation)
    {
        int[] waves = [.. Enumerable.Range(0, matrix.Size).Where(wave => wave < mirror[wave] || (wave == mirror[wave] && parity > 0))];
        using var block = new SplitMatrix(waves.Length);
        for (int i = 0; i < waves.Length; i++)
        {
            for (int j = 0; j < waves.Length; j++)
            {
                int row = waves[i];
                int column = waves[j];
                double weight = (row == mirror[row] ? Math.Sqrt(0.5) : 1) * (column == mirror[column] ? Math.Sqrt(0.5) : 1);
                block[i, j] = weight * (matrix[row, column] + parity * matrix[row, mirror[column]]);
            }
        }
        return Radius(block, cancellation);
    }
}
