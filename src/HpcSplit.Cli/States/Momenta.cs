using System.Runtime.CompilerServices;
using HpcSplit.Runs;
using MathNet.Numerics.IntegralTransforms;

namespace HpcSplit.Cli;

/// <summary>A state in momentum space: φ(p) = ∫ ψ exp(−ip·x/ħ) dV / √(2πħ)ⁿ up to a phase, on a grid of ascending momenta.</summary>
internal sealed class Momenta
{
    /// <summary>The values in memory at once. A larger state is transformed in pieces, each of every so many rows of modes.</summary>
    public const int MostValues = 1 << 24;

    private const int MostPieces = 256, PaddedLine = 1 << 14, PaddedVolume = 1 << 17, MostPadding = 16, MostGrowth = 8;

    private readonly StateStream _state;
    private readonly int[] _modes;
    private readonly int _rowLength, _pieces;
    private readonly double _factor;

    private Momenta(StateStream state, int[] modes, double hbar, int mostValues)
    {
        _state = state;
        _modes = modes;
        _rowLength = modes.Skip(1).Aggregate(1, (product, count) => checked(product * count));
        _factor = state.Grid.CellVolume / Math.Pow(Math.Tau * hbar, state.Grid.Rank / 2.0);
        int[] divisors = [.. Enumerable.Range(1, modes.Length == 1 ? 1 : MostPieces).Where(pieces => modes[0] % pieces == 0)];
        _pieces = divisors.FirstOrDefault(pieces => (long)state.Levels * _rowLength * modes[0] / pieces <= mostValues, divisors[^1]);
    }

    /// <summary>Whether the transform is quick enough for a picture that nobody asked for. Powers of two are far quicker.</summary>
    public static bool IsQuick(Grid grid, int levels) =>
        levels * grid.Points <= (grid.Axes.All(axis => BitOperations.IsPow2(axis.Points)) ? 1 << 25 : 1 << 21);

    /// <param name="state">ψ in position space.</param>
    /// <param name="isRing">For each axis, whether the state goes round it, so that its momenta are discrete.</param>
    /// <param name="hbar">ħ.</param>
    /// <param name="mostValues">See <see cref="MostValues"/>.</param>
    public static StateStream Of(StateStream state, bool[] isRing, double hbar, int mostValues = MostValues)
    {
        int[] modes = Padded(state.Grid, isRing);
        var grid = new Grid([.. state.Grid.Axes.Select((axis, index) =>
        {
            double spacing = Math.Tau * hbar / (modes[index] * axis.Spacing);
            return new Axis(modes[index], -(modes[index] / 2) * spacing, (modes[index] + 1) / 2 * spacing);
        })]);
        var momenta = new Momenta(state, modes, hbar, mostValues);
        Complex[][]? only = momenta._pieces == 1 ? momenta.Piece(0) : null;
        return state with { Grid = grid, Blocks = momenta.Blocks(only) };
    }

    /// <summary>Zeros around a confined state bring its momenta closer together, and a power of two is the quickest.</summary>
    private static int[] Padded(Grid grid, bool[] isRing)
    {
        for (int padding = MostPadding; ; padding /= 2)
        {
            long[] modes = [.. grid.Axes.Select((axis, index) =>
                isRing[index] ? axis.Points : padding * (long)BitOperations.RoundUpToPowerOf2((uint)axis.Points))];
            double values = modes.Aggregate(1.0, (product, count) => product * count);
            if (padding == 1 && values > MostGrowth * grid.Points)
                return [.. grid.Axes.Select(axis => axis.Points)];
            if (padding == 1 || values <= (grid.Rank == 1 ? PaddedLine : PaddedVolume))
                return Array.ConvertAll(modes, count => (int)count);
        }
    }

    /// <summary>Transforms every line of so many values that lie a stride apart, and rotates it to bring the zero mode forward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform(Complex[] values, int length, int stride, int rotation, CancellationToken cancellation)
    {
        var line = new Complex[length];
        for (int index = 0; index < values.Length / length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            int start = index / stride * stride * length + index % stride;
            bool isEmpty = true;
            for (int k = 0; k < length; k++)
            {
                line[k] = values[start + k * stride];
                isEmpty &= line[k] == Complex.Zero;
            }
            if (length > 1 && !isEmpty)
                Fourier.Forward(line, FourierOptions.NoScaling);
            for (int k = 0; k < length; k++)
                values[start + (k + rotation < length ? k + rotation : k + rotation - length) * stride] = line[k];
        }
    }

    private IEnumerable<StateBlock> Blocks(Complex[][]? only)
    {
        for (int piece = 0; piece < _pieces; piece++)
        {
            foreach ((int level, Complex[] values) in (only ?? Piece(piece)).Index())
            {
                if (only is not null)
                    yield return new StateBlock(level, 0, _modes[0], values);
                for (int row = 0; only is null && row < _modes[0] / _pieces; row++)
                {
                    int place = (piece + row * _pieces + _modes[0] / 2) % _modes[0];
                    yield return new StateBlock(level, place, 1, values[(row * _rowLength)..((row + 1) * _rowLength)]);
                }
            }
        }
    }

    /// <summary>
    /// For each level, the modes piece, piece + pieces, … of the first axis. They are the transform of the state folded onto a
    /// shorter axis, once it has been moved by that many modes.
    /// </summary>
    private Complex[][] Piece(int piece)
    {
        int rows = _modes[0] / _pieces;
        Complex[][] levels = [.. Enumerable.Range(0, _state.Levels).Select(_ => new Complex[checked(rows * _rowLength)])];
        _state.Read((level, start, line) =>
        {
            int offset = start[0] % rows;
            for (int axis = 1; axis < start.Length; axis++)
                offset = offset * _modes[axis] + start[axis];
            Complex factor = Complex.FromPolarCoordinates(_factor, -Math.Tau * piece * start[0] / _modes[0]);
            for (int k = 0; k < line.Length; k++)
                levels[level][offset + k] += factor * line[k];
        });
        foreach (Complex[] values in levels)
        {
            for (int axis = _modes.Length - 1, stride = 1; axis > 0; stride *= _modes[axis--])
                Transform(values, _modes[axis], stride, _modes[axis] / 2, _state.Cancellation);
            Transform(values, rows, _rowLength, _pieces == 1 ? rows / 2 : 0, _state.Cancellation);
        }
        return levels;
    }
}
