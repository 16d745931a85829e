namespace HpcSplit.Analysis;

/// <summary>
/// How fast the error has lately grown, for a given step. Over one block it mostly swings to and fro, so the trend is
/// taken over many, each weighed by its dose: its length times its step to the scheme's order.
/// </summary>
internal sealed class ErrorTrend
{
    /// <summary>The share of the run after which a block is mostly forgotten.</summary>
    private const double Memory = 0.3;

    /// <summary>However short the memory, it may have spent the error of this share, since a first swing is no trend.</summary>
    public const double LeastShare = 0.03;

    /// <summary>Two blocks in a row that are this much calmer than the trend show that its cause has passed.</summary>
    private const double Calmer = 10;

    private double _growth, _swing, _dose, _share, _lastRate;

    /// <summary>The growth of the error for a dose of 1.</summary>
    public double Rate => _dose > 0 ? Math.Max(_growth, _swing / 2) / _dose * Math.Min(1, _share / LeastShare) : 0;

    public static ErrorTrend From(IReadOnlyDictionary<string, double> numbers) => new()
    {
        _growth = numbers["trend_growth"],
        _swing = numbers["trend_swing"],
        _dose = numbers["trend_dose"],
        _share = numbers["trend_share"],
        _lastRate = numbers["trend_last_rate"],
    };

    public void Save(Dictionary<string, double> numbers)
    {
        numbers["trend_growth"] = _growth;
        numbers["trend_swing"] = _swing;
        numbers["trend_dose"] = _dose;
        numbers["trend_share"] = _share;
        numbers["trend_last_rate"] = _lastRate;
    }

    public void Add(double growth, double dose, double share)
    {
        double kept = Memory / (Memory + share);
        _growth = kept * _growth + growth;
        _swing = Math.Max(kept * _swing, Math.Abs(growth));
        _dose = kept * _dose + dose;
        _share = kept * _share + share;

        double rate = Math.Abs(growth) / dose;
        double calm = Calmer * Math.Max(rate, _lastRate);
        _lastRate = rate;
        if (Rate <= calm)
            return;
        double fading = calm / Rate;
        _growth *= fading;
        _swing *= fading;
    }
}
