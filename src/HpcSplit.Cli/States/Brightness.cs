namespace HpcSplit.Cli;

/// <summary>
/// The density that gets the brightest colour in all frames: the highest one, unless that belongs to a brief spike, such as
/// a narrow start or a focus, and would leave the other frames dark.
/// </summary>
internal sealed class Brightness
{
    private const double MostAboveUsual = 3;

    private static readonly Comparer<Peak> Ascending = Comparer<Peak>.Create((one, other) => one.Density.CompareTo(other.Density));

    private readonly List<Peak> _frames = [];
    private double _highest, _weight;

    /// <summary>The map with this scale. A level that holds only errors is not magnified beyond the <paramref name="least"/> one.</summary>
    public HeatMap Apply(HeatMap map, double least = 0)
    {
        // The median by weight, so that frames in which little is left do not count.
        double below = 0;
        Peak? usual = _frames.Order(Ascending).FirstOrDefault(frame => (below += frame.Weight) >= _weight / 2);
        double top = Math.Max(usual is { Density: > 0 } ? Math.Min(MostAboveUsual * usual.Density, _highest) : _highest, least);
        return map with { Top = top, IsClipped = top < _highest };
    }

    /// <summary>A frame's highest density, and its total in any one unit.</summary>
    public void Add(double peak, double weight)
    {
        if (!double.IsFinite(peak + weight))
            return;
        _frames.Add(new Peak(peak, weight));
        _highest = Math.Max(_highest, peak);
        _weight += weight;
    }

    public void Add(ReadOnlySpan<double> densities)
    {
        double peak = 0, sum = 0;
        foreach (double density in densities)
        {
            peak = Math.Max(peak, density);
            sum += density;
        }
        Add(peak, sum);
    }

    private sealed record Peak(double Density, double Weight);
}
