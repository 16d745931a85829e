using HpcSplit.Fields;

namespace HpcSplit.Runs;

/// <summary>
/// Refuses functions that are not real, and couplings that are not Hermitian, at some point of a process's share of
/// the grid. Values that are not finite are left to the engine, which knows the cutoff.
/// </summary>
internal sealed class PointChecks(Grid grid, Share share, double start, double end, double hbar)
{
    private const int ChunkPoints = 1 << 13;

    /// <summary>A function of time is checked everywhere at a few times, and on a block of points at many.</summary>
    private const int FewTimes = 4, ManyTimes = 512, BlockPoints = 32;

    private readonly (long First, long Count) _points = share.Points(grid);

    /// <summary>
    /// The source as a real field. <paramref name="what"/> starts a sentence, and <paramref name="advice"/> ends the
    /// message.
    /// </summary>
    public Field Real(Source source, string what, string advice)
    {
        if (source.IsReal)
            return source.Real;
        string? fault = source is FormulaSource { Formula: Formula formula } ? NotReal(formula) : NotReal(source);
        return fault is null ? source.AsReal() : throw source.Where.Error($"{what} {fault}. {advice}".TrimEnd());
    }

    /// <summary>The first value that is not real, as "is 0+2i at x = -4, which is not real", or null.</summary>
    public string? NotReal(Formula formula)
    {
        Grid points = formula.UsesMomenta && !formula.UsesWaveVectors ? WithMomentaAsWavenumbers() : grid;
        for (int k = 0; k < (formula.UsesTime ? FewTimes : 1); k++)
        {
            if (formula.FindNotReal(points, Time(k), _points.First, _points.Count) is string fault)
                return fault;
        }
        return null;
    }

    public void Conjugate(Source above, string aboveName, Source below, string belowName)
    {
        if (Mismatch(above, below) is (string place, Complex a, Complex b))
        {
            throw below.Where.Error($"The potential is not Hermitian: at {place}, {aboveName} is {Wording.Number(a)} and "
                + $"{belowName} is {Wording.Number(b)}, but they must be complex conjugates.");
        }
    }

    /// <summary>A place where two sources are not each other's conjugates, with their values there; or null.</summary>
    public (string Place, Complex First, Complex Second)? Mismatch(Source first, Source second)
    {
        bool usesTime = first.UsesTime || second.UsesTime;
        (long First, long Count) block = (_points.First + _points.Count / 2, Math.Min(BlockPoints, _points.Count / 2));
        for (int k = 0; k < (usesTime ? ManyTimes : 1); k++)
        {
            if (Compare(first, second, Time(k), k < FewTimes ? _points : block) is (long point, Complex a, Complex b))
                return (FieldSampler.Describe(grid, point) + (usesTime ? $", t = {Time(k):G6}" : ""), a, b);
        }
        return null;
    }

    private string? NotReal(Source table) => Compare(table, table, 0, _points) is { } worst
        ? $"is {Wording.Number(worst.A)} at {FieldSampler.Describe(grid, worst.Point)}, which is not real"
        : null;

    /// <summary>The grid whose wavenumbers are the momenta ħk of this one.</summary>
    private Grid WithMomentaAsWavenumbers() =>
        hbar == 1 ? grid : new Grid([.. grid.Axes.Select(axis => new Axis(axis.Points, 0, (axis.Max - axis.Min) / hbar, axis.Boundary))]);

    // Multiples of the golden ratio fill the interval evenly, and no periodic drive has its zeros at them.
    private double Time(int k) => start + (end - start) * (k * 0.6180339887498949 % 1);

    /// <summary>The point where b is furthest from the conjugate of a, if that is more than rounding.</summary>
    private (long Point, Complex A, Complex B)? Compare(Source a, Source b, double t, (long First, long Count) points)
    {
        Field[] fields = a == b ? [a.Real, a.Imaginary] : [a.Real, a.Imaginary, b.Real, b.Imaginary];
        double[][] parts = Array.ConvertAll(fields, _ => new double[Math.Min(ChunkPoints, points.Count)]);
        double noise = Math.Max(a.Noise, b.Noise), largest = 0, worstExcess = 0;
        (long, Complex, Complex)? worst = null;
        for (long done = 0; done < points.Count; done += ChunkPoints)
        {
            int count = (int)Math.Min(ChunkPoints, points.Count - done);
            for (int k = 0; k < fields.Length; k++)
                FieldSampler.Fill(fields[k], grid, t, parts[k].AsSpan(0, count), points.First + done);
            for (int j = 0; j < count; j++)
            {
                Complex u = new(parts[0][j], parts[1][j]), v = new(parts[^2][j], parts[^1][j]);
                double size = Complex.IsFinite(u) ? Math.Abs(u.Real) + Math.Abs(u.Imaginary) : 0;
                double excess = Distance(u.Real, v.Real) + Distance(u.Imaginary, -v.Imaginary) - noise * size;
                largest = Math.Max(largest, size);
                if (excess > worstExcess && !double.IsNaN(u.Real))
                {
                    worstExcess = excess;
                    worst = (points.First + done + j, u, v);
                }
            }
        }

        // A Fourier transform leaves noise of the size of the largest value, but a high wall must not hide a real loss.
        return worstExcess > noise * Math.Min(1, largest) ? worst : null;
    }

    private static double Distance(double a, double b) => a == b ? 0 : double.IsNaN(a - b) ? double.PositiveInfinity : Math.Abs(a - b);
}
