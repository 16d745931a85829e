using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// An axis of any length n, primes included. A kinetic flow is a circular convolution, which one zero-padded convolution
/// of any length from 2n − 1 computes exactly, or from 2n − 2 if the kernel is even: half the work of two Bluestein
/// transforms. Those are used for the spectrum, and for flows that amplify some modes. On a short row the plain sum is
/// faster still.
/// </summary>
internal sealed unsafe partial class PaddedAxis : AxisTransform, ITableTail
{
    private const int BatchVectors = 128;

    // Longer lines would pay for their padded tables in cache misses.
    private const int LongestResidentLine = 8192;

    private readonly Workspace _workspace;
    private readonly Kernels _kernels;
    private readonly SmoothAxis _long;
    private readonly Routine _product, _reflectedProduct;
    private readonly Block _scratch;
    private readonly int _points, _lanes, _vectors, _longVectors, _batch;

    // The chirp w = exp(−iπ j²/n), its conjugate, and ones in the lanes of the last vector that hold points.
    private readonly double* _lastMask;
    private readonly SplitLine _chirp, _antichirp;
    private readonly ModeTable _chirpKernel, _antichirpKernel;

    // Between stages a single line may stay in the scratch, opened, as if it were the long axis.
    private readonly bool _mayReside;
    private readonly ModeTable _identity;
    private bool _resident;

    public PaddedAxis(int points, AxisKind kind, Placement placement, Workspace workspace, bool alone)
        : base(points, placement)
    {
        (_workspace, _kernels, _points) = (workspace, workspace.Kernels, points);
        RadixPlan plan = LongPlan(points, kind, _kernels);
        _long = new SmoothAxis(plan, placement with { Step = _kernels.Pitch, Stride = (nint)plan.Vectors * _kernels.Pitch }, workspace);
        (_lanes, _longVectors) = (plan.Lanes, plan.Vectors);
        _vectors = (points + _lanes - 1) / _lanes;
        _mayReside = alone && points <= LongestResidentLine && _kernels.Width > 1 && !IsShort;
        _batch = placement.Shared ? 1 : Math.Max(1, BatchVectors / (_longVectors * plan.LinesPerGroup)) * plan.LinesPerGroup;
        long doubles = (long)_batch * _longVectors * _kernels.Pitch;
        _scratch = placement.Shared ? new Block(workspace.Arena.Doubles(doubles), 0) : workspace.Scratch(doubles);
        var pointwise = new Pass(1, _vectors, 1, plan, placement, workspace);
        Routine Product(bool reflected) => new(workspace.Arena, pointwise.Over(1, Codelet.InversePotential, reflected));
        (_product, _reflectedProduct) = (Product(false), Product(true));

        _chirp = NewLine();
        _antichirp = NewLine();
        FillChirps();
        _lastMask = workspace.Arena.Doubles(_kernels.Pitch);
        new Span<double>(_lastMask, _lanes == 1 ? _kernels.Width : points - (_vectors - 1) * _lanes).Fill(1);
        _chirpKernel = EvenKernel(_chirp);
        _antichirpKernel = EvenKernel(_antichirp);
        _identity = _mayReside ? _long.Tabulate(_ => 1) : default;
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

    public override void Open(in Tile tile) { }

    public override void Close(in Tile tile) { }

    [MethodImpl(Hot.Path)]
    public override void Stage(in Tile tile, in ModeTable table, nint potential, bool reflected)
    {
        if (!_mayReside || reflected || table.Form != TableForm.Spectrum)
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
            // Only a spectrum applies to the line where it is.
            bool applies = table.Form == TableForm.Spectrum;
            var padded = new Tile(_scratch.Start, 1);
            _long.Inner(padded, applies ? table : _identity);
            _long.Close(padded);
            Crop(padded.Start, tile.Start, Placement.Step, null);
            _resident = false;
            if (applies)
                return;
        }
        if (table.Form == TableForm.Matrix)
        {
            _kernels.MultiplyRows(tile.Start, tile.Lines, Placement.Stride, _points, table.Factors, _scratch.At(tile.Worker));
        }
        else if (table.Form == TableForm.Chirped)
        {
            // The chirp that ends the forward transform cancels the one that begins the inverse.
            Filter(tile, Placement.Step, _chirp.Start, _antichirpKernel, table.Factors);
            Filter(tile, Placement.Step, null, _chirpKernel, _antichirp.Start);
        }
        else
        {
            Filter(tile, Placement.Step, null, table, null);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Spectrum(in Tile tile) => Filter(tile, Placement.Step, _chirp.Start, _antichirpKernel, _chirp.Start);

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
}
