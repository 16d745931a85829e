using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>
/// Householder's reduction of a Hermitian matrix to a real tridiagonal one, from the last row up. Row k is left holding
/// the vector v of its reflection 1 − |v⟩⟨v|. Each reflection is applied in the same pass that prepares the next.
/// </summary>
internal sealed class Tridiagonalization
{
    /// <summary>Reflections that are undone together, by matrix products.</summary>
    private const int Group = 32;

    /// <summary>A row with a smaller norm counts as zero. The matrix has been scaled to about 1.</summary>
    private const double Negligible = 1e-100;

    // The rows of the work matrix. The pending change of the matrix is −|v⟩⟨w| − |w⟩⟨v|, and u is the next v.
    private const int V = 0, IV = 1, W = 2, IW = 3, IU = 4, Image = 5, ImageOverI = 6, WorkRows = 7;

    private readonly MatrixView _matrix, _work;

    public Tridiagonalization(MatrixView matrix, Arena arena, CancellationToken cancellation)
    {
        int size = matrix.Rows;
        _matrix = matrix;
        _work = MatrixView.Allocate(arena, WorkRows, size, matrix.IsComplex);
        Diagonal = new double[size];
        OffDiagonal = new double[size];
        Phases = new Complex[size];
        Phases[size - 1] = 1;
        for (int row = size - 1; row >= 0; row--)
        {
            cancellation.ThrowIfCancellationRequested();
            Reduce(row);
        }
    }

    public double[] Diagonal { get; }

    /// <summary>Entry k joins k and k + 1. The last is zero.</summary>
    public double[] OffDiagonal { get; }

    /// <summary>The factors for the entries of a real eigenvector, before the reflections are undone.</summary>
    public Complex[] Phases { get; }

    /// <summary>Takes rows from the tridiagonal matrix's basis to the original one.</summary>
    public void UndoReflections(MatrixView vectors, MatrixProducts products, Arena arena, CancellationToken cancellation)
    {
        int size = _matrix.Rows;
        MatrixView allCarried = MatrixView.Allocate(arena, Group, size, _matrix.IsComplex);
        MatrixView weights = MatrixView.Allocate(arena, Math.Max(vectors.Rows, Group), Group, _matrix.IsComplex);
        for (int first = 1; first < size; first += Group)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Group, size - first);
            int length = first + count - 1;
            MatrixView reflections = _matrix.RowRange(first, count).ColumnRange(0, length);

            // A group takes y to y − Σ⟨vₖ|y⟩cₖ, where cₖ is vₖ carried through the reflections after it.
            MatrixView carried = allCarried.RowRange(0, count).ColumnRange(0, length);
            reflections.CopyTo(carried);
            for (int k = 1; k < count; k++)
                Reflect(carried.RowRange(0, k), reflections.RowRange(k, 1), reflections.RowRange(k, 1));
            Reflect(vectors.ColumnRange(0, length), reflections, carried);
        }

        void Reflect(MatrixView rows, MatrixView reflections, MatrixView carried)
        {
            MatrixView overlaps = weights.RowRange(0, rows.Rows).ColumnRange(0, reflections.Rows);
            products.Overlaps(rows, reflections, overlaps);
            products.Subtract(overlaps, carried, rows);
        }
    }

    private void Reduce(int row)
    {
        ApplyPending(row);
        Diagonal[row] = _matrix[row, row].Real;
        _matrix.Row(row)[(row * _matrix.Parts)..].Clear();
        if (row == 0)
            return;

        Span<double> u = _matrix.Row(row)[..(row * _matrix.Parts)];
        MakeReflection(row, u);
        FindImage(row, u);

        Span<double> image = _work.Row(Image)[..u.Length];
        u.CopyTo(_work.Row(V));
        RowKernels.Combine(1, image, -RowKernels.Dot(u, image) / 2, u, _work.Row(W)[..u.Length]);
        if (_matrix.IsComplex)
        {
            RowKernels.TimesI(u, _work.Row(IV));
            RowKernels.TimesI(_work.Row(W)[..u.Length], _work.Row(IW));
        }
    }

    /// <summary>Turns the row's part before the diagonal into the reflection that would leave only its last entry.</summary>
    private void MakeReflection(int row, Span<double> u)
    {
        double norm = RowKernels.Norm(u);
        if (norm < Negligible)
        {
            u.Clear();
            Phases[row - 1] = 1;
            return;
        }
        Complex last = _matrix[row, row - 1];
        Complex direction = last.Magnitude < Negligible * Negligible ? 1 : last / last.Magnitude;
        _matrix[row, row - 1] = last + norm * direction;
        RowKernels.Scale(u, 1 / Math.Sqrt(norm * (norm + last.Magnitude)));
        OffDiagonal[row - 1] = norm;
        Complex phase = -direction * Phases[row];
        Phases[row - 1] = phase / phase.Magnitude;
    }

    /// <summary>Brings the rows above up to date, and applies them to u.</summary>
    [MethodImpl(Hot.Path)]
    private void FindImage(int end, ReadOnlySpan<double> u)
    {
        Span<double> image = _work.Row(Image)[..u.Length];
        Span<double> imageOverI = _work.Row(ImageOverI)[..u.Length];
        Span<double> iu = _work.Row(IU);
        if (_matrix.IsComplex)
        {
            RowKernels.TimesI(u, iu);
            imageOverI.Clear();
        }
        for (int row = 0; row < end; row++)
        {
            ApplyPending(row);
            ReadOnlySpan<double> before = _matrix.Row(row)[..(row * _matrix.Parts)];
            Complex weight = _matrix[end, row];
            double real = RowKernels.DotAndAdd(before, u, weight.Real, image);
            double imaginary = _matrix.IsComplex ? -RowKernels.DotAndAdd(before, iu, weight.Imaginary, imageOverI) : 0;
            double diagonal = _matrix[row, row].Real;
            _work[Image, row] = new Complex(real + diagonal * weight.Real, imaginary + diagonal * weight.Imaginary);
        }
        if (_matrix.IsComplex)
        {
            RowKernels.TimesI(imageOverI, imageOverI);
            RowKernels.Add(image, 1, imageOverI);
        }
    }

    [MethodImpl(Hot.Path)]
    private void ApplyPending(int row)
    {
        Span<double> entries = _matrix.Row(row)[..((row + 1) * _matrix.Parts)];
        Complex v = _work[V, row], w = _work[W, row];
        RowKernels.AddTwo(entries, -v.Real, _work.Row(W), -w.Real, _work.Row(V));
        if (_matrix.IsComplex)
            RowKernels.AddTwo(entries, v.Imaginary, _work.Row(IW), w.Imaginary, _work.Row(IV));
    }
}
