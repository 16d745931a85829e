using HpcSplit.Fields;

namespace HpcSplit.Runs;

/// <summary>
/// Refuses functions that are not real, and couplings that are not Hermitian, at some point of a process's share of
/// the grid. Values that are not finite are left to the engine, which knows the cutoff.
/// </summary>
internal sealed class PointChecks(Grid grid, Share share, double start, double end)
{
    private const int ChunkPoints = 1 << 13;

    /// <summary>A function of time is checked everywhere at a few times, and on a block of points at many.</summary>
    private const int FewTimes = 4, ManyTimes = 512, BlockPoints = 32;

    private readonly (long First, long Count) _points = share.Points(grid);

    /// <summary>The source as a real field. <paramref name="what"/> starts a sentence, and <paramref name="advice"/> ends the message.</summary>
    public Field Real(Source source, string what, string advice)
    {
        if (source.IsReal)
            return source.Real;
        for (int k = 0; k < (source.UsesTime ? FewTimes : 1); k++)
        {
            string? fault = source is FormulaSource { Formula: Formula formula } ? formula.FindNotReal(grid, Time(k), _points.First, _points.Count)
                : Compare(source, source, 0, _points) is { } worst ? $"is {Wording.Number(worst.A)} at {FieldSampler.Describe(grid, worst.Point)}, which is not real"
                : null;
            if (fault is not null)
                throw source.Where.Error($"{what} {fault}. {advice}".TrimEnd());
        }
        return source.AsReal();
    }

    public void Conjugate(Source above, string aboveName, Source below, string belowName)
    {
        bool usesTime = above.UsesTime || below.UsesTime;
        (long First, long Count) block = (_points.First + _points.Count / 2, Math.Min(BlockPoints, _points.Count / 2));
        for (int k = 0; k < (usesTime ? ManyTimes : 1); k++)
        {
            if (Compare(above, below, Time(k), k < FewTimes ? _points : block) is not (long point, Complex a, Complex b))
                continue;
            string place = FieldSampler.Describe(grid, point) + (usesTime ? $", t = {Time(k):G6}" : "");
            throw below.Where.Error($"The potential is not Hermitian: at {place}, {aboveName} is {Wording.Number(a)} and "
                + $"{belowName} is {Wording.Number(b)}, but they must be complex conjugates.");
        }
    }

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
                    (worstExcess, worst) = (excess, (points.First + done + j, u, v));
            }
        }

        // A Fourier transform leaves noise of the size of the largest value, but a high wall must not hide a real loss.
        return worstExcess > noise * Math.Min(1, largest) ? worst : null;
    }

    private static double Distance(double a, double b) => a == b ? 0 : double.IsNaN(a - b) ? double.PositiveInfinity : Math.Abs(a - b);
}
