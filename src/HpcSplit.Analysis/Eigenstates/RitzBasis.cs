using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>
/// Orthonormal rows with the matrix of H among them: the best states so far, then their last changes, then new directions.
/// H is applied only to what is new, and no row's image is kept.
/// </summary>
internal sealed class RitzBasis : IDisposable
{
    private readonly Arena _arena = new();
    private readonly SearchSpace _space;
    private readonly Orthonormalizer _orthonormalizer;
    private readonly MatrixView _rows, _energy, _work, _weights;
    private readonly int _size;
    private int _count;

    public RitzBasis(SearchSpace space, int size)
    {
        _space = space;
        _size = size;
        _rows = MatrixView.Allocate(_arena, 3 * size, space.Dimension, space.IsComplex);
        _energy = Small(3 * size);
        _work = Small(3 * size);
        _weights = Small(2 * size);
        _orthonormalizer = new Orthonormalizer(space.Products, _arena, size, 3 * size, space.IsComplex);
        Images = MatrixView.Allocate(_arena, size, space.Dimension, space.IsComplex);

        MatrixView Small(int rows) => MatrixView.Allocate(_arena, rows, 3 * size, space.IsComplex);
    }

    /// <summary>The states, by ascending energy.</summary>
    public MatrixView States => _rows.RowRange(0, _size);

    /// <summary>Scratch, with a row for each state.</summary>
    public MatrixView Images { get; }

    /// <summary>Where to write rows for <see cref="Add"/>.</summary>
    public MatrixView Room(int count) => _rows.RowRange(_count, count);

    public double Energy(int state) => _energy[state, state].Real;

    public void Clear() => _count = 0;

    public void Dispose() => _arena.Dispose();

    /// <summary>Takes the part of the rows in <see cref="Room"/> that is new to the basis.</summary>
    public void Add(int count)
    {
        int known = _count;
        _count = _orthonormalizer.Extend(_rows.RowRange(0, known + count), known);
        MatrixView images = Images.RowRange(0, _count - known);
        _space.Apply(_rows.RowRange(known, images.Rows), images);
        MatrixView entries = _energy.RowRange(known, images.Rows).ColumnRange(0, _count);
        _space.Products.Overlaps(images, _rows.RowRange(0, _count), entries, lowerOnly: true);
    }

    /// <summary>Works out the overlaps and energies anew, which removes the rounding that has built up in them.</summary>
    public void Refresh()
    {
        int changes = _count - _size;
        Clear();
        Add(_size);
        Add(changes);
    }

    /// <summary>
    /// Rayleigh–Ritz: the lowest eigenvectors of H within the basis become the states. The changes of the moving ones
    /// stay as directions, which speeds up close energies as in the method of conjugate gradients.
    /// </summary>
    public void Diagonalize(ReadOnlySpan<int> moving)
    {
        MatrixProducts products = _space.Products;
        MatrixView energy = _energy.Corner(_count, _count), work = _work.Corner(_count, _count);
        MatrixView weights = _weights.Corner(_size + moving.Length, _count);
        CompleteFromLowerTriangle(energy);
        energy.CopyTo(work);
        HermitianEigensolver.Solve(work, weights.RowRange(0, _size), products, _space.Options.Cancellation);

        for (int k = 0; k < moving.Length; k++)
        {
            MatrixView change = weights.RowRange(_size + k, 1);
            weights.RowRange(moving[k], 1).CopyTo(change);
            change.ColumnRange(0, _size).Clear();
        }
        int kept = _orthonormalizer.Extend(weights, _size);
        weights = weights.RowRange(0, kept);

        products.Multiply(weights, _rows.RowRange(0, _count), _rows.RowRange(0, kept));
        products.Multiply(weights, energy, work.RowRange(0, kept));
        products.Overlaps(work.RowRange(0, kept), weights, _energy.Corner(kept, kept), lowerOnly: true);
        _count = kept;
    }

    [MethodImpl(Hot.Path)]
    private static void CompleteFromLowerTriangle(MatrixView matrix)
    {
        for (int row = 0; row < matrix.Rows; row++)
        {
            matrix[row, row] = matrix[row, row].Real;
            for (int column = 0; column < row; column++)
                matrix[column, row] = Complex.Conjugate(matrix[row, column]);
        }
    }
}
