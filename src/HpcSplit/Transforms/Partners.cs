using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// Mixes each mode k of a periodic spectrum with its partner n − k. The vectors are taken in pairs, of which the second
/// holds the partners of the first; in a row, in reverse order. Where no vector does, they are first copied to a spare one.
/// </summary>
/// <remarks>A slot is one lane of one vector of a pair. It has two weights: for its own mode, and for the partner.</remarks>
internal sealed unsafe class Partners
{
    private readonly Kernels _kernels;
    private readonly nint _stride;
    private readonly int _lanes, _pairCount;
    private readonly VectorPair* _pairs;
    private readonly int[] _modes;

    // In numbers from the start of the line to a real part.
    private readonly (nint From, nint To)[] _copies;

    public Partners(InPlaceAxis periodic, Workspace workspace)
    {
        _kernels = workspace.Kernels;
        _stride = periodic.Placement.Stride;
        _lanes = periodic.Lanes;
        int[] partners = PartnerIndices(periodic);
        List<(int First, int Second)> pairs = [];
        List<(nint From, nint To)> copies = [];
        for (int vector = 0; vector < periodic.Vectors; vector++)
        {
            if (MirrorOf(vector, partners) is int mirror)
            {
                if (mirror >= vector)
                    pairs.Add((vector, mirror));
                continue;
            }
            int spare = periodic.Vectors + SpareVectors++;
            pairs.Add((vector, spare));
            for (int lane = 0; lane < _lanes && vector * _lanes + lane < partners.Length; lane++)
                copies.Add((Offset(partners[vector * _lanes + lane]), Offset((spare + 1) * _lanes - 1 - lane)));
        }

        _copies = [.. copies];
        _pairCount = pairs.Count;
        _pairs = workspace.Arena.Take<VectorPair>(_pairCount);
        _modes = new int[2 * _pairCount * _lanes];
        int ModeAt(int index) => index < periodic.Points ? periodic.Mode(index) : -1;
        for (int pair = 0; pair < _pairCount; pair++)
        {
            (int first, int second) = pairs[pair];
            _pairs[pair] = new VectorPair((nint)first * _kernels.Pitch, (nint)second * _kernels.Pitch);
            for (int lane = 0; lane < _lanes; lane++)
            {
                _modes[2 * pair * _lanes + lane] = ModeAt(first * _lanes + lane);
                _modes[(2 * pair + 1) * _lanes + lane] = ModeAt(second * _lanes + lane);
            }
        }
    }

    /// <summary>Vectors after the end of a line that mixing overwrites. A strided axis needs none.</summary>
    public int SpareVectors { get; }

    public int Slots => _modes.Length;

    public long WeightDoubles => 4L * Slots;

    /// <summary>The mode in a slot, or −1 if it has none. Its weights must then be 0.</summary>
    [MethodImpl(Hot.Inline)]
    public int ModeIn(int slot) => _modes[slot];

    public SplitLine Weights(double* table) => new(table, 2 * Slots, _lanes, _lanes);

    /// <summary>Where the weights of a slot lie among <see cref="Weights"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public (int Own, int Other) WeightsOf(int slot)
    {
        int own = 2 * slot - (slot & (_lanes - 1));
        return (own, own + _lanes);
    }

    [MethodImpl(Hot.Path)]
    public void Mix(in Tile tile, double* weights)
    {
        if (_lanes == 1)
        {
            _kernels.MixVectors(tile.Start, tile.Lines, _stride, _pairs, _pairCount, (Complex*)weights);
            return;
        }
        for (nint line = 0; line < tile.Lines; line++)
        {
            double* x = tile.Start + line * _stride;
            if (_kernels.IsSingle)
                CopyToSpares((float*)x);
            else
                CopyToSpares(x);
            _kernels.MixReversed(x, _pairs, _pairCount, weights);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void CopyToSpares<T>(T* x) where T : unmanaged
    {
        foreach ((nint from, nint to) in _copies)
        {
            x[to] = x[from];
            x[to + _lanes] = x[from + _lanes];
        }
    }

    /// <summary>For each index of the spectrum, the index of its partner.</summary>
    private static int[] PartnerIndices(InPlaceAxis periodic)
    {
        int points = periodic.Points;
        int[] indices = new int[points];
        for (int index = 0; index < points; index++)
            indices[periodic.Mode(index)] = index;
        int[] partners = new int[points];
        for (int mode = 0; mode < points; mode++)
            partners[indices[mode]] = indices[(points - mode) % points];
        return partners;
    }

    /// <summary>The vector that holds the partners of this one in reverse order, if there is one.</summary>
    private int? MirrorOf(int vector, int[] partners)
    {
        int first = vector * _lanes;
        int mirror = partners[first] / _lanes;
        for (int lane = 0; lane < _lanes; lane++)
        {
            if (first + lane >= partners.Length || partners[first + lane] != (mirror + 1) * _lanes - 1 - lane)
                return null;
        }
        return mirror;
    }

    private nint Offset(int index) => (nint)(index / _lanes) * 2 * _kernels.Width + index % _lanes;
}
