using System.Globalization;

namespace HpcSplit.Cli;

/// <summary>The limits and ticks of one axis. On a log axis they are decimal logarithms.</summary>
internal readonly record struct Scale(double Min, double Max, bool Log)
{
    public const double Margin = 0.04;

    private const int MostLabels = 8;

    /// <summary>Larger values would overflow the arithmetic of pixels.</summary>
    private const double Largest = 1e300;

    /// <summary>Fits the values that can be drawn, unless a range is given.</summary>
    public static Scale Of(IEnumerable<double> values, bool log, (double Min, double Max)? range = null, bool padded = true)
    {
        var scale = new Scale(0, 1, log);
        if (range is var (from, to) && scale.Place(from) < scale.Place(to))
            return new Scale(scale.Place(from), scale.Place(to), log);
        double[] placed = [.. values.Select(scale.Place).Where(double.IsFinite)];
        if (placed.Length == 0)
            return scale;
        double min = placed.Min(), max = placed.Max(), size = Math.Max(Math.Abs(min), Math.Abs(max));
        double margin = max - min > 1e-13 * size + 1 / Largest ? (padded ? Margin * (max - min) : 0)
            : log || size < 1e-200 ? 1 : 0.1 * size;
        return new Scale(min - margin, max + margin, log);
    }

    /// <summary>Where a value lies on the axis; NaN if it cannot be drawn.</summary>
    public double Place(double value) => (Log ? Math.Log10(value) : value) is > -Largest and < Largest and double place
        ? place
        : double.NaN;

    /// <summary>Minor ticks have no label.</summary>
    public IEnumerable<(double Place, string? Label)> Ticks()
    {
        double min = Min;
        double max = Max;
        var ticks = !Log ? Even(min, max)
            : max - min > 0.7 ? Decades()
            : Even(Math.Pow(10, min), Math.Pow(10, max)).Select(tick => (Math.Log10(tick.Place), tick.Label));
        return ticks.Where(tick => tick.Item1 >= min && tick.Item1 <= max);
    }

    /// <summary>The ticks and the label as they are drawn: a power of 1000 moves from long numbers into the label's unit.</summary>
    public Ruler Labelled(string label)
    {
        int power = Log ? 0 : Notation.Power(Math.Max(Math.Abs(Min), Math.Abs(Max)), Notation.TakesPrefix(label));
        double unit = Math.Pow(10, power);
        Scale reduced = this with { Min = Min / unit, Max = Max / unit };
        return new Ruler(this, Notation.Label(label, power), [.. reduced.Ticks().Select(tick => (tick.Place * unit, tick.Label))]);
    }

    /// <summary>0 at the lower limit and 1 at the upper one.</summary>
    public double Fraction(double place) => (place - Min) / (Max - Min);

    private static IEnumerable<(double Place, string? Label)> Even(double min, double max)
    {
        double size = Math.Max(Math.Abs(min), Math.Abs(max));

        // Labels that differ only in a late digit are long, so there are fewer.
        double rough = (max - min) / (max - min < 1e-4 * size ? MostLabels / 2 : MostLabels);
        int exponent = (int)Math.Floor(Math.Log10(rough));
        double unit = Math.Pow(10, exponent), step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
        string format = size is >= 1e-3 and < 1e6 ? "0.###############" : "0.##############e0";
        double first = Math.Ceiling(min / step);
        for (int k = 0; k <= MostLabels; k++)
        {
            double value = (first + k) * step;
            yield return (value, value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−'));
        }
    }

    private IEnumerable<(double Place, string? Label)> Decades()
    {
        int stride = (int)Math.Ceiling((Max - Min) / MostLabels);
        for (int decade = (int)Math.Floor(Min); decade <= Max; decade++)
        {
            string power = "10" + Notation.Superscript(decade);
            yield return (decade, decade % stride == 0 ? power : null);
            for (int multiple = 2; multiple < 10 && stride == 1; multiple++)
                yield return (decade + Math.Log10(multiple), Max - Min < 2 && multiple is 2 or 5 ? $"{multiple}·{power}" : null);
        }
    }
}

/// <summary>An axis as it is drawn. Minor ticks have no label.</summary>
internal sealed record Ruler(Scale Scale, string Label, (double Place, string? Label)[] Ticks);
