using HpcSplit.Running;
using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>
/// A time at which a leg pauses, named by how many looks and snapshots have come after the start. Every sample is a look.
/// </summary>
internal readonly record struct Stop(long Looks, long Snapshots);

/// <summary>
/// Looks and snapshots at equal intervals of time. They are ordered as fractions, so two that coincide are one stop. The
/// numerators are whole doubles, which are exact for any run that can end, and unlike Int128 need no compiling at start-up.
/// </summary>
/// <param name="leg">The leg.</param>
/// <param name="looksPerSample">Above 1 where the samples are too few for the audit.</param>
internal sealed class Stops(Leg leg, long looksPerSample) : Outputs
{
    private readonly long _looks = leg.Sampling.Samples * looksPerSample;

    // Without snapshots, one at the end adds no stop.
    private readonly long _snapshots = Math.Max(1, leg.Sampling.Snapshots);

    public long LooksPerSample { get; } = looksPerSample;

    public override long EvenSamples => leg.Sampling.Samples;

    public override double SampleSpacing => leg.Duration / EvenSamples;

    public override long Snapshots => leg.Sampling.Snapshots;

    /// <summary>The stops after the start.</summary>
    public long Count => _looks + _snapshots - GreatestDivisor(_looks, _snapshots);

    private double Places => (double)_looks * _snapshots;

    /// <summary>
    /// The looks for each sample that give a leg its <see cref="RunOptions.Pauses"/>, or fewer where the grid's range of
    /// energies cannot carry a packet past the end of an axis, or of its momenta, between two of them.
    /// </summary>
    public static long LooksNeeded(Leg leg, Propagator plan)
    {
        double pauses = leg.Sampling.Pauses;
        if (Math.Max(leg.Sampling.Samples, leg.Sampling.Snapshots) >= pauses)
            return 1;
        if (leg.Hamiltonian.Has(Traits.Static | Traits.Linear))
        {
            // The fastest packet crosses about a sixth of an axis while that axis's energies turn by a quarter of its points.
            (double lowest, double highest) = plan.SpectralBounds();
            Grid grid = leg.Hamiltonian.Grid;
            double angle = (highest - lowest) * Math.Abs(leg.Duration) / leg.Hamiltonian.Hbar / grid.Rank;
            pauses = Math.Min(pauses, 4 * angle / grid.Axes.Min(axis => axis.Points));
        }
        return pauses > leg.Sampling.Samples ? (long)Math.Ceiling(pauses / leg.Sampling.Samples) : 1;
    }

    public override double TimeOfSnapshot(long index) => TimeAt((double)index * _looks);

    public bool IsLast(Stop stop) => stop.Looks == _looks;

    public long? SampleAt(Stop stop) =>
        stop.Looks % LooksPerSample == 0 && (double)stop.Looks * _snapshots == Place(stop) ? stop.Looks / LooksPerSample : null;

    public long? SnapshotAt(Stop stop) => Snapshots > 0 && (double)stop.Snapshots * _looks == Place(stop) ? stop.Snapshots : null;

    public Stop After(Stop stop)
    {
        double look = (stop.Looks + 1.0) * _snapshots;
        double snapshot = (stop.Snapshots + 1.0) * _looks;
        return new Stop(stop.Looks + (look <= snapshot ? 1 : 0), stop.Snapshots + (snapshot <= look ? 1 : 0));
    }

    public double TimeOf(Stop stop) => TimeAt(Place(stop));

    /// <summary>The unsigned time between two stops. Equal gaps give equal bits, so their tables and weights are made once.</summary>
    public double Between(Stop from, Stop to) => Math.Abs(Share(Place(to) - Place(from)));

    private static long GreatestDivisor(long a, long b) => b == 0 ? a : GreatestDivisor(b, a % b);

    private double Place(Stop stop) => Math.Max((double)stop.Looks * _snapshots, (double)stop.Snapshots * _looks);

    private double TimeAt(double place) => place == Places ? leg.End : leg.Start + Share(place);

    // Dividing first keeps a sample's time the same to the bit, however many looks there are.
    private double Share(double places) => leg.Duration * (places / LooksPerSample) / (Places / LooksPerSample);
}
