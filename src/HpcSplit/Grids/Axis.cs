using System.Text.Json.Serialization;

namespace HpcSplit;

/// <summary>
/// One axis of a grid. A periodic one has the points x_j = min + j (max − min) / points, so max is excluded. Any other
/// has its boundaries at min and max, and the points x_j = min + (j + ½) (max − min) / points. Immutable.
/// </summary>
public sealed record Axis
{
    /// <summary>The most points on one axis.</summary>
    public const int MaxPoints = 1 << 27;

    /// <summary>Creates a periodic axis of <paramref name="points"/> points on [min, max).</summary>
    public Axis(int points, double min, double max) : this(points, min, max, Boundary.Periodic) { }

    /// <summary>Creates an axis of <paramref name="points"/> points with the same boundary at min and at max.</summary>
    [JsonConstructor]
    public Axis(int points, double min, double max, Boundary boundary)
    {
        if (points is < 2 or > MaxPoints)
            throw new ArgumentOutOfRangeException(nameof(points), $"An axis needs 2 to {MaxPoints} points, not {points}.");
        if (!double.IsFinite(max - min))
            throw new ArgumentException($"The ends of an axis must be finite, not {min} and {max}.");
        if (max <= min)
            throw new ArgumentException($"An axis needs max above min, but min is {min} and max is {max}.");
        if (!Enum.IsDefined(boundary))
            throw new ArgumentOutOfRangeException(nameof(boundary), $"A boundary is Periodic, Wall or Neumann, not {boundary}.");
        Points = points;
        Min = min;
        Max = max;
        Boundary = boundary;
        if (min + Spacing == min || max - Spacing == max || !double.IsFinite(1 / (Spacing * Spacing)))
            throw new ArgumentException($"{points} points on [{min}, {max}) are too close to tell apart in double precision.");
    }

    /// <summary>The number of points.</summary>
    public int Points { get; }

    /// <summary>The first point of a periodic axis, or the lower boundary.</summary>
    public double Min { get; }

    /// <summary>The end of the period, or the upper boundary. It is not a point of the axis.</summary>
    public double Max { get; }

    /// <summary>What ψ does at the ends.</summary>
    public Boundary Boundary { get; }

    /// <summary>The distance between neighbouring points.</summary>
    public double Spacing => (Max - Min) / Points;

    internal bool IsPeriodic => Boundary == Boundary.Periodic;

    /// <summary>The difference in wavenumber between neighbouring modes.</summary>
    internal double MomentumSpacing => (IsPeriodic ? 2 : 1) * Math.PI / (Max - Min);

    /// <summary>The mode whose wavenumber is largest in size. That of mode 0 is the smallest on every axis.</summary>
    internal int HighestMode => IsPeriodic ? Points / 2 : Points - 1;

    /// <summary>The mode of the opposite wavenumber. A sine, a cosine and the Nyquist mode are their own.</summary>
    internal int Opposite(int mode) => IsPeriodic && mode > 0 ? Points - mode : mode;

    /// <summary>The coordinate of point <paramref name="index"/>.</summary>
    public double Position(int index) => Min + (IsPeriodic ? index : index + 0.5) * (Max - Min) / Points;

    /// <summary>
    /// The wavenumber of mode <paramref name="index"/>, which is its momentum where ħ = 1. A periodic axis has the usual
    /// FFT order, in which the Nyquist mode is negative. Sines and cosines ascend from the lowest.
    /// </summary>
    public double Momentum(int index) => MomentumSpacing * Boundary switch
    {
        Boundary.Wall => index + 1,
        Boundary.Neumann => index,
        _ => 2 * index < Points ? index : index - Points,
    };
}
