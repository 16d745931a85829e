using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>
/// How a search's rows stand for states. Two real rows ride in one complex state. Under an exchange symmetry a row has
/// one entry for each pair of mirrored points, so no state of the other symmetry can arise, even by rounding.
/// </summary>
internal sealed class StateCoordinates
{
    private static readonly double RootHalf = Math.Sqrt(0.5);

    private readonly (int Point, int Mirror)[]? _pairs;
    private readonly double _sign;

    public StateCoordinates(Hamiltonian hamiltonian, Exchange exchange, bool isComplex)
    {
        IsComplex = isComplex;
        Dimension = checked((int)DimensionOf(hamiltonian, exchange));
        if (exchange == Exchange.None)
            return;
        _sign = exchange == Exchange.Bosons ? 1 : -1;
        _pairs = new (int, int)[Dimension];
        int side = (int)PointsOfOneParticle(hamiltonian.Grid), next = 0;
        for (int level = 0; level < hamiltonian.Levels; level++)
        {
            for (int first = 0; first < side; first++)
            {
                for (int second = exchange == Exchange.Bosons ? first : first + 1; second < side; second++)
                    _pairs[next++] = ((level * side + first) * side + second, (level * side + second) * side + first);
            }
        }
    }

    public bool IsComplex { get; }

    /// <summary>The entries of a row.</summary>
    public int Dimension { get; }

    public int RowsPerState => IsComplex ? 1 : 2;

    public static long DimensionOf(Hamiltonian hamiltonian, Exchange exchange)
    {
        long points = hamiltonian.Grid.Points, side = PointsOfOneParticle(hamiltonian.Grid);
        return hamiltonian.Levels * exchange switch
        {
            Exchange.Bosons => (points + side) / 2,
            Exchange.Fermions => (points - side) / 2,
            _ => points,
        };
    }

    /// <summary>The place in a state of a row's entry, or of one of its two mirror images.</summary>
    [MethodImpl(Hot.Inline)]
    public int PointOf(int entry) => _pairs is null ? entry : _pairs[entry].Point;

    /// <summary>Writes one row as a state, or two real ones as its real and imaginary parts.</summary>
    [MethodImpl(Hot.Path)]
    public void Write(MatrixView rows, Span<Complex> psi)
    {
        Debug.Assert(rows.Rows <= RowsPerState);
        if (_pairs is not null)
        {
            WritePairs(rows, psi, _pairs);
        }
        else if (IsComplex)
        {
            rows.ComplexRow(0).CopyTo(psi);
        }
        else
        {
            ReadOnlySpan<double> first = rows.Row(0), last = rows.Row(rows.Rows - 1);
            double share = rows.Rows - 1;
            for (int j = 0; j < psi.Length; j++)
                psi[j] = new Complex(first[j], share * last[j]);
        }
    }

    /// <summary>The reverse of <see cref="Write"/>. What the rows cannot hold is projected out.</summary>
    [MethodImpl(Hot.Path)]
    public void Read(ReadOnlySpan<Complex> psi, MatrixView rows)
    {
        Debug.Assert(rows.Rows <= RowsPerState);
        if (_pairs is not null)
        {
            ReadPairs(psi, rows, _pairs);
        }
        else if (IsComplex)
        {
            psi.CopyTo(rows.ComplexRow(0));
        }
        else
        {
            // A single row is written twice, and keeps the real part.
            Span<double> first = rows.Row(0), last = rows.Row(rows.Rows - 1);
            for (int j = 0; j < psi.Length; j++)
            {
                last[j] = psi[j].Imaginary;
                first[j] = psi[j].Real;
            }
        }
    }

    private static long PointsOfOneParticle(Grid grid)
    {
        long points = 1;
        for (int axis = 0; axis < grid.Rank / 2; axis++)
            points *= grid.Axes[axis].Points;
        return points;
    }

    [MethodImpl(Hot.Path)]
    private void WritePairs(MatrixView rows, Span<Complex> psi, (int Point, int Mirror)[] pairs)
    {
        psi.Clear();
        for (int j = 0; j < pairs.Length; j++)
        {
            (int point, int mirror) = pairs[j];
            Complex value = rows.Rows == 2 ? new Complex(rows[0, j].Real, rows[1, j].Real) : rows[0, j];
            psi[point] = point == mirror ? value : RootHalf * value;
            psi[mirror] = _sign * psi[point];
        }
    }

    [MethodImpl(Hot.Path)]
    private void ReadPairs(ReadOnlySpan<Complex> psi, MatrixView rows, (int Point, int Mirror)[] pairs)
    {
        for (int j = 0; j < pairs.Length; j++)
        {
            (int point, int mirror) = pairs[j];
            Complex value = point == mirror ? psi[point] : RootHalf * (psi[point] + _sign * psi[mirror]);
            rows[0, j] = value;
            if (rows.Rows == 2)
                rows[1, j] = value.Imaginary;
        }
    }
}
