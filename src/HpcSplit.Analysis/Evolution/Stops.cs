using HpcSplit.Running;

namespace HpcSplit.Analysis;

/// <summary>A time at which a leg gives a sample, a snapshot or both, named by how many of each have come after the start.</summary>
internal readonly record struct Stop(long Samples, long Snapshots);

/// <summary>
/// Samples and snapshots at equal intervals of time. They are ordered as exact fractions, so two that coincide are one
/// stop.
/// </summary>
internal sealed class Stops(Leg leg) : Outputs
{
    private readonly long _samples = leg.Sampling.Samples;

    // Without snapshots, one at the end adds no stop.
    private readonly long _snapshots = Math.Max(1, leg.Sampling.Snapshots);

    public override long EvenSamples => _samples;

    public override double SampleSpacing => leg.Duration / _samples;

    public override long Snapshots => leg.Sampling.Snapshots;

    /// <summary>The stops after the start.</summary>
    public long Count => _samples + _snapshots - GreatestDivisor(_samples, _snapshots);

    public override double TimeOfSnapshot(long index) => TimeAt((Int128)index * _samples);

    public bool IsLast(Stop stop) => stop.Samples == _samples;

    public long? SampleAt(Stop stop) => (Int128)stop.Samples * _snapshots == Place(stop) ? stop.Samples : null;

    public long? SnapshotAt(Stop stop) => Snapshots > 0 && (Int128)stop.Snapshots * _samples == Place(stop) ? stop.Snapshots : null;

    public Stop After(Stop stop)
    {
        Int128 sample = (Int128)(stop.Samples + 1) * _snapshots;
        Int128 snapshot = (Int128)(stop.Snapshots + 1) * _samples;
        return new Stop(stop.Samples + (sample <= snapshot ? 1 : 0), stop.Snapshots + (snapshot <= sample ? 1 : 0));
    }

    public double TimeOf(Stop stop) => TimeAt(Place(stop));

    /// <summary>The unsigned time between two stops. Equal gaps give equal bits, so their tables and weights are made once.</summary>
    public double Between(Stop from, Stop to) => Math.Abs(Share(Place(to) - Place(from)));

    private static long GreatestDivisor(long a, long b) => b == 0 ? a : GreatestDivisor(b, a % b);

    private Int128 Place(Stop stop) => Int128.Max((Int128)stop.Samples * _snapshots, (Int128)stop.Snapshots * _samples);

    private double TimeAt(Int128 place) => place == (Int128)_samples * _snapshots ? leg.End : leg.Start + Share(place);

    private double Share(Int128 places) => leg.Duration * (double)places / ((double)_samples * _snapshots);
}
