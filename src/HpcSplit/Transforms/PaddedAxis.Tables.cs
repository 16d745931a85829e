using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

// The tables of a padded axis. They are worked out in the first worker's scratch, so a refill allocates nothing.
internal sealed unsafe partial class PaddedAxis
{
    // Vectors in the largest matrix that is faster than a padded convolution: 30 points with AVX-512.
    private const int LargestMatrix = 120;

    // In single precision these work the tables out instead: an error in a table is repeated in every stage.
    private readonly DoubleTransform? _shortInDouble;
    private readonly DoubleTransform? _longInDouble;

    private bool IsShort => Lanes > 1 && (long)Points * Vectors <= LargestMatrix;

    private int MatrixColumns => Points + Points % 2;

    public override ModeTable NewTable()
    {
        long modes = (long)Vectors * Kernels.Pitch;
        long direct = IsShort ? MatrixColumns * modes : _long.TableDoubles;
        return new ModeTable(Workspace.Arena.Doubles(Math.Max(modes, direct)));
    }

    [MethodImpl(Hot.Path)]
    public override void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode)
    {
        Debug.Assert(factorsByMode.Length == Points && !_resident);
        table = new ModeTable(table.Factors, FormFor(factorsByMode));
        if (table.Form == TableForm.Modes)
        {
            Kernels.Clear(table.Factors, Vectors);
            SplitLine line = LineAt(table.Factors, Points);
            for (int mode = 0; mode < Points; mode++)
                line[mode] = factorsByMode[mode] / Points;
            return;
        }

        SplitLine kernel = Kernel(factorsByMode);
        if (table.Form == TableForm.Matrix)
        {
            FillMatrix(table, kernel);
            return;
        }
        for (int distance = 1; distance < Points; distance++)
            kernel[_long.Points - distance] = kernel[Points - distance];
        for (int j = Points; j <= _long.Points - Points; j++)
            kernel[j] = 0;
        FillFromKernel(table, kernel);
    }

    [MethodImpl(Hot.Path)]
    private TableForm FormFor(ReadOnlySpan<Complex> factors)
    {
        if (ModeTable.Amplifies(factors))
            return TableForm.Modes;
        if (IsShort)
            return TableForm.Matrix;

        // At the least length, the distances n − 1 and 1 − n share a place.
        return _long.Points > 2 * Points - 2 || IsEven(factors) ? TableForm.Spectrum : TableForm.Modes;
    }

    private static bool IsEven(ReadOnlySpan<Complex> factors)
    {
        for (int mode = 1; 2 * mode < factors.Length; mode++)
        {
            if (factors[mode] != factors[^mode])
                return false;
        }
        return true;
    }

    /// <summary>The inverse transform of the factors, in the first n points of the scratch line.</summary>
    [MethodImpl(Hot.Path)]
    private SplitLine Kernel(ReadOnlySpan<Complex> factors)
    {
        SplitLine line = ClearedScratch();
        if (_shortInDouble is not null)
        {
            SplitLine modes = _shortInDouble.ClearedLine();
            for (int mode = 0; mode < Points; mode++)
                modes[mode] = factors[mode];
            ReadOnlySpan<Complex> mirrored = _shortInDouble.Forward();
            for (int j = 0; j < Points; j++)
                line[j] = mirrored[(Points - j) % Points] / Points;
            return line;
        }
        for (int mode = 0; mode < Points; mode++)
            line[mode] = factors[mode] * _antichirp[mode];
        Prefetcher idle = default;
        _long.Convolve(new Tile(line.Start, 1, 0, &idle), _chirpKernel);
        for (int j = 0; j < Points; j++)
            line[j] = line[j] * _antichirp[j] / Points;
        return line;
    }

    [MethodImpl(Hot.Path)]
    private void FillFromKernel(ModeTable table, SplitLine kernel)
    {
        if (_longInDouble is not null)
        {
            _long.Fill(ref table, _longInDouble.Forward());
            return;
        }
        Prefetcher idle = default;
        _long.Spectrum(new Tile(kernel.Start, 1, 0, &idle));
        _long.FillFromSpectrum(table, kernel);
    }

    /// <summary>The circulant matrix of a kernel: for each vector of the result, a vector of each column.</summary>
    [MethodImpl(Hot.Path)]
    private void FillMatrix(in ModeTable table, SplitLine kernel)
    {
        Kernels.Clear(table.Factors, MatrixColumns * Vectors);
        SplitLine matrix = LineAt(table.Factors, MatrixColumns * Vectors * Lanes);
        for (int row = 0; row < Points; row++)
        {
            (int vector, int lane) = Math.DivRem(row, Lanes);
            for (int column = 0; column < Points; column++)
                matrix[(vector * MatrixColumns + column) * Lanes + lane] = kernel[(row - column + Points) % Points];
        }
    }

    /// <summary>A new table for convolving with kernel(|j − k|).</summary>
    private ModeTable EvenKernel(SplitLine kernel)
    {
        SplitLine line = ClearedScratch();
        line[0] = kernel[0];
        for (int distance = 1; distance < Points; distance++)
        {
            line[distance] = kernel[distance];
            line[_long.Points - distance] = kernel[distance];
        }
        ModeTable table = _long.NewTable();
        FillFromKernel(table, line);
        return table;
    }

    private void FillChirps()
    {
        for (int j = 0; j < Points; j++)
        {
            Complex chirp = Roots.Of((long)j * j, 2L * Points);
            _chirp[j] = chirp;
            _antichirp[j] = Complex.Conjugate(chirp);
        }
    }

    private SplitLine LineAt(double* start, int points) => new(start, points, Lanes, Kernels.Width, Kernels.IsSingle);

    private SplitLine NewLine() => LineAt(Workspace.Arena.Doubles((long)Vectors * Kernels.Pitch), Points);

    private SplitLine ClearedScratch()
    {
        if (_longInDouble is not null)
            return _longInDouble.ClearedLine();
        Kernels.Clear(_scratch.Start, _long.Vectors);
        return LineAt(_scratch.Start, _long.Points);
    }
}
