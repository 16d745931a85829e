using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Runs;

/// <summary>Writes the initial state, which has a source for each level, straight into the caller's memory.</summary>
internal sealed class InitialState(Grid grid, Source[] levels, double start, bool normalize, Location where)
{
    /// <summary>A norm that differs from its target by less than this is left alone, so that a saved state loads bit for bit.</summary>
    private const double Rounding = 1e-15;

    public bool Normalize => normalize;

    /// <summary>What Σ|ψ|² dV is scaled to: one total, or one for each level.</summary>
    public IReadOnlyList<double> Particles { get; init; } = [1];

    /// <summary>The real and imaginary part of each level, where it is not 0 by its form.</summary>
    public IReadOnlyList<Field> Parts =>
        [.. levels.SelectMany(level => level.IsReal ? new[] { level.Real } : [level.Real, level.Imaginary])];

    /// <summary>The norm before any scaling; null until the state has been written.</summary>
    public double? WrittenNorm { get; private set; }

    /// <summary>Writes a range of rows of the first axis. <paramref name="gather"/> gives every process's value of its argument.</summary>
    public void Write(
        Span<Complex> rows, int first, int count, Func<double, double[]> gather, Func<Expression, Expression>? replaceLeaf = null)
    {
        int length = Npy.LevelLength(grid, levels.Length, first, count, rows.Length);
        try
        {
            for (int level = 0; level < levels.Length; level++)
            {
                Source source = replaceLeaf is null ? levels[level] : levels[level].Substitute(replaceLeaf);
                Write(source, rows.Slice(level * length, length), first, count);
            }
        }
        catch
        {
            // The other processes are waiting for this one's norm.
            gather(double.NaN);
            throw;
        }

        int each = rows.Length / Particles.Count;
        for (int part = 0; part < Particles.Count; part++)
        {
            Span<Complex> values = rows.Slice(part * each, each);
            double norm = gather(PartialNorm(values)).Aggregate(0.0, double.Hypot);

            // Another process has met a fault, and its own error names the point.
            if (double.IsNaN(norm))
                return;
            Scale(values, norm, part);
        }
    }

    /// <summary>Scales the whole state, or one level, to its number of particles.</summary>
    private void Scale(Span<Complex> rows, double norm, int part)
    {
        if (Particles[part] == 0)
        {
            rows.Clear();
            return;
        }
        if (norm == 0 && Particles.Count > 1)
            throw where.Error($"Level {part + 1} is 0 at every point of the grid, but system.particles gives it {Particles[part]}.");
        if (!double.IsNormal(normalize ? norm : norm * norm))
        {
            throw where.Error(norm == 0 ? "The state is 0 at every point of the grid. Does it lie outside the box?"
                : $"The state's norm is {norm:G3}, which is beyond double precision. Scale it.");
        }
        WrittenNorm = norm;
        double excess = norm / Math.Sqrt(Particles[part]);
        if (!normalize || Math.Abs(excess - 1) < Rounding)
            return;
        foreach (ref Complex z in rows)
            z = new Complex(z.Real / excess, z.Imaginary / excess);
    }

    private void Write(Source source, Span<Complex> values, int first, int count)
    {
        source.Sample(start, first, count, values);
        for (int j = 0; j < values.Length; j++)
        {
            if (!Complex.IsFinite(values[j]))
            {
                string point = FieldSampler.Describe(grid, first * (grid.Points / grid.Axes[0].Points) + j);
                throw source.Where.Error($"The state is {Wording.Number(values[j])} at {point}, which is not finite.");
            }
        }
    }

    /// <summary>A grid's own norm needs a whole state, so the rows are measured in pieces, each as a grid of unit spacing.</summary>
    private double PartialNorm(ReadOnlySpan<Complex> rows)
    {
        double norm = 0;
        for (int count; !rows.IsEmpty; rows = rows[count..])
        {
            count = Math.Min(rows.Length, Axis.MaxPoints);
            norm = double.Hypot(norm, count == 1 ? rows[0].Magnitude : new Grid(new Axis(count, 0, count)).Norm(rows[..count]));
        }
        return norm * Math.Sqrt(grid.CellVolume);
    }
}
