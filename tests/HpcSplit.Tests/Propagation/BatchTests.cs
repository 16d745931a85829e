using HpcSplit.Simd;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

public sealed class BatchTests
{
    private const double Step = 0.02;
    private const int Steps = 5;

    private static readonly Field s_x = Field.Coordinate(0);
    private static readonly Field s_a = Field.Parameter("a", 1);
    private static readonly Field s_well = s_a * Field.Parse("cos(x) + sin(0.7*x)", 1);
    private static readonly Field s_sine = Field.OfTime(Math.Sin);

    public static TheoryData<string, string, int, bool> Kinds => new()
    {
        { "static", "rkn4", 64, true },
        { "static", "strang", 7, true },
        { "static", "sc4r", 150, true },
        { "static", "omf6", 50, true },
        { "static", "processed", 36, true },
        { "walls", "rkn4", 30, true },
        { "dispersion", "bm6", 40, true },
        { "losses", "strang", 48, true },
        { "contact", "rkn4", 128, true },
        { "interaction", "bm6", 45, true },
        { "damped", "strang", 32, true },
        { "tilt", "rkn4", 100, true },
        { "levels", "bm6", 24, true },
        { "mixture", "strang", 24, true },
        { "static", "rkn4", 67, false },
        { "static", "strang", 1024, false },
        { "drive", "rkn4", 32, false },
        { "mass", "bm6", 32, false },
        { "formula", "strang", 32, false },
    };

    [Theory]
    [Trait("Tier", "Full")]
    [MemberData(nameof(Kinds))]
    public void EachMemberGetsWhatItsOwnPropagatorGives(string kind, string name, int points, bool inLanes)
    {
        Hamiltonian hamiltonian = Of(kind, Grid($"{points}"));
        Scheme scheme = name == "processed" ? Scheme.Named("sc3r").Processed() : Scheme.Named(name);
        foreach (int width in Widths)
        {
            var options = Fused with { VectorWidth = width, StartTime = 0.3, Observables = [Observable.OfPosition(s_a * s_x)] };

            // One group is full. The rest run alone, or with an empty lane where there are eight.
            int count = 2 * width - 1;
            using var batch = new Batch(Enumerable.Repeat(hamiltonian, count), scheme, Step, options);
            Assert.Equal(inLanes ? width : 1, batch.Lanes);
            int length = batch.StateLength;
            Complex[] start = Textbook.Noise(count * length, 3);
            Complex[] states = [.. start];
            batch.Advance(states, 1);
            for (int member = 0; member < count; member++)
                batch.SetParameter(member, "a", 0.5 + 0.1 * member);
            batch.Advance(states, Steps);

            using var alone = new Propagator(hamiltonian, scheme, Step, options);
            for (int member = 0; member < count; member++)
            {
                Complex[] psi = start.AsSpan(member * length, length).ToArray();
                alone.StepIndex = 0;
                alone.SetParameter("a", 1);
                alone.Advance(psi, 1);
                alone.SetParameter("a", 0.5 + 0.1 * member);
                alone.Advance(psi, Steps);
                AssertClose(psi, states.AsSpan(member * length, length).ToArray(), 1e-12, (width, member));
                double[] expected = [0];
                double[] mean = [0];
                Assert.Equal(alone.Measure(psi, expected).Energy, batch.Measure(states, member, mean).Energy, 1e-9);
                Assert.Equal(expected[0], mean[0], 1e-9);
            }
            Assert.Equal(alone.Time, batch.Time);
        }
    }

    /// <summary>In a trap of frequency ω, with the force sin 2t, ⟨x⟩ is that of the classical oscillator.</summary>
    [Theory]
    [InlineData(Precision.Double, 1e-8)]
    [InlineData(Precision.Single, 1e-4)]
    public void DrivenOscillatorsFollowTheirClassicalPaths(Precision precision, double tolerance)
    {
        var grid = new Grid(new Axis(64, -9, 9));
        double[] frequencies = [.. Enumerable.Range(0, 23).Select(member => 0.8 + 0.02 * member)];
        Field force = Field.OfTime(t => Math.Sin(2 * t));
        Hamiltonian[] traps = [.. frequencies.Select(w => new Hamiltonian(grid, w * w * s_x * s_x / 2 - force * s_x))];
        var options = Fused with { Precision = precision, Threads = 2, Observables = [Observable.OfPosition(s_x)] };
        using var batch = new Batch(traps, Scheme.Rkn4, 0.02, options);
        Assert.Equal(Kernels.For(0, precision).Width, batch.Lanes);
        Complex[] start = grid.SamplePoints(r => Math.Exp(-(r[0] - 1) * (r[0] - 1) / 2) / Math.Pow(Math.PI, 0.25));
        Complex[] states = [.. traps.SelectMany(_ => start)];
        if (precision == Precision.Single)
        {
            ComplexSingle[] narrow = Array.ConvertAll(states, z => (ComplexSingle)z);
            batch.Advance(narrow, 100);
            Assert.Equal(1, batch.Measure(narrow, 22).Norm, tolerance);
            states = Array.ConvertAll(narrow, z => (Complex)z);
        }
        else
        {
            batch.Advance(states, 100);
        }

        double[] mean = [0];
        foreach ((int member, double w) in frequencies.Index())
        {
            batch.Measure(states, member, mean);
            Assert.Equal(Math.Cos(2 * w) + (Math.Sin(4) - 2 / w * Math.Sin(2 * w)) / (w * w - 4), mean[0], tolerance);
        }
    }

    [Fact]
    public void MembersThatDifferInMoreThanTheirFieldsAreNotMixedUp()
    {
        Grid grid = Grid("32");
        Hamiltonian plain = new(grid, s_well) { Interaction = 1 };
        Hamiltonian[] others =
        [
            new(grid, s_well) { Interaction = 2 },
            new(grid, s_well) { Interaction = 1, Mass = 2 },
            new(grid, s_well) { Interaction = 1, Hbar = 2 },
            new(grid, s_well) { Interaction = 1, Cutoff = 0.5 },
            new(grid, s_well + s_sine * s_x) { Interaction = 1 },
            new(new Grid(new Axis(32, -7, 7)), s_well) { Interaction = 1 },
            new(Grid("8x4"), s_x),
        ];
        Hamiltonian[] members = [.. others.SelectMany(other => new[] { plain, other })];
        Complex[] start = Textbook.Noise(32, 1);
        Complex[] states = [.. members.SelectMany(_ => start)];
        PropagatorOptions options = Fused with { VectorWidth = Math.Min(2, Kernels.WidestWidth) };
        using var batch = new Batch(members, Scheme.Strang, Step, options);
        batch.Advance(states, Steps);
        Complex[] expected = [.. members.SelectMany(member => Advanced(member, Scheme.Strang, Step, Steps, start, options))];
        AssertClose(expected, states, 1e-13, batch.Plan);
    }

    [Fact]
    public void NeitherThreadsNorAMemberThatHasBlownUpChangeTheOthers()
    {
        Hamiltonian hamiltonian = Of("contact", Grid("32"));
        Complex[] start = Textbook.Noise(20 * 32, 1);
        Complex[] Run(int threads)
        {
            using var batch = new Batch(Enumerable.Repeat(hamiltonian, 20), Scheme.Rkn4, Step, Fused with { Threads = threads });
            Complex[] states = [.. start];
            batch.Advance(states, Steps);
            return states;
        }

        Complex[] sound = Run(1);
        Assert.Equal(sound, Run(3));
        start[0] = double.NaN;
        Complex[] spoilt = Run(1);
        Assert.True(Complex.IsNaN(spoilt[31]));
        AssertClose(sound[32..], spoilt[32..], 1e-13, "a neighbour that is NaN");
    }

    [Fact]
    public void MisuseIsRefusedAndChangesNothing()
    {
        var hamiltonian = new Hamiltonian(Grid("16"), 1 / s_a + Field.OfTime(t => Math.Sqrt(0.05 - t)) * s_x);
        Assert.Throws<ArgumentException>(() => new Batch(Enumerable.Repeat(hamiltonian, 0), Scheme.Strang, Step));
        Assert.Throws<ArgumentException>(() => new Batch([hamiltonian, new(Grid("8"), 0)], Scheme.Strang, Step));
        Assert.Throws<ArgumentException>(() => new Batch(Enumerable.Repeat(hamiltonian, 8), Scheme.Strang, 0));
        var batch = new Batch(Enumerable.Repeat(hamiltonian, 8), Scheme.Strang, Step, Fused);
        Complex[] start = Textbook.Noise(8 * 16, 1);
        Complex[] states = [.. start];
        Assert.Contains("8 members of 16", Assert.Throws<ArgumentException>(() => batch.Advance(new Complex[16], 1)).Message);
        Assert.Throws<ArgumentException>(() => batch.Advance(new ComplexSingle[8 * 16], 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => batch.Advance(states, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => batch.Measure(states, 8));
        Assert.Throws<FieldValueException>(() => batch.SetParameter(1, "a", 0));
        Assert.Contains("t = 0.06", Assert.Throws<FieldValueException>(() => batch.Advance(states, 4)).Message);
        Assert.Equal(start, states);
        Assert.Equal(0, batch.Time);
        batch.Advance(states, 2);
        AssertClose(Advanced(hamiltonian, Scheme.Strang, Step, 2, start[16..32], Fused), states[16..32], 1e-13, "the old value");
        batch.Dispose();
        Assert.Throws<ObjectDisposedException>(() => batch.Advance(states, 1));
    }

    private static Hamiltonian Of(string kind, Grid grid) => kind switch
    {
        "static" => new(grid, s_well) { Mass = 1.3 },
        "walls" => new(new Grid(new Axis((int)grid.Points, -7, 8, Boundary.Wall)), s_well),
        "dispersion" => new(grid, s_well) { Dispersion = [s_x * s_x / 2 + s_x * s_x * s_x / 30] },
        "losses" => new(grid, s_well) { Absorber = s_a * s_x * s_x / 50, Cutoff = 1.2 },
        "contact" => new(grid, s_well) { Interaction = 30 },
        "interaction" => new(grid, 0) { InteractionMatrix = [[20 * s_a]] },
        "damped" => new(grid, s_well) { Interaction = 3, Damping = 0.1, ChemicalPotential = 2 },
        "tilt" => new(grid, s_well + s_a * s_sine * (s_x - 1)) { Interaction = 3 },
        "levels" => new(grid, s_well, s_x, s_a, 0.3),
        "mixture" => new(grid, [s_well, s_x], [new Coupling(0, 1, s_a)]) { InteractionMatrix = [[1, s_a], [s_a, 2]] },
        "drive" => new(grid, s_well * s_sine),
        "mass" => new(grid, s_x) { Dispersion = [s_a * s_x * s_x] },
        _ => new(grid, s_well) { Nonlinear = [Field.Density() * Field.Density()] },
    };
}
