using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;
using static HpcSplit.Analysis.TileKernels;

namespace HpcSplit.Analysis;

/// <summary>
/// Products of matrices that are all real or all complex, with the same bits on any number of threads. A complex
/// product is a real one in which each row b of the second factor stands for the two rows b and ib.
/// </summary>
internal sealed unsafe class MatrixProducts(int threads = 1) : IDisposable
{
    /// <summary>Doubles of the operands that are worked on at a time: 192 KiB, which stay in the second cache.</summary>
    private const int CachedDoubles = 24 << 10;

    /// <summary>Terms of a sum that are taken at a time, so that a tile's weights stay in the first cache.</summary>
    private const int Depth = 256;

    /// <summary>Long rows are cut into segments for the threads, each with overlaps of its own.</summary>
    private const int MostSegments = 32, SegmentDoubles = 8192, MostPartialSums = 1 << 20;

    private readonly Arena _arena = new();
    private readonly Workers _workers = new(threads);
    private readonly MatrixView[] _scratch = new MatrixView[threads + 1];

    /// <summary>result = weights · rows. The result may take the place of any of the rows.</summary>
    public void Multiply(MatrixView weights, MatrixView rows, MatrixView result) => Product(weights, rows, result, subtracts: false);

    /// <summary>result −= weights · rows.</summary>
    public void Subtract(MatrixView weights, MatrixView rows, MatrixView result) => Product(weights, rows, result, subtracts: true);

    /// <summary>result[i, j] = ⟨bⱼ|aᵢ⟩, which is the weight of bⱼ in aᵢ if the rows of b are orthonormal.</summary>
    /// <param name="a">Rows.</param>
    /// <param name="b">Rows of the same length.</param>
    /// <param name="result">A row for each of a, and a column for each of b.</param>
    /// <param name="lowerOnly">Whether to skip what lies above the diagonal that ends in the last entry.</param>
    public void Overlaps(MatrixView a, MatrixView b, MatrixView result, bool lowerOnly = false)
    {
        Debug.Assert(a.Width == b.Width && result.Rows == a.Rows && result.Columns == b.Rows && result.Parts == a.Parts);
        if (a.Rows == 0 || b.Rows == 0)
            return;
        int most = (int)Math.Clamp(MostPartialSums / ((long)result.Rows * result.Width), 1, MostSegments);
        int segments = Math.Clamp(a.Width / SegmentDoubles, 1, most);
        int chunk = Math.Clamp(CachedDoubles / (b.Rows * b.Parts), 256, 512) / 16 * 16 / a.Parts;
        int chunks = (a.Columns + chunk - 1) / chunk;
        MatrixView sums = Scratch(_workers.Count, segments * result.Rows, result.Columns, result.IsComplex);
        ReserveScratch(b.IsComplex ? 2 * b.Rows : 0, 2 * chunk + 8);
        _workers.For(segments, (segment, worker) =>
        {
            MatrixView own = sums.RowRange(segment * result.Rows, result.Rows);
            own.Clear();
            for (int index = chunks * segment / segments; index < chunks * (segment + 1) / segments; index++)
            {
                int first = index * chunk;
                int count = Math.Min(chunk, a.Columns - first);
                AddOverlaps(a.ColumnRange(first, count), Realified(b.ColumnRange(first, count), worker), own, lowerOnly);
            }
        });

        sums.RowRange(0, result.Rows).CopyTo(result);
        for (int row = result.Rows; row < sums.Rows; row++)
            RowKernels.Add(result.Row(row % result.Rows), 1, sums.Row(row));
    }

    /// <summary>Calls job(index) once for each index below the count, on all threads.</summary>
    public void ForEach(int count, Action<int> job) => _workers.For(count, (index, _) => job(index));

    public void Dispose()
    {
        _workers.Dispose();
        _arena.Dispose();
    }

    [MethodImpl(Hot.Path)]
    private static void AddOverlaps(MatrixView a, MatrixView b, MatrixView sums, bool lowerOnly)
    {
        for (int i = 0; i < a.Rows; i += TileRows)
        {
            MatrixView some = a.RowRange(i, Math.Min(TileRows, a.Rows - i));
            int end = lowerOnly ? b.Rows - (a.Rows - i - some.Rows) * a.Parts : b.Rows;
            for (int j = 0; j < end; j += TileVectors)
                AddDots(some, b.RowRange(j, Math.Min(TileVectors, b.Rows - j)), sums.Start(i) + j, sums.Pitch);
        }
    }

    /// <summary>Copies the rows into panels, each of which a tile reads straight through.</summary>
    [MethodImpl(Hot.Path)]
    private static void Pack(MatrixView rows, MatrixView panels)
    {
        int lanes = Vector<double>.Count;
        for (int row = 0; row < rows.Rows; row++)
        {
            for (int panel = 0; panel < panels.Rows; panel++)
            {
                double* from = rows.Start(row) + panel * PanelWidth;
                double* to = panels.Start(panel) + row * rows.Parts * PanelWidth;
                int count = rows.Width - panel * PanelWidth;
                if (count >= PanelWidth)
                {
                    Vector.Load(from).Store(to);
                    Vector.Load(from + lanes).Store(to + lanes);
                    Vector.Load(from + 2 * lanes).Store(to + 2 * lanes);
                }
                else
                {
                    for (int j = 0; j < PanelWidth; j++)
                        to[j] = j < count ? from[j] : 0;
                }
                if (rows.IsComplex)
                    RowKernels.TimesI(new(to, PanelWidth), new(to + PanelWidth, PanelWidth));
            }
        }
    }

    [MethodImpl(Hot.Path)]
    private static void AddProducts(MatrixView weights, MatrixView panels, double sign, MatrixView result)
    {
        int panelColumns = PanelWidth / result.Parts;
        for (int term = 0; term < weights.Columns; term += Depth)
        {
            MatrixView terms = weights.ColumnRange(term, Math.Min(Depth, weights.Columns - term));
            for (int row = 0; row < result.Rows; row += TileRows)
            {
                int count = Math.Min(TileRows, result.Rows - row);
                MatrixView tileWeights = terms.RowRange(row, count);
                MatrixView tileRows = result.RowRange(row, count);
                for (int panel = 0; panel < panels.Rows; panel++)
                {
                    int column = panel * panelColumns;
                    MatrixView tile = tileRows.ColumnRange(column, Math.Min(panelColumns, result.Columns - column));
                    AddProduct(tileWeights, panels.Start(panel) + term * weights.Parts * PanelWidth, sign, tile);
                }
            }
        }
    }

    private void Product(MatrixView weights, MatrixView rows, MatrixView result, bool subtracts)
    {
        Debug.Assert(weights.Columns == rows.Rows && weights.Rows == result.Rows && rows.Columns == result.Columns);
        Debug.Assert(weights.Parts == rows.Parts && rows.Parts == result.Parts);
        if (result.Rows == 0 || (subtracts && rows.Rows == 0))
            return;
        int panelDoubles = Math.Max(1, weights.Width) * PanelWidth;
        int panelsAtOnce = Math.Clamp(CachedDoubles / panelDoubles, 8, 42);
        int chunk = panelsAtOnce * PanelWidth / rows.Parts;
        ReserveScratch(panelsAtOnce, panelDoubles);
        _workers.For((rows.Columns + chunk - 1) / chunk, (index, worker) =>
        {
            int first = index * chunk;
            int count = Math.Min(chunk, rows.Columns - first);
            MatrixView panels = Scratch(worker, (count * rows.Parts + PanelWidth - 1) / PanelWidth, panelDoubles, false);
            Pack(rows.ColumnRange(first, count), panels);
            MatrixView part = result.ColumnRange(first, count);
            if (!subtracts)
                part.Clear();
            AddProducts(weights, panels, subtracts ? -1 : 1, part);
        });
    }

    /// <summary>Real rows as they are, and for each complex row b the rows b and ib.</summary>
    private MatrixView Realified(MatrixView rows, int worker)
    {
        if (!rows.IsComplex)
            return rows;
        MatrixView both = Scratch(worker, 2 * rows.Rows, (rows.Width + 7) / 8 * 8 | 8, false).ColumnRange(0, rows.Width);
        for (int row = 0; row < rows.Rows; row++)
        {
            rows.Row(row).CopyTo(both.Row(2 * row));
            RowKernels.TimesI(rows.Row(row), both.Row(2 * row + 1));
        }
        return both;
    }

    /// <summary>The arena serves one thread, so the workers' scratch grows before they start.</summary>
    private void ReserveScratch(int rows, int columns)
    {
        for (int worker = 0; worker < _workers.Count; worker++)
            Scratch(worker, rows, columns, false);
    }

    private MatrixView Scratch(int owner, int rows, int columns, bool isComplex)
    {
        int width = isComplex ? 2 * columns : columns;
        int doubles = checked(rows * width);
        ref MatrixView kept = ref _scratch[owner];
        if (kept.Rows == 0 || kept.Columns < doubles)
        {
            if (kept.Rows > 0)
                _arena.Release(kept.Start(0));
            kept = MatrixView.Allocate(_arena, 1, Math.Max(doubles + doubles / 4, CachedDoubles), false);
        }
        return new(kept.Start(0), rows, columns, width, isComplex);
    }
}
