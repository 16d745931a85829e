using HpcSplit.Tests.Propagation;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Terms;

/// <summary>Walls, dispersions, rotations and nonlocal terms, against the unsplit equation.</summary>
[Trait("Tier", "Full")]
public class MotionTests
{
    private const double Time = 0.3;

    public static TheoryData<string, string> Each => new()
    {
        { "16w", "plain" }, { "17n", "plain" }, { "9wx8n", "plain" }, { "5x4wx7n", "contact" },
        { "17", "odd" }, { "16", "odd negative hbar" }, { "15", "levels coupled" }, { "8x17", "odd levels" },
        { "8x16", "root" }, { "17x9", "root odd levels" }, { "4wx5x6n", "root odd" },
        { "16", "nonlocal" }, { "19", "nonlocal absorber" }, { "8x16", "nonlocal root" }, { "17x5", "nonlocal contact coupled" },
        { "6x3wx7", "nonlocal absorber coupled" }, { "34x3", "nonlocal driven" },
        { "32x32", "rotation contact" }, { "31x33", "magnetic rotation hbar" }, { "33x31", "rotation odd" },
    };

    [Theory]
    [MemberData(nameof(Each))]
    public void EachTermKeepsTheSchemesOrder(string shape, string words) => CheckOrder(shape, words);

    /// <summary>HPCSPLIT_TRIALS sets the number of combinations.</summary>
    [Fact]
    public void SoDoTheirCombinations()
    {
        var random = new Random(14);
        string[] words = ["odd", "negative", "root", "levels", "coupled", "contact", "nonlocal", "absorber", "driven", "hbar"];
        int[] sizes = [3, 4, 5, 8, 9, 17];
        for (int trial = 0; trial < int.Parse(Environment.GetEnvironmentVariable("HPCSPLIT_TRIALS") ?? "16", null); trial++)
        {
            int rank = random.Next(1, 4);
            string Axis(int _) => $"{sizes[random.Next(rank == 1 ? 3 : 0, rank == 3 ? 3 : 6)]}{"wn  "[random.Next(4)]}".Trim();
            string shape = string.Join('x', Enumerable.Range(0, rank).Select(Axis));
            CheckOrder(shape, string.Join(' ', words.Where(_ => random.Next(3) == 0)));
        }
    }

    [Theory]
    [InlineData("32x32", "rotation levels coupled nonlocal absorber")]
    [InlineData("31x32x2w", "magnetic nonlocal driven")]
    [InlineData("30x31", "rotation damping")]
    public void RotationsCombineWithTheOtherTerms(string shape, string words) => CheckOrder(shape, words);

    [Fact]
    public void ADriftThroughALargeAngleIsExact()
    {
        // A free packet spreads, and the frame turns under it.
        const double Angle = 2.5;
        const double Length = 0.5;
        var grid = new Grid(new Axis(61, -11, 11), new Axis(64, -11, 11));
        Complex Packet(double x, double y, double t) =>
            Complex.Exp(-((x - 1) * (x - 1) + y * y) / new Complex(2, 2 * t)) / new Complex(1, t);
        (double sin, double cos) = Math.SinCos(Angle);
        Complex[] start = grid.Sample((x, y) => Packet(x, y, 0));
        Complex[] expected = grid.Sample((x, y) => Packet(x * cos - y * sin, x * sin + y * cos, Length));
        foreach (Field[] dispersion in (Field[][])[null, [Field.ParseInMomenta("(px^2 + py^2)/2", 2)]])
        {
            var turning = new Hamiltonian(grid, 0) { Rotation = Angle / Length, Dispersion = dispersion };
            foreach (PropagatorOptions options in Engines)
                AssertClose(expected, Advanced(turning, Scheme.Strang, Length, 1, start, options), 1e-11, options.Backend);
        }
    }

    [Fact]
    public void DampingLeavesANonlocalTermOrderTwoAndSaysSo()
    {
        var model = new Model("16", "nonlocal damping");
        Complex[] expected = model.Equation().Solve(model.Start(), Time, 8);
        double Error(int steps) =>
            Textbook.Distance(expected, Advanced(model.Hamiltonian(), Scheme.Rkn4, Time / steps, steps, model.Start(), Fused));
        Assert.InRange(Math.Log2(Error(16) / Error(32)), 1.8, 4.2);
        using var propagator = new Propagator(model.Hamiltonian(), Scheme.Rkn4, 0.1);
        Assert.Contains("order 2", Assert.Single(propagator.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("37w", "levels odd")]
    [InlineData("37", "root odd nonlocal")]
    [InlineData("37x6n", "root odd levels nonlocal")]
    [InlineData("6x5x37", "magnetic rotation nonlocal coupled hbar")]
    [InlineData("12x10", "rotation root levels contact")]
    [InlineData("17x19", "magnetic")]
    [InlineData("4x7x3wx2", "rotation nonlocal")]
    [InlineData("3nx6wx9", "root nonlocal")]
    public void ProductsEnergiesFiltersAndStepsAgreeAtEveryWidth(string shape, string words)
    {
        var model = new Model(shape, words);
        Hamiltonian hamiltonian = model.Hamiltonian();
        Complex[] psi = Textbook.Noise(model.Levels * model.Grid.Points, 2);
        Complex[][] levels = [.. psi.Chunk((int)model.Grid.Points)];
        Complex[] image = model.Equation().Apply(psi, 0);
        double kinetic = model.Waves.Mean(psi, [.. levels.SelectMany((state, level) => model.Motion(level)(state))]);
        Complex[] filtered =
            [.. levels.SelectMany((state, level) => model.Waves.Operator(-1, k => Math.Cos(model.Dispersion(k, level)))(state))];
        Complex[] stepped = Advanced(hamiltonian, Scheme.Rkn4, 0.02, 2, psi, Fftw);
        foreach (PropagatorOptions options in Widths.Select(width => Fused with { VectorWidth = width }).Append(Fftw))
        {
            using var propagator = new Propagator(hamiltonian, Scheme.Rkn4, 5, options);
            var result = new Complex[psi.Length];
            propagator.ApplyHamiltonian(psi, result);
            AssertClose(image, result, 1e-12, options);
            Measurement measurement = propagator.Measure(psi);
            Assert.Equal(1, measurement.Kinetic / kinetic, 1e-12);
            Assert.Equal(1, (measurement.Energy + measurement.Interaction) / model.Waves.Mean(psi, image), 1e-12);
            Assert.Equal(1, measurement.SpectralNorm / measurement.Norm, 1e-13);

            psi.CopyTo(result, 0);
            propagator.SetFilter(Math.Cos);
            propagator.ApplyFilter(result);
            AssertClose(filtered, result, 1e-12, options);

            psi.CopyTo(result, 0);
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            propagator.SetStep(0.02);
            propagator.Advance(result, 2);
            propagator.Measure(result);
            Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
            AssertClose(stepped, result, 1e-12, options);
        }
    }

    [Theory]
    [InlineData("200wx180n", "plain")]
    [InlineData("200x180", "rotation nonlocal")]
    [InlineData("32x40x32", "root nonlocal absorber")]
    public void ThreadsGiveTheSameBitsAsOneAndAgreeWithFftw(string shape, string words)
    {
        Hamiltonian hamiltonian = new Model(shape, words).Hamiltonian();
        Complex[] start = Textbook.Noise(hamiltonian.Grid.Points, 3);
        Complex[] Run(PropagatorOptions options) => Advanced(hamiltonian, Scheme.Strang, 0.01, 3, start, options);
        Complex[] alone = Run(Fused);
        Assert.True(alone.AsSpan().SequenceEqual(Run(Fused with { Threads = 2 })));
        AssertClose(alone, Run(Fftw with { Threads = 2 }), 1e-12, shape);
    }

    private static void CheckOrder(string shape, string words)
    {
        var model = new Model(shape, words);
        Complex[] start = model.Start();
        Complex[] expected = model.Equation().Solve(start, Time, model.Turns ? 12 : 20);
        Hamiltonian hamiltonian = model.Hamiltonian();

        // The grid of a rotation hides errors below about 1e-8, so it takes the scheme with the largest ones.
        (Scheme Scheme, int Order, int Steps)[] runs = model.Turns ? [(Scheme.Yoshida4, 4, 2)] : [(Scheme.Rkn4, 4, 8), (Scheme.Bm6, 6, 2)];
        foreach (PropagatorOptions options in Engines)
        {
            foreach ((Scheme scheme, int order, int steps) in runs)
            {
                Complex[] coarse = Advanced(hamiltonian, scheme, Time / steps, steps, start, options);
                Complex[] psi = [.. start];
                using var propagator = new Propagator(hamiltonian, scheme, Time / (2 * steps), options);
                propagator.Advance(psi, 2 * steps);
                double error = Textbook.Distance(expected, psi);
                double measured = Math.Log2(Textbook.Distance(expected, coarse) / error);
                string what = $"{shape} {words}, {scheme.Name} on {options.Backend}: order {measured:F2} at {error:E1}";
                Assert.True(error < 1e-4 && (measured > order - 0.3 || error < 1e-12), what);
                Assert.Empty(propagator.Warnings);
                double energy = propagator.Measure(start).Energy;
                double change = Math.Abs(propagator.Measure(psi).Energy - energy);
                Assert.True(!model.Conserves || change < 1e-12 + 10 * error * (1 + Math.Abs(energy)), what);
            }
        }
    }
}
