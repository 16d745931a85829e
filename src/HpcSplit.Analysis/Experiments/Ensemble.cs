namespace HpcSplit.Analysis;

/// <summary>The mean of some quantities over independent runs, and its standard error. It keeps no run.</summary>
public sealed class Ensemble
{
    private readonly double[] _means;
    private readonly double[] _squares;

    /// <summary>An empty ensemble of so many quantities.</summary>
    public Ensemble(int quantities)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(quantities);
        _means = new double[quantities];
        _squares = new double[quantities];
    }

    /// <summary>The runs so far.</summary>
    public long Count { get; private set; }

    /// <summary>Adds one run's value of each quantity.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        if (values.Length != _means.Length)
            throw new ArgumentException($"There are {values.Length} values for {_means.Length} quantities.", nameof(values));
        Count++;

        // Welford's update, in which a small spread about a large mean does not cancel.
        for (int k = 0; k < values.Length; k++)
        {
            double deviation = values[k] - _means[k];
            _means[k] += deviation / Count;
            _squares[k] += deviation * (values[k] - _means[k]);
        }
    }

    /// <summary>The mean; NaN without a run.</summary>
    public double Mean(int quantity) => Count > 0 ? _means[quantity] : double.NaN;

    /// <summary>The sample's standard deviation over √<see cref="Count"/>; NaN below two runs.</summary>
    public double StandardError(int quantity) => Count > 1 ? Math.Sqrt(_squares[quantity] / (Count - 1) / Count) : double.NaN;
}
