using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit;

/// <summary>
/// A grid of one to six axes. A state holds ψ at the grid points in C order: the last axis varies
/// fastest. Immutable, and safe to share between threads.
/// </summary>
public sealed class Grid
{
    /// <summary>The most axes in a grid.</summary>
    public const int MaxRank = 6;

    /// <summary>The most points in a grid. One process holds at most <see cref="int.MaxValue"/> of them.</summary>
    public const long MaxPoints = 1L << 40;

    /// <summary>Creates the product of the axes, the first of which is x.</summary>
    public Grid(params ReadOnlySpan<Axis> axes)
    {
        if (axes.Length is < 1 or > MaxRank)
            throw new ArgumentException($"A grid has 1 to {MaxRank} axes, not {axes.Length}.", nameof(axes));
        foreach (Axis axis in axes)
        {
            ArgumentNullException.ThrowIfNull(axis, nameof(axes));
            if (axis.Points > MaxPoints / Points)
                throw new ArgumentException($"A grid has at most 2^40 points.", nameof(axes));
            Points *= axis.Points;
            CellVolume *= axis.Spacing;
        }
        if (!double.IsNormal(CellVolume))
            throw new ArgumentException("The volume of a grid cell is beyond double precision; rescale the axes.", nameof(axes));
        Axes = Array.AsReadOnly(axes.ToArray());
    }

    /// <summary>The axes, slowest first.</summary>
    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>The number of axes.</summary>
    public int Rank => Axes.Count;

    /// <summary>The number of grid points.</summary>
    public long Points { get; } = 1;

    /// <summary>dV, the product of the spacings.</summary>
    public double CellVolume { get; } = 1;

    /// <summary>A new state with ψ(x) at the points of a 1D grid. It is not normalised.</summary>
    public Complex[] Sample(Func<double, Complex> psi) => Sample(psi, 1, r => psi(r[0]));

    /// <summary>A new state with ψ(x, y) at the points of a 2D grid. It is not normalised.</summary>
    public Complex[] Sample(Func<double, double, Complex> psi) => Sample(psi, 2, r => psi(r[0], r[1]));

    /// <summary>A new state with ψ(x, y, z) at the points of a 3D grid. It is not normalised.</summary>
    public Complex[] Sample(Func<double, double, double, Complex> psi) => Sample(psi, 3, r => psi(r[0], r[1], r[2]));

    /// <summary>A new state with ψ(r) at the points of a grid of any rank. It is not normalised.</summary>
    public Complex[] SamplePoints(Func<ReadOnlySpan<double>, Complex> psi) => Sample(psi, Rank, psi);

    /// <summary>√(Σ|ψ|² dV), over all levels of the state.</summary>
    public double Norm(ReadOnlySpan<Complex> psi)
    {
        if (psi.Length % Points != 0 || psi.Length / Points is < 1 or > LevelMatrix.MaxLevels)
            throw new ArgumentException($"The state has {psi.Length} values, but the grid has {Points} points.", nameof(psi));
        double largest = 0;
        foreach (Complex z in psi)
            largest = Math.Max(largest, Math.Max(Math.Abs(z.Real), Math.Abs(z.Imaginary)));
        if (!double.IsNormal(largest))
            return double.IsFinite(largest) ? 0 : largest;

        // A power of two keeps the squares in range and rounds nothing.
        double scale = Math.ScaleB(1, -Math.ILogB(largest));
        CompensatedSum sum = default;
        foreach (Complex z in psi)
        {
            double re = z.Real * scale, im = z.Imaginary * scale;
            sum.Add(re * re + im * im);
        }
        return Math.Sqrt(sum.Value * CellVolume) / scale;
    }

    /// <summary>Scales the state in place to Σ|ψ|² dV = 1.</summary>
    public void Normalize(Span<Complex> psi)
    {
        double norm = Norm(psi);
        if (!double.IsNormal(norm))
            throw new ArgumentException($"A state with norm {norm} cannot be normalised.", nameof(psi));
        foreach (ref Complex z in psi)
            z /= norm;
    }

    /// <summary>The name of an axis in formulas and messages: x, y, z, or x1 to x6 beyond three axes.</summary>
    internal string AxisName(int axis) => Rank <= 3 ? "xyz"[axis..(axis + 1)] : $"x{axis + 1}";

    /// <summary>The same box and numbers of points, with some axes made periodic.</summary>
    internal Grid Periodic(AxisSet axes) =>
        new([.. Axes.Select((along, axis) => axes.Has(axis) ? new Axis(along.Points, along.Min, along.Max) : along)]);

    private Complex[] Sample(Delegate psi, int rank, Func<ReadOnlySpan<double>, Complex> at)
    {
        ArgumentNullException.ThrowIfNull(psi);
        if (rank != Rank)
            throw new ArgumentException($"The function takes {rank} coordinates, but the grid has {Rank} axes.", nameof(psi));
        if (Points > Array.MaxLength)
            throw new InvalidOperationException($"{Points} points do not fit in one array.");
        var state = new Complex[Points];
        Span<double> r = stackalloc double[Rank];
        for (int point = 0; point < state.Length; point++)
        {
            for (int axis = Rank - 1, rest = point; axis >= 0; rest /= Axes[axis--].Points)
                r[axis] = Axes[axis].Position(rest % Axes[axis].Points);
            state[point] = at(r);
        }
        return state;
    }
}
