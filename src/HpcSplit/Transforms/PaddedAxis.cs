using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// A periodic axis of any length n, primes included. A kinetic flow is a circular convolution, which one zero-padded
/// convolution of any length from 2n − 1 computes exactly, or from 2n − 2 if the kernel is even: half the work of two
/// Bluestein transforms. Those are used for the spectrum, and for flows that amplify some modes. On a short row the plain
/// sum is faster still.
/// </summary>
internal sealed unsafe partial class PaddedAxis : InPlaceAxis, ITableTail
{
    private const int BatchVectors = 128;

    // Longer lines would pay for their padded tables in cache misses.
    private const int LongestResidentLine = 8192;

    private readonly SmoothAxis _long;
    private readonly KickProduct _kick;
    private readonly Block _scratch;
    private readonly int _linesPerBatch;

    // The chirp exp(−iπ j²/n), its conjugate, and the tables for convolving with each.
    private readonly SplitLine _chirp, _antichirp;
    private readonly ModeTable _chirpKernel, _antichirpKernel;

    // Ones in the lanes of the last vector that hold points.
    private readonly double* _lastMask;

    // Between stages a line that is alone may stay in the scratch, opened, as if it were the long axis.
    private readonly bool _mayReside;
    private readonly ModeTable _identity;
    private bool _resident;

    /// <param name="points">The length of the axis.</param>
    /// <param name="kind">How its points lie in the vectors.</param>
    /// <param name="placement">Where its lines lie.</param>
    /// <param name="workspace">Kernels and memory.</param>
    /// <param name="alone">Whether there is only one line, whose kicks have a tail.</param>
    public PaddedAxis(int points, AxisKind kind, Placement placement, Workspace workspace, bool alone)
        : base(points, kind == AxisKind.Strided ? 1 : workspace.Kernels.Width, placement, workspace)
    {
        RadixPlan plan = LongPlan(points, kind, Kernels);
        nint longDoubles = (nint)plan.Vectors * Kernels.Pitch;
        _long = new SmoothAxis(plan, placement with { Step = Kernels.Pitch, Stride = longDoubles }, workspace);
        _kick = new KickProduct(Kernels, placement, Vectors);
        int groupsPerBatch = Math.Max(1, BatchVectors / (plan.Vectors * plan.LinesPerGroup));
        _linesPerBatch = placement.Shared ? 1 : groupsPerBatch * plan.LinesPerGroup;
        _scratch = workspace.Scratch(_linesPerBatch * longDoubles, placement.Shared);

        if (Kernels.IsSingle)
        {
            _shortInDouble = new DoubleTransform(points, workspace);
            _longInDouble = new DoubleTransform(plan.Points, workspace);
        }
        _chirp = NewLine();
        _antichirp = NewLine();
        FillChirps();
        _chirpKernel = EvenKernel(_chirp);
        _antichirpKernel = EvenKernel(_antichirp);
        _lastMask = workspace.Arena.Doubles(Kernels.Pitch);
        int lastLanes = Lanes == 1 ? Kernels.Width : points - (Vectors - 1) * Lanes;
        var mask = new Numbers(_lastMask, Kernels.IsSingle);
        for (int lane = 0; lane < lastLanes; lane++)
            mask[lane] = 1;

        _mayReside = alone && points <= LongestResidentLine && Lanes > 1 && !IsShort;
        if (_mayReside)
            _identity = _long.Tabulate(_ => 1);
    }

    public override int LinesPerGroup => _long.LinesPerGroup;

    /// <summary>
    /// The product with a table that goes on with zeros also clears the padding, so a stage is just one of the long axis.
    /// </summary>
    public nint TableDoubles => _mayReside ? _long.Placement.Stride : 0;

    /// <summary>The plan of the convolution that stands in for an axis.</summary>
    public static RadixPlan LongPlan(int points, AxisKind kind, Kernels kernels) => RadixPlan.AtLeast(2 * points - 2, kind, kernels);

    public void Complete(double* table)
    {
        if (!_mayReside)
            return;
        var line = LineAt(table, Vectors * Lanes);
        for (int j = Points; j < line.Length; j++)
            line[j] = 0;
    }

    public override string ToString() => $"padded to {_long}";

    public override int Mode(int index) => index;

    public override void Open(in Tile tile) { }

    public override void Close(in Tile tile) { }

    [MethodImpl(Hot.Path)]
    public override void Turn(in Tile tile, nint kickGap, bool reflected) => _kick.Run(tile, kickGap, reflected);

    [MethodImpl(Hot.Path)]
    public override void Forward(in Tile tile) => Filter(tile, _chirp.Start, _antichirpKernel, _chirp.Start);

    [MethodImpl(Hot.Path)]
    public override void Backward(in Tile tile) => Filter(tile, _antichirp.Start, _chirpKernel, _antichirp.Start);

    [MethodImpl(Hot.Path)]
    public override void Stage(in Tile tile, in ModeTable table, nint kickGap, bool reflected)
    {
        if (!_mayReside || reflected || table.Form != TableForm.Spectrum)
        {
            Inner(tile, table);
            _kick.Run(tile, kickGap, reflected);
            return;
        }
        var padded = new Tile(_scratch.Start, 1);
        if (!_resident)
        {
            Pad(tile.Start, padded.Start, null);
            _long.Open(padded);
            _resident = true;
        }
        _long.Stage(padded, table, (nint)(tile.Start + kickGap - padded.Start), false);
    }

    [MethodImpl(Hot.Path)]
    public override void Inner(in Tile tile, in ModeTable table)
    {
        if (_resident && table.Form == TableForm.Spectrum)
        {
            MoveOut(tile, table);
            return;
        }
        if (_resident)
            MoveOut(tile, _identity);

        if (table.Form == TableForm.Matrix)
        {
            Kernels.MultiplyRows(tile.Start, tile.Lines, Placement.Stride, Points, table.Factors, _scratch.At(tile.Worker));
        }
        else if (table.Form == TableForm.Modes)
        {
            // The chirp that ends the forward transform cancels the one that begins the inverse.
            Filter(tile, _chirp.Start, _antichirpKernel, table.Factors);
            Filter(tile, null, _chirpKernel, _antichirp.Start);
        }
        else
        {
            Filter(tile, null, table, null);
        }
    }

    /// <summary>Finishes the convolution of the resident line, and puts it back.</summary>
    [MethodImpl(Hot.Path)]
    private void MoveOut(in Tile tile, in ModeTable kernel)
    {
        var padded = new Tile(_scratch.Start, 1);
        _long.Inner(padded, kernel);
        _long.Close(padded);
        Crop(padded.Start, tile.Start, null);
        _resident = false;
    }

    /// <summary>Multiplies by the factors before, convolves with the kernel, and multiplies by the factors after.</summary>
    [MethodImpl(Hot.Path)]
    private void Filter(in Tile tile, double* before, in ModeTable kernel, double* after)
    {
        nint longStride = _long.Placement.Stride;
        double* scratch = _scratch.At(tile.Worker);
        for (nint first = 0; first < tile.Lines; first += _linesPerBatch)
        {
            nint lines = Math.Min(_linesPerBatch, tile.Lines - first);
            double* x = tile.Start + first * Placement.Stride;
            for (nint line = 0; line < lines; line++)
                Pad(x + line * Placement.Stride, scratch + line * longStride, before);
            _long.Convolve(new Tile(scratch, lines, tile.Worker, tile.Ahead), kernel);
            for (nint line = 0; line < lines; line++)
                Crop(scratch + line * longStride, x + line * Placement.Stride, after);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Pad(double* line, double* padded, double* factors)
    {
        Kernels.Transfer(line, Placement.Step, padded, Kernels.Pitch, Vectors, factors);
        Kernels.Clear(padded + (nint)Vectors * Kernels.Pitch, _long.Vectors - Vectors);
    }

    [MethodImpl(Hot.Inline)]
    private void Crop(double* padded, double* line, double* factors)
    {
        nint pitch = Kernels.Pitch;
        nint last = Vectors - 1;
        double* lastFactors = factors == null ? _lastMask : factors + last * pitch;
        Kernels.Transfer(padded, pitch, line, Placement.Step, last, factors);
        Kernels.Transfer(padded + last * pitch, pitch, line + last * Placement.Step, 0, 1, lastFactors);
    }
}
