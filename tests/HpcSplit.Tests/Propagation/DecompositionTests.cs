using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Tests.Propagation;

/// <summary>The distributed path with threads in the place of processes, so it needs no MPI.</summary>
public class DecompositionTests
{
    private static readonly string[] s_kinds = ["static", "partial", "driven", "absorbing", "nonlinear", "two levels", "forces"];

    [Fact]
    [Trait("Tier", "Full")]
    public void AnyShapeOnAnyNumberOfProcessesAgreesWithOne()
    {
        var random = new Random(8);
        for (int trial = 0; trial < 70; trial++)
        {
            int rank = random.Next(2, 5), most = rank switch { 2 => 40, 3 => 13, _ => 5 };
            string shape = string.Join('x', Enumerable.Range(0, rank).Select(_ => random.Next(2, most + 1)));
            int width = Math.Min(1 << random.Next(4), Kernels.WidestWidth);
            Compare(shape, s_kinds[trial % s_kinds.Length], random.Next(1, 6), width, panelBytes: 1L << random.Next(10, 16), budget: 1L << random.Next(8, 20));
        }
    }

    [Theory]
    [InlineData("5x16", "static", 4)] // no rows on the last process
    [InlineData("16x5", "driven", 4)] // no columns on most
    [InlineData("6x4300", "static", 3)] // rows in pieces, the last of them ragged
    [InlineData("6x4300", "two levels", 2)]
    [InlineData("4x3x1100", "forces", 2)]
    [InlineData("13x5x3x4", "two levels", 3)] // several slabs in a tile
    [InlineData("48x40x64", "static", 2)] // tables large enough to be shared by conjugate kicks
    public void EdgesOfThePanelsAgreeWithOneProcess(string shape, string kind, int size) => Compare(shape, kind, size, width: 0, panelBytes: 1 << 15);

    [Theory]
    [InlineData("48x40x64", "absorbing", 2)]
    [InlineData("48x40x64", "driven", 3)]
    [InlineData("250x270", "two levels", 2)]
    [InlineData("250x270", "nonlinear", 2)]
    public void WorkersInEachProcessAgreeWithOneProcess(string shape, string kind, int size) =>
        Compare(shape, kind, size, width: 0, panelBytes: 1 << 19, threads: 2);

    [Theory]
    [InlineData("9wx14n", "plain", 3)]
    [InlineData("13x22", "rotation magnetic coupled", 3)]
    [InlineData("5x16", "rotation root levels nonlocal", 4)]
    [InlineData("16x5", "root odd nonlocal absorber", 4)]
    [InlineData("6x4300", "root", 3)]
    [InlineData("6x4300", "magnetic", 2)]
    [InlineData("7x9x10w", "magnetic nonlocal", 2)]
    [InlineData("6wx5x3nx4", "root odd levels nonlocal", 3)]
    public void TermsThatAreNotPointwiseAgreeWithOneProcess(string shape, string words, int size) =>
        Compare(new Terms.Model(shape, words).Hamiltonian(), Scheme.Strang, words, size, width: 0, panelBytes: 1 << 11);

    [Theory]
    [InlineData("strang", 10, 10)]
    [InlineData("rkn4", 3, 18)]
    [InlineData("sc3r", 1, 4)] // three stages end in the columns, which must go home
    public void AStageTakesOneTranspose(string scheme, int steps, int transposes)
    {
        using var meeting = new Barrier(1);
        var alone = new Threads(0, 1, meeting, new double[1][]);
        using var propagator = new Propagator(new Hamiltonian(Setups.Grid("8x8"), Field.Coordinate(0)), Scheme.Named(scheme), 0.01, new() { Decomposition = alone });
        propagator.Advance(new Complex[64], steps);
        Assert.Equal(transposes, alone.Transposes);
    }

    private static void Compare(string shape, string kind, int size, int width, long panelBytes, long budget = 1 << 30, int threads = 1)
    {
        (Hamiltonian hamiltonian, Scheme scheme) = Describe(Setups.Grid(shape), kind);
        Compare(hamiltonian, scheme, $"{shape}, {kind}", size, width, panelBytes, budget, threads);
    }

    private static void Compare(
        Hamiltonian hamiltonian, Scheme scheme, string name, int size, int width, long panelBytes, long budget = 1 << 30, int threads = 1)
    {
        Grid grid = hamiltonian.Grid;
        bool periodic = grid.Axes.All(axis => axis.IsPeriodic);
        Observable directed = periodic
            ? Observable.OfMomentum(Field.OfPoint(Setups.Bumps))
            : Observable.Parse("x2*p1 + x1*p2^2", grid.Rank);
        Observable[] observables = [Observable.OfPosition(hamiltonian.Energies[0]), directed];
        var options = new PropagatorOptions { Backend = Backend.Fused, VectorWidth = width, Threads = threads, Observables = observables, TableBudget = budget };
        Complex[] start = Textbook.Noise(hamiltonian.Levels * grid.Points, 1), expected = [.. start], actual = new Complex[start.Length];
        double[] measured = Evolve(hamiltonian, scheme, options, expected);

        using var meeting = new Barrier(size);
        var posted = new double[size][];
        Task<double[]>[] processes = [.. Enumerable.Range(0, size).Select(rank => Task.Factory.StartNew(() =>
        {
            var decomposition = new Threads(rank, size, meeting, posted) { PanelBytes = panelBytes };
            (int first, int count) = decomposition.Range(grid.Axes[0].Points, rank);
            int slab = (int)grid.Points / grid.Axes[0].Points;
            int[] own = [.. Enumerable.Range(0, hamiltonian.Levels).SelectMany(level => Enumerable.Range(level * (int)grid.Points + first * slab, count * slab))];
            Complex[] psi = [.. own.Select(j => start[j])];
            double[] values = Evolve(hamiltonian, scheme, options with { Decomposition = decomposition }, psi);
            for (int j = 0; j < own.Length; j++)
                actual[own[j]] = psi[j];
            return values;
        }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Task.WaitAll(processes);

        string what = $"{name}, {size} processes, width {width}, panels of {panelBytes}";
        Assert.True(Textbook.Distance(expected, actual) < 1e-13, what);
        foreach (Task<double[]> process in processes)
            Assert.True(measured.Zip(process.Result).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-12 * (measured[0] * measured[0] + Math.Abs(pair.First))), what);
    }

    /// <summary>An odd and an even number of steps, since a call can end in either region.</summary>
    private static double[] Evolve(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options, Complex[] psi)
    {
        using var propagator = new Propagator(hamiltonian, scheme, 1e-3 / hamiltonian.Grid.Axes.Max(axis => axis.Points / 20.0), options);
        Assert.Equal(options.Threads, propagator.Threads);
        double[] means = new double[2];
        propagator.Advance(psi, 1);
        propagator.Advance(psi, 2);
        Measurement measurement = propagator.Measure(psi, means);
        return [measurement.Norm, measurement.SpectralNorm, measurement.Kinetic, measurement.Potential, measurement.Population2, .. means];
    }

    private static (Hamiltonian, Scheme) Describe(Grid grid, string kind)
    {
        Field bumps = Field.OfPoint(Setups.Bumps), x = Field.Coordinate(0), last = Field.Coordinate(grid.Rank - 1);
        return kind switch
        {
            "static" => (new Hamiltonian(grid, bumps), Scheme.Named("sc3r")),
            "partial" => (new Hamiltonian(grid, Field.Coordinate(1)), Scheme.Strang),
            "driven" => (new Hamiltonian(grid, bumps + Field.OfTime(t => 100 * t) * x), Scheme.Strang),
            "absorbing" => (new Hamiltonian(grid, bumps) { Absorber = last * last / 10 }, Scheme.Rkn4),
            "nonlinear" => (new Hamiltonian(grid, bumps) { Interaction = 3 }, Scheme.Strang),
            "two levels" => (new Hamiltonian(grid, bumps, -bumps, x, last), Scheme.Strang),
            _ => (new Hamiltonian(grid, x * Field.Coordinate(1) * last / 10), Scheme.Named("chin4")),
        };
    }

    private sealed unsafe class Threads(int rank, int size, Barrier meeting, double[][] posted) : Decomposition(rank, size)
    {
        public int Transposes { get; private set; }

        public override void Transpose(double* blocks, int length)
        {
            Transposes++;
            double[][] all = Swap(new Span<double>(blocks, Size * length).ToArray());
            for (int process = 0; process < Size; process++)
                all[process].AsSpan(Rank * length, length).CopyTo(new Span<double>(blocks + process * length, length));
        }

        public override void Sum(Span<double> values)
        {
            double[][] all = Swap(values.ToArray());
            for (int i = 0; i < values.Length; i++)
                values[i] = all.Sum(theirs => theirs[i]);
        }

        private double[][] Swap(double[] own)
        {
            posted[Rank] = own;
            Meet();
            double[][] all = [.. posted];
            Meet();
            return all;
        }

        private void Meet() => Assert.True(meeting.SignalAndWait(TimeSpan.FromSeconds(30)), "A process left the others waiting.");
    }
}
