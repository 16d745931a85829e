using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

// The tables of a padded axis. They are worked out in the first worker's scratch, so a refill allocates nothing.
internal sealed unsafe partial class PaddedAxis
{
    // A kernel's rounding error is ε times the largest factor in every mode. A true transform confines it to the amplified ones.
    private const double LargestDirectGain = 4;

    // Vectors in the largest matrix that is faster than a padded convolution: 30 points with AVX-512.
    private const int LargestMatrix = 120;

    private bool IsShort => _lanes > 1 && (long)_points * _vectors <= LargestMatrix;

    private int MatrixColumns => _points + _points % 2;

    private int LongPoints => _longVectors * _lanes;

    public override ModeTable NewTable()
    {
        long chirped = (long)_vectors * _kernels.Pitch;
        long direct = IsShort ? MatrixColumns * chirped : _long.TableDoubles;
        return new ModeTable(_workspace.Arena.Doubles(Math.Max(chirped, direct)));
    }

    [MethodImpl(Hot.Path)]
    public override void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode)
    {
        Debug.Assert(factorsByMode.Length == _points && !_resident);
        table = new ModeTable(table.Factors, FormFor(factorsByMode));
        if (table.Form == TableForm.Chirped)
        {
            _kernels.Clear(table.Factors, _vectors);
            var line = new SplitLine(table.Factors, _points, _lanes, _kernels.Width);
            for (int mode = 0; mode < _points; mode++)
                line[mode] = factorsByMode[mode] / _points;
            return;
        }

        SplitLine kernel = Kernel(factorsByMode);
        if (table.Form == TableForm.Matrix)
        {
            FillMatrix(table, kernel);
            return;
        }
        for (int distance = 1; distance < _points; distance++)
            kernel[LongPoints - distance] = kernel[_points - distance];
        for (int j = _points; j <= LongPoints - _points; j++)
            kernel[j] = 0;
        FillFromKernel(table, kernel);
    }

    [MethodImpl(Hot.Path)]
    private TableForm FormFor(ReadOnlySpan<Complex> factors)
    {
        bool even = true;
        for (int mode = 0; mode < _points; mode++)
        {
            Complex factor = factors[mode];
            double squaredGain = factor.Real * factor.Real + factor.Imaginary * factor.Imaginary;
            if (!(squaredGain <= LargestDirectGain * LargestDirectGain))
                return TableForm.Chirped;
            even &= mode == 0 || factor == factors[_points - mode];
        }
        if (IsShort)
            return TableForm.Matrix;

        // At the least length, the distances n − 1 and 1 − n share a place.
        return even || LongPoints > 2 * _points - 2 ? TableForm.Spectrum : TableForm.Chirped;
    }

    /// <summary>The inverse transform of the factors, in the first n points of the scratch line.</summary>
    [MethodImpl(Hot.Path)]
    private SplitLine Kernel(ReadOnlySpan<Complex> factors)
    {
        SplitLine line = ClearedScratch();
        for (int mode = 0; mode < _points; mode++)
            line[mode] = factors[mode] * _antichirp[mode];
        Prefetcher idle = default;
        _long.Convolve(new Tile(line.Start, 1, 0, &idle), _chirpKernel);
        for (int j = 0; j < _points; j++)
            line[j] = line[j] * _antichirp[j] / _points;
        return line;
    }

    [MethodImpl(Hot.Path)]
    private void FillFromKernel(in ModeTable table, SplitLine kernel)
    {
        Prefetcher idle = default;
        _long.Spectrum(new Tile(kernel.Start, 1, 0, &idle));
        _long.FillFromSpectrum(table, kernel);
    }

    /// <summary>The circulant matrix of a kernel: for each vector of the result, a vector of each column.</summary>
    [MethodImpl(Hot.Path)]
    private void FillMatrix(in ModeTable table, SplitLine kernel)
    {
        _kernels.Clear(table.Factors, MatrixColumns * _vectors);
        var matrix = new SplitLine(table.Factors, MatrixColumns * _vectors * _lanes, _lanes, _lanes);
        for (int row = 0; row < _points; row++)
        {
            (int vector, int lane) = Math.DivRem(row, _lanes);
            for (int column = 0; column < _points; column++)
                matrix[(vector * MatrixColumns + column) * _lanes + lane] = kernel[(row - column + _points) % _points];
        }
    }

    /// <summary>A new table for convolving with kernel(|j − k|).</summary>
    private ModeTable EvenKernel(SplitLine kernel)
    {
        SplitLine line = ClearedScratch();
        line[0] = kernel[0];
        for (int distance = 1; distance < _points; distance++)
        {
            line[distance] = kernel[distance];
            line[LongPoints - distance] = kernel[distance];
        }
        ModeTable table = _long.NewTable();
        FillFromKernel(table, line);
        return table;
    }

    private void FillChirps()
    {
        for (int j = 0; j < _points; j++)
        {
            Complex chirp = Roots.Of((long)j * j, 2L * _points);
            _chirp[j] = chirp;
            _antichirp[j] = Complex.Conjugate(chirp);
        }
    }

    private SplitLine NewLine() => new(_workspace.Arena.Doubles((long)_vectors * _kernels.Pitch), _points, _lanes, _kernels.Width);

    private SplitLine ClearedScratch()
    {
        _kernels.Clear(_scratch.Start, _longVectors);
        return new SplitLine(_scratch.Start, LongPoints, _lanes, _kernels.Width);
    }
}
