using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// An axis of any length n, primes included. A kinetic flow is a circular convolution with an even kernel, which one
/// zero-padded convolution of any length from 2n − 2 computes exactly: half the work of two Bluestein transforms.
/// Those are used for the spectrum, and for flows that amplify some modes. On a short row the plain sum is faster still.
/// </summary>
internal sealed unsafe class PaddedAxis : AxisTransform, ITableTail
{
    // The kernel's rounding error is ε times the largest factor in every mode, where a true transform confines it to the amplified ones.
    private const double LargestDirectGain = 4;
    private const int BatchVectors = 128;

    // Vectors in the largest matrix that is faster than a padded convolution: 30 points with AVX-512.
    private const int LargestMatrix = 120;

    // Longer lines would pay for their padded tables in cache misses.
    private const int LongestResidentLine = 8192;

    private readonly Workspace _workspace;
    private readonly Kernels _kernels;
    private readonly SmoothAxis _long;
    private readonly Routine _product, _reflectedProduct;
    private readonly Block _scratch;
    private readonly int _points, _lanes, _vectors, _longVectors, _batch;

    // The chirp w = exp(−iπ j²/n), its conjugate, and ones in the lanes of the last vector that hold points.
    private readonly double* _chirp, _antichirp, _lastMask;
    private readonly ModeTable _chirpKernel, _antichirpKernel;

    // Between stages a single line may stay in the scratch, opened, as if it were the long axis.
    private bool _mayReside, _resident;

    public PaddedAxis(int points, AxisKind kind, Placement placement, Workspace workspace) : base(placement)
    {
        (_workspace, _kernels, _points) = (workspace, workspace.Kernels, points);
        RadixPlan plan = LongPlan(points, kind, _kernels);
        _mayReside = placement.Shared && points <= LongestResidentLine && _kernels.Width > 1;
        _long = new SmoothAxis(plan, placement with { Step = _kernels.Pitch, Stride = (nint)plan.Vectors * _kernels.Pitch }, workspace);
        (_lanes, _longVectors) = (plan.Lanes, plan.Vectors);
        _vectors = (points + _lanes - 1) / _lanes;
        _batch = placement.Shared ? 1 : Math.Max(1, BatchVectors / (_longVectors * plan.LinesPerGroup)) * plan.LinesPerGroup;
        long doubles = (long)_batch * _longVectors * _kernels.Pitch;
        _scratch = placement.Shared ? new Block(workspace.Arena.Doubles(doubles), 0) : workspace.Scratch(doubles);
        var pointwise = new Pass(1, _vectors, 1, plan, placement, workspace);
        Routine Product(bool reflected) => new(workspace.Arena, pointwise.Over(1, Codelet.InversePotential, reflected));
        (_product, _reflectedProduct) = (Product(false), Product(true));

        _chirp = Spread(Chirp);
        _antichirp = Spread(j => Complex.Conjugate(Chirp(j)));
        _lastMask = workspace.Arena.Doubles(_kernels.Pitch);
        new Span<double>(_lastMask, _lanes == 1 ? _kernels.Width : points - (_vectors - 1) * _lanes).Fill(1);
        (_chirpKernel, _antichirpKernel) = (Kernel(Chirp), Kernel(j => Complex.Conjugate(Chirp(j))));
    }

    public override int LinesPerGroup => _long.LinesPerGroup;

    /// <summary>The product with a table that goes on with zeros also clears the padding, so a stage is just one of the long axis.</summary>
    public nint TableDoubles => _mayReside ? _long.Placement.Stride : 0;

    /// <summary>The plan of the convolution that stands in for an axis.</summary>
    public static RadixPlan LongPlan(int points, AxisKind kind, Kernels kernels) => RadixPlan.AtLeast(2 * points - 2, kind, kernels);

    public void Complete(double* table)
    {
        for (int j = _points; _mayReside && j < _vectors * _lanes; j++)
            Put(table + j / _lanes * _kernels.Pitch, j % _lanes, _lanes, 0);
    }

    public override string ToString() => $"padded to {_long}";

    public override int Mode(int index) => index;

    public override ModeTable Tabulate(Func<int, Complex> factor)
    {
        var values = new Complex[_points];
        double gain = 0;
        for (int mode = 0; mode < _points; mode++)
            gain = Math.Max(gain, (values[mode] = factor(mode)).Magnitude);
        bool small = _lanes > 1 && (long)_points * _vectors <= LargestMatrix;
        _mayReside &= gain <= LargestDirectGain && !small;
        if (!(gain <= LargestDirectGain))
            return new ModeTable(Spread(mode => values[mode] / _points), TableForm.Chirped);

        // The factors are even, so their forward transform is their inverse one.
        Transform(this, values);
        Complex Sample(int j) => values[j] / _points;
        return small ? Matrix(Sample) : Kernel(Sample);
    }

    public override void Open(in Tile tile) { }

    public override void Close(in Tile tile) { }

    [MethodImpl(Hot.Path)]
    public override void Stage(in Tile tile, in ModeTable table, nint potential, bool reflected)
    {
        if (!_mayReside || reflected)
        {
            Inner(tile, table);
            (reflected ? _reflectedProduct : _product).Run(tile.Start, tile.Lines, 0, potential, tile.Ahead);
            return;
        }
        var padded = new Tile(_scratch.Start, 1);
        if (!_resident)
        {
            Pad(tile.Start, Placement.Step, padded.Start, null);
            _long.Open(padded);
            _resident = true;
        }
        _long.Stage(padded, table, (nint)(tile.Start + potential - padded.Start), false);
    }

    [MethodImpl(Hot.Path)]
    public override void Inner(in Tile tile, in ModeTable table)
    {
        if (_resident)
        {
            var padded = new Tile(_scratch.Start, 1);
            _long.Inner(padded, table);
            _long.Close(padded);
            Crop(padded.Start, tile.Start, Placement.Step, null);
            _resident = false;
        }
        else if (table.Form == TableForm.Matrix)
        {
            _kernels.MultiplyRows(tile.Start, tile.Lines, Placement.Stride, _points, table.Factors, _scratch.At(tile.Worker));
        }
        else if (table.Form == TableForm.Chirped)
        {
            // The chirp that ends the forward transform cancels the one that begins the inverse.
            Filter(tile, Placement.Step, _chirp, _antichirpKernel, table.Factors);
            Filter(tile, Placement.Step, null, _chirpKernel, _antichirp);
        }
        else
        {
            Filter(tile, Placement.Step, null, table, null);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Spectrum(in Tile tile) => Filter(tile, Placement.Step, _chirp, _antichirpKernel, _chirp);

    /// <summary>Multiplies by the factors before, convolves with the kernel, and multiplies by the factors after.</summary>
    [MethodImpl(Hot.Path)]
    private void Filter(in Tile tile, nint step, double* before, in ModeTable kernel, double* after)
    {
        nint stride = _long.Placement.Stride;
        double* scratch = _scratch.At(tile.Worker);
        for (nint first = 0; first < tile.Lines; first += _batch)
        {
            nint count = Math.Min(_batch, tile.Lines - first);
            double* x = tile.Start + first * Placement.Stride;
            for (nint line = 0; line < count; line++)
                Pad(x + line * Placement.Stride, step, scratch + line * stride, before);
            _long.Convolve(new Tile(scratch, count, tile.Worker, tile.Ahead), kernel);
            for (nint line = 0; line < count; line++)
                Crop(scratch + line * stride, x + line * Placement.Stride, step, after);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Pad(double* x, nint step, double* padded, double* factors)
    {
        _kernels.Transfer(x, step, padded, _kernels.Pitch, _vectors, factors);
        _kernels.Clear(padded + (nint)_vectors * _kernels.Pitch, _longVectors - _vectors);
    }

    [MethodImpl(Hot.Inline)]
    private void Crop(double* padded, double* x, nint step, double* factors)
    {
        nint pitch = _kernels.Pitch, last = _vectors - 1;
        _kernels.Transfer(padded, pitch, x, step, last, factors);
        _kernels.Transfer(padded + last * pitch, pitch, x + last * step, 0, 1, factors == null ? _lastMask : factors + last * pitch);
    }

    private Complex Chirp(int j) => Roots.Of((long)j * j, 2L * _points);

    /// <summary>The table for convolving with kernel(|j − k|).</summary>
    private ModeTable Kernel(Func<int, Complex> kernel)
    {
        var values = new Complex[_longVectors * _lanes];
        for (int j = 0; j < _points; j++)
            values[j] = values[(values.Length - j) % values.Length] = kernel(j);
        Transform(_long, values);
        return _long.Tabulate(mode => values[mode]);
    }

    /// <summary>The circulant matrix of a kernel: for each vector of the result, a vector of each column.</summary>
    private ModeTable Matrix(Func<int, Complex> kernel)
    {
        int columns = _points + _points % 2;
        double* table = _workspace.Arena.Doubles(columns * _vectors * _kernels.Pitch);
        for (int row = 0; row < _points; row++)
        {
            for (int column = 0; column < _points; column++)
                Put(table + (row / _lanes * columns + column) * _kernels.Pitch, row % _lanes, _lanes, kernel(Math.Abs(row - column)));
        }
        return new ModeTable(table, TableForm.Matrix);
    }

    /// <summary>A whole vector of factors for each vector of a line.</summary>
    private double* Spread(Func<int, Complex> factor)
    {
        int width = _kernels.Width;
        double* table = _workspace.Arena.Doubles(2L * width * _vectors);
        for (int j = 0; j < _points; j++)
        {
            Complex z = factor(j);
            for (int lane = j % _lanes; lane < width; lane += _lanes)
                Put(table + 2L * width * (j / _lanes), lane, width, z);
        }
        return table;
    }

    /// <summary>Replaces the values by their transform, in natural order.</summary>
    private void Transform(AxisTransform axis, Complex[] values)
    {
        int width = _kernels.Width;
        var line = (double*)NativeMemory.AllocZeroed((nuint)(values.Length / _lanes + 1), (nuint)(2 * width * sizeof(double)));
        Prefetcher idle = default;
        try
        {
            for (int j = 0; j < values.Length; j++)
                Put(line + 2L * width * (j / _lanes), j % _lanes, width, values[j]);
            var tile = new Tile(line, 1, 0, &idle);
            if (axis == this)
                Filter(tile, 2 * width, _chirp, _antichirpKernel, _chirp);
            else
                axis.Spectrum(tile);
            for (int j = 0; j < values.Length; j++)
            {
                double* at = line + 2L * width * (j / _lanes) + j % _lanes;
                values[axis.Mode(j)] = new Complex(at[0], at[width]);
            }
        }
        finally
        {
            NativeMemory.Free(line);
        }
    }
}
