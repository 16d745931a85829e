using System.Runtime.InteropServices;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

[Trait("Category", "Kernel")]
public class TransformTests
{
    [Fact]
    [Trait("Tier", "Full")]
    public void BackEndsAndWidthsAgreeOnASampleOfSizes() => EverySizeTests.Compare(Enumerable.Range(2, 4095).Where(n => n <= 130 || n % 97 == 0 || n % 256 == 0));

    [Theory]
    [InlineData("2")]
    [InlineData("3")]
    [InlineData("8")]
    [InlineData("30")]
    [InlineData("64")]
    [InlineData("96")]
    [InlineData("104")]
    [InlineData("127")]
    [InlineData("150")]
    [InlineData("512")]
    [InlineData("750")]
    [InlineData("845")]
    [InlineData("1000")]
    [InlineData("8192")]
    [InlineData("2x2")]
    [InlineData("5x16")]
    [InlineData("16x5")]
    [InlineData("9x50")]
    [InlineData("3x30")]
    [InlineData("13x26")]
    [InlineData("17x24")]
    [InlineData("52x64")]
    [InlineData("169x8")]
    [InlineData("64x128")]
    [InlineData("300x3")]
    [InlineData("3x1100")]
    [InlineData("1024x8")]
    [InlineData("143x37")]
    [InlineData("12x10x9")]
    [InlineData("5x11x100")]
    [InlineData("7x19x32")]
    [InlineData("16x8x64")]
    [InlineData("19x2x3")]
    [InlineData("11x8x8")]
    [InlineData("7x5x2x6")]
    [InlineData("6x5x4x24")]
    [InlineData("4x17x3x7")]
    [InlineData("3x2x4x2x5x8")]
    public void StepsAndMeasurementsMatchTheTextbook(string shape)
    {
        Grid grid = Grid(shape);
        var textbook = new Textbook(grid, Masses(grid));
        Complex[] start = Textbook.Noise(grid.Points, 1);
        grid.Normalize(start);
        Complex[] expected = textbook.Advance(start, Scheme.Sc3r, 0.1, 2, Textbook.Scalar((r, _) => Bumps(r), 0.1));
        static double Skew(ReadOnlySpan<double> r) => Math.Tanh(r[0] + 0.3 * r[^1] * r[r.Length / 2]);
        double[] values =
        [
            1, 1, textbook.InMomentum(start, textbook.Kinetic), textbook.InPosition(start, r => Bumps(r)),
            textbook.InMomentum(start, p => Skew(p)), textbook.InPosition(start, r => Skew(r)),
        ];

        foreach (PropagatorOptions options in All)
        {
            Observable[] observables = [Observable.OfMomentum(Field.OfPoint(Skew)), Observable.OfPosition(Field.OfPoint(Skew))];
            using var propagator = new Propagator(Bumpy(grid), Scheme.Sc3r, 0.1, options with { Observables = observables });
            Complex[] psi = [.. start];
            double[] means = new double[2];
            Measurement m = propagator.Measure(psi, means);
            Assert.Equal(values, [m.Norm, m.SpectralNorm, m.Kinetic, m.Potential, .. means], (a, b) => Math.Abs(a - b) < 1e-12);
            propagator.Advance(psi, 2);
            AssertClose(expected, psi, 1e-12, options);
            Assert.Equal(6, propagator.FftPairs);
        }
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void RandomGridsOfShortAxesMatchFftw()
    {
        var random = new Random(21);
        int[] lengths = [2, 2, 3, 4, 5, 6, 8, 8, 9, 12, 16, 17, 37, 64];
        IEnumerable<int[]> shapes = Enumerable.Range(0, 400).Select(i => random.GetItems(lengths, 3 + i % 4));
        foreach (string shape in shapes.Where(points => points.Aggregate(1L, (all, n) => all * n) < 10_000).Select(points => string.Join('x', points)))
        {
            Hamiltonian hamiltonian = Bumpy(Grid(shape));
            Complex[] start = Textbook.Noise(hamiltonian.Grid.Points, 4);
            using var fftw = new Propagator(hamiltonian, Scheme.Sc3r, 0.1, Fftw);
            Complex[] expected = Advanced(hamiltonian, Scheme.Sc3r, 0.1, 2, start, Fftw);
            foreach (int width in Widths)
            {
                PropagatorOptions options = Fused with { VectorWidth = width, TableBudget = random.Next(2) << 30 };
                using var fused = new Propagator(hamiltonian, Scheme.Sc3r, 0.1, options);
                Complex[] psi = [.. start];
                Assert.Equal(1, fused.Measure(psi).Energy / fftw.Measure(psi).Energy, 1e-12);
                fused.Advance(psi, 2);
                AssertClose(expected, psi, 1e-13, (shape, options));
            }
        }
    }

    [Theory]
    [InlineData("131072")]
    [InlineData("100003")]
    [InlineData("75000")]
    [InlineData("72000")]
    [InlineData("56250")]
    [InlineData("65536")]
    [InlineData("256x320")]
    [InlineData("1024x64")]
    [InlineData("2x1024x32")]
    [InlineData("250x270")]
    [InlineData("48x40x64")]
    [InlineData("39x45x50")]
    [InlineData("37x41x53")]
    [InlineData("3x160x256")]
    [InlineData("3125x4x4")]
    [InlineData("7x6x5x8x6x6")]
    [Trait("Tier", "Full")]
    public void LargeGridsMatchFftwAndGiveTheSameBitsOnAnyNumberOfThreads(string shape)
    {
        Grid grid = Grid(shape);
        Complex[] start = Textbook.Noise(grid.Points, 2);
        (Complex[] Psi, Measurement Measured) Run(PropagatorOptions options)
        {
            Complex[] psi = [.. start];
            using var propagator = new Propagator(Bumpy(grid), Scheme.Sc3r, 0.1, options);
            Assert.Equal(options.Threads, propagator.Threads);
            propagator.Advance(psi, 2);
            return (psi, propagator.Measure(psi));
        }

        var one = Run(Fused);
        var fftw = Run(Fftw with { Threads = 2 });
        AssertClose(fftw.Psi, one.Psi, 1e-13, "FFTW");
        Assert.Equal(1, fftw.Measured.Energy / one.Measured.Energy, 1e-13);
        AssertClose(one.Psi, Run(Fused with { TableBudget = 0 }).Psi, 1e-14, "phases on the fly");
        foreach (int threads in new[] { 2, 3 })
        {
            var many = Run(Fused with { Threads = threads });
            Assert.True(one.Psi.AsSpan().SequenceEqual(many.Psi));
            Assert.Equal(one.Measured, many.Measured);
        }
    }

    [Theory]
    [InlineData("64")]
    [InlineData("13")]
    [InlineData("35")]
    [InlineData("6x11")]
    [InlineData("9x30")]
    public void AStateMayLieAtAnyAlignmentAndNothingBesideItIsTouched(string shape)
    {
        Hamiltonian hamiltonian = Bumpy(Grid(shape));
        Complex[] start = Textbook.Noise(hamiltonian.Grid.Points, 3);
        foreach (PropagatorOptions options in All)
        {
            Complex[] expected = Advanced(hamiltonian, Scheme.Sc4r, 0.1, 2, start, options);
            using var propagator = new Propagator(hamiltonian, Scheme.Sc4r, 0.1, options);
            for (int offset = 0; offset <= 64; offset++)
            {
                // All ones is a NaN, which would also spoil the result if it were read.
                byte[] bytes = [.. Enumerable.Repeat((byte)0xFF, 16 * start.Length + 256)];
                Span<Complex> psi = MemoryMarshal.Cast<byte, Complex>(bytes.AsSpan(offset, 16 * start.Length));
                start.CopyTo(psi);
                propagator.Advance(psi, 2);
                Assert.True(psi.SequenceEqual(expected));
                Assert.False(bytes.AsSpan(0, offset).ContainsAnyExcept((byte)0xFF) || bytes.AsSpan(offset + 16 * start.Length).ContainsAnyExcept((byte)0xFF));
            }
        }
    }

    [Theory]
    [InlineData("127")]
    [InlineData("67x101")]
    public void AmplifyingKineticFlowsStayAccurateOnPaddedAxes(string shape)
    {
        // The first drift of sc3c multiplies the highest modes by about e^14, and the second takes that back.
        Grid grid = new([.. Grid(shape).Axes.Select(axis => new Axis(axis.Points, -9, 9))]);
        double step = 14 / (0.2887 * grid.Axes.Sum(axis => Math.Pow(Math.PI / axis.Spacing, 2) / 2));
        var free = new Hamiltonian(grid, Field.OfPoint(_ => 0));
        Complex[] start = grid.SamplePoints(r => Math.Exp(-r[0] * r[0] - r[^1] * r[^1] / 2));
        AssertClose(Advanced(free, Scheme.Strang, step, 1, start, Fftw), Advanced(free, Scheme.Sc3c, step, 1, start, Fused), 1e-13, shape);
    }
}
