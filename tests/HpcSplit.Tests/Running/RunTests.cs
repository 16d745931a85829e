using CsCheck;
using HpcSplit.Running;

namespace HpcSplit.Tests;

public sealed class RunTests
{
    private static readonly Grid Line = new(new Axis(64, -10, 10));

    [Fact]
    public void SamplesFollowTheClassicalOrbitAtEvenSteps()
    {
        using Propagator propagator = Oscillator();
        List<(long Index, long Step)> samples = [], snapshots = [];
        List<double> shares = [];
        propagator.Run(Packet(), 100, new RunOptions
        {
            Samples = 3,
            Snapshots = 2,
            OnSample = sample =>
            {
                samples.Add((sample.Index, propagator.StepIndex));
                Assert.Equal(Math.Cos(sample.Time), sample.Observables[0], 1e-9);
                Assert.Equal(1, sample.Measurement.Energy, 1e-9);
            },
            OnSnapshot = snapshot => snapshots.Add((snapshot.Index, propagator.StepIndex)),
            OnProgress = shares.Add,
        });
        Assert.Equal([(0, 0), (1, 33), (2, 66), (3, 100)], samples);
        Assert.Equal([(0, 0), (1, 50), (2, 100)], snapshots);
        Assert.Equal([0.33, 0.5, 0.66, 1], shares);
    }

    [Theory]
    [InlineData(0, 5, 0, new long[] { 0 })]
    [InlineData(3, 100, 0, new long[] { 0, 1, 2, 3 })]
    [InlineData(10, 1, 4, new long[] { 0, 4, 8, 10 })]
    [InlineData(8, 1, 4, new long[] { 0, 4, 8 })]
    [InlineData(8, 1, long.MaxValue, new long[] { 0, 8 })]
    public void ThereIsAtMostOneSampleForEachStep(long steps, long samples, long every, long[] expected)
    {
        using Propagator propagator = Oscillator();
        List<long> seen = [];
        propagator.Run(Packet(), steps, new RunOptions { Samples = samples, SampleEvery = every, OnSample = _ => seen.Add(propagator.StepIndex) });
        Assert.Equal(expected, seen);
    }

    [Fact]
    public void ARunCancelledAtEveryPauseGivesTheSameBitsAndSamples()
    {
        const int Steps = 6001;
        List<double> expected = [], seen = [];
        Complex[] whole = Packet(), pieces = Packet();
        using (Propagator propagator = Oscillator())
            propagator.Run(whole, Steps, new RunOptions { Samples = 3, OnSample = sample => expected.Add(sample.Observables[0]) });

        int stops = 0;
        for (long step = 0; step < Steps;)
        {
            using Propagator propagator = Oscillator();
            using var stop = new CancellationTokenSource();
            propagator.StepIndex = step;
            var options = new RunOptions { Samples = 3, OnSample = sample => { seen.Add(sample.Observables[0]); stop.Cancel(); }, OnProgress = _ => stop.Cancel(), Cancellation = stop.Token };
            stops += Record.Exception(() => propagator.Run(pieces, Steps, options)) is OperationCanceledException ? 1 : 0;
            step = propagator.StepIndex;
        }
        Assert.True(stops > 3, "Sparse samples must not be the only pauses.");
        Assert.Equal(expected, seen);
        Assert.Equal(whole, pieces);
    }

    [Fact]
    public void PausesIncludeEverySampleAndAreNeitherCrowdedNorFarApart() =>
        Gen.Select(Gen.Long[1, 20_000], Gen.Long[1, 40], Gen.Long[0, 10], Gen.Int[1, 17], Gen.Int[1, 32]).Array[200].Sample(cases => Assert.All(cases, run =>
        {
            (long steps, long samples, long snapshots, int stages, int log2Size) = run;
            var timetable = new Timetable(steps, new RunOptions { Samples = samples, Snapshots = snapshots }, stages, 1L << log2Size);
            IEnumerable<long> Spread(long count) => Enumerable.Range(0, (int)count + 1).Select(k => k * steps / Math.Max(count, 1));
            HashSet<long> events = [.. Spread(Math.Min(samples, steps)), .. Spread(Math.Min(snapshots, steps))], pauses = [0];
            for (long step = 0, next; step < steps; step = next)
            {
                pauses.Add(next = timetable.After(step));
                Assert.InRange((next - step) * stages, events.Contains(step) && events.Contains(next) ? 1 : 32, log2Size > 21 ? 100 : 8300);
            }
            Assert.Superset(events, pauses);
        }), seed: "0N0XIzNsQ0O2", iter: 1);

    [Fact]
    public void TicksDoNotOverflow()
    {
        var ticks = Ticks.Dividing(9_000_000_000_000_000, 6_000_000_000_000);
        Assert.Equal((4_500_000_000_000_000, 3_000_000_000_000), (ticks[3_000_000_000_000], ticks.IndexAt(4_500_000_000_001_499)));
    }

    [Fact]
    public void WrongCallsAreRefused()
    {
        using Propagator propagator = Oscillator();
        Assert.Throws<ArgumentOutOfRangeException>(() => new RunOptions { Samples = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => propagator.Run(Packet(), -1, new RunOptions()));
        Assert.Throws<ArgumentException>(() => propagator.Run(new Complex[3], 0, new RunOptions()));
    }

    private static Propagator Oscillator() => new(new Hamiltonian(Line, x => x * x / 2), Scheme.Rkn4, 0.02,
        new PropagatorOptions { Backend = Backend.Fused, Observables = [Observable.OfPosition(Field.Of(x => x))] });

    private static Complex[] Packet() => Line.Sample(x => Math.Exp(-(x - 1) * (x - 1) / 2) / Math.Pow(Math.PI, 0.25));
}
