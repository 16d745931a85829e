namespace HpcSplit.Cli;

/// <summary>
/// The density that gets the brightest colour in all frames: the highest one, unless that belongs to a spike, such as a
/// narrow start or a focus, and would leave many frames dark.
/// </summary>
internal sealed class Brightness
{
    /// <summary>This share of the frames may be darker than the one that counts as dim.</summary>
    private const double Darker = 0.15;

    /// <summary>Against the dim frame's peak: the highest density that is shown in full, and where the colours end otherwise.</summary>
    private const double MostInFull = 6, Clipped = 2.5;

    private static readonly Comparer<Peak> Ascending =
        Comparer<Peak>.Create((one, other) => one.Sharpness.CompareTo(other.Sharpness));

    private readonly List<Peak> _frames = [];
    private double _highest, _fullest, _weight;

    /// <summary>The map with this scale. A level that holds only errors is not magnified beyond the <paramref name="least"/> one.</summary>
    public HeatMap Apply(HeatMap map, double least = 0)
    {
        // Frames count by what is left in them, and as if nothing had gone: a level that empties is meant to look dim.
        double below = 0;
        Peak? dimmest = _frames.Order(Ascending).FirstOrDefault(frame => (below += frame.Weight) > Darker * _weight);
        double dim = (dimmest?.Sharpness ?? 0) * _fullest;
        double top = Math.Max(_highest > MostInFull * dim ? Clipped * dim : _highest, least);
        return map with { Top = top, IsClipped = top < _highest };
    }

    /// <summary>A frame's highest density, and its total in any one unit.</summary>
    public void Add(double peak, double weight)
    {
        if (!double.IsFinite(peak + weight) || weight == 0)
            return;
        _frames.Add(new Peak(peak / weight, weight));
        _fullest = Math.Max(_fullest, weight);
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

    private sealed record Peak(double Sharpness, double Weight);
}
