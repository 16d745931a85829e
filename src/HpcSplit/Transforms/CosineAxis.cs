using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// The cosine or sine series of n points from a periodic transform of the same length, by Makhoul's method. The line
/// comes with its even points in order and then its odd ones backwards. If its transform is V, and w = exp(−iπ/2n), cosine
/// k is (wᵏ V[k] + w⁻ᵏ V[n − k])/√2. So a convolution only has to mix each mode k with its partner n − k.
/// With the odd points negated, the same cosine is the sine of wavenumber n − k.
/// </summary>
internal sealed unsafe class CosineAxis : InPlaceAxis
{
    private const double RootHalf = 0.70710678118654752;

    private readonly InPlaceAxis _periodic;
    private readonly Partners _partners;
    private readonly SplitLine _toCosines, _fromCosines;

    // w⁻²ᵏ for each k.
    private readonly Complex[] _twiddles;

    /// <param name="periodic">The transform of the same length, on consecutive vectors.</param>
    /// <param name="boundary">Walls, or Neumann boundaries.</param>
    /// <param name="workspace">Kernels and memory.</param>
    public CosineAxis(InPlaceAxis periodic, Boundary boundary, Workspace workspace)
        : base(periodic.Points, periodic.Lanes, periodic.Placement, workspace)
    {
        Debug.Assert(boundary != Boundary.Periodic && Placement.Step == Kernels.Pitch);
        _periodic = periodic;
        NegatesOddPoints = boundary == Boundary.Wall;
        _partners = new Partners(periodic, workspace);
        _twiddles = new Complex[Points];
        _toCosines = _partners.Weights(NewTable().Factors);
        _fromCosines = _partners.Weights(NewTable().Factors);
        for (int slot = 0; slot < _partners.Slots; slot++)
        {
            if (_partners.ModeIn(slot) is int k and >= 0)
                FillTransforms(slot, k);
        }
    }

    public bool NegatesOddPoints { get; }

    /// <summary>Vectors after the end of a line that the axis may overwrite.</summary>
    public int SpareVectors => _partners.SpareVectors;

    /// <summary>Where a point of the axis lies in the line that is given to this transform.</summary>
    public static int Place(int point, int points) => point % 2 == 0 ? point / 2 : points - 1 - point / 2;

    public override string ToString() => $"{(NegatesOddPoints ? "sine" : "cosine")} {_periodic}";

    public override int Mode(int index) => ModeOfCosine(_periodic.Mode(index));

    public override ModeTable NewTable() => new(Workspace.Arena.Doubles(_partners.WeightDoubles));

    [MethodImpl(Hot.Path)]
    public override void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode)
    {
        Debug.Assert(factorsByMode.Length == Points);
        table = new ModeTable(table.Factors, ModeTable.Amplifies(factorsByMode) ? TableForm.Modes : TableForm.Spectrum);
        SplitLine weights = _partners.Weights(table.Factors);
        for (int slot = 0; slot < _partners.Slots; slot++)
        {
            int k = _partners.ModeIn(slot);
            if (k < 0)
                continue;
            (int own, int other) = _partners.WeightsOf(slot);
            Complex factor = factorsByMode[ModeOfCosine(k)] / Points;
            if (table.Form == TableForm.Modes)
            {
                weights[own] = factor * _toCosines[own];
                weights[other] = factor * _toCosines[other];
                continue;
            }
            Complex partnerFactor = factorsByMode[ModeOfCosine(k == 0 ? 0 : Points - k)] / Points;
            weights[own] = (factor + partnerFactor) / 2;
            weights[other] = (factor - partnerFactor) / 2 * _twiddles[k];
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Open(in Tile tile) => _periodic.Open(tile);

    [MethodImpl(Hot.Path)]
    public override void Close(in Tile tile) => _periodic.Close(tile);

    [MethodImpl(Hot.Path)]
    public override void Turn(in Tile tile, nint kickGap, bool reflected) => _periodic.Turn(tile, kickGap, reflected);

    [MethodImpl(Hot.Path)]
    public override void Inner(in Tile tile, in ModeTable table)
    {
        _periodic.Forward(tile);
        _partners.Mix(tile, table.Factors);
        if (table.Form == TableForm.Modes)
            _partners.Mix(tile, _fromCosines.Start);
        _periodic.Backward(tile);
    }

    [MethodImpl(Hot.Path)]
    public override void Forward(in Tile tile)
    {
        _periodic.Forward(tile);
        _partners.Mix(tile, _toCosines.Start);
    }

    [MethodImpl(Hot.Path)]
    public override void Backward(in Tile tile)
    {
        _partners.Mix(tile, _fromCosines.Start);
        _periodic.Backward(tile);
    }

    private int ModeOfCosine(int k) => NegatesOddPoints ? Points - 1 - k : k;

    private void FillTransforms(int slot, int k)
    {
        (int own, int other) = _partners.WeightsOf(slot);
        _twiddles[k] = Complex.Conjugate(Roots.Of(k, 2L * Points));
        if (k == 0)
        {
            _toCosines[own] = 1;
            _fromCosines[own] = 1;
            return;
        }
        Complex w = Roots.Of(k, 4L * Points);
        _toCosines[own] = w * RootHalf;
        _toCosines[other] = Complex.Conjugate(w) * RootHalf;

        // The way back divides by the same rounded number, or every round trip would change the norm the same way.
        _fromCosines[own] = Complex.Conjugate(w) / (2 * RootHalf);
        _fromCosines[other] = -Complex.ImaginaryOne * _fromCosines[own];
    }
}
