using HpcSplit.Simd;

namespace HpcSplit.Tests.Propagation;

internal static class Setups
{
    public static readonly PropagatorOptions Fused = new() { Backend = Backend.Fused };
    public static readonly PropagatorOptions Fftw = new() { Backend = Backend.Fftw, FftwPlanningLimit = TimeSpan.Zero };

    public static IEnumerable<int> Widths => Enumerable.Range(0, 4).Select(halvings => 8 >> halvings).Where(width => width <= Kernels.WidestWidth);

    /// <summary>The emulated platforms have no FFTW.</summary>
    public static PropagatorOptions[] Engines { get; } =
        Environment.GetEnvironmentVariable("HPCSPLIT_EMULATED") is null ? [Fused, Fftw] : [Fused];

    /// <summary>Both back ends at every vector width of this processor.</summary>
    public static IEnumerable<PropagatorOptions> All =>
        Widths.SelectMany(width => Engines.Select(backend => backend with { VectorWidth = width }));

    /// <summary>A grid such as "12x10" with spacings near ½, which keeps kinetic phases small at any size.</summary>
    public static Grid Grid(string shape) =>
        new([.. shape.Split('x').Select(n => int.Parse(n, null)).Select((n, axis) => new Axis(n, -0.25 * n, (0.25 + 0.03 * axis) * n))]);

    public static double[] Masses(Grid grid) => [.. Enumerable.Range(0, grid.Rank).Select(axis => 1 + 0.4 * axis)];

    /// <summary>Bounded, with no symmetry, and not a sum over the axes.</summary>
    public static double Bumps(ReadOnlySpan<double> r)
    {
        double phase = 0.3;
        for (int axis = 0; axis < r.Length; axis++)
            phase += (0.7 + 0.2 * axis) * r[axis];
        return Math.Cos(phase) + 0.5 * Math.Sin(r[0]);
    }

    public static Hamiltonian Bumpy(Grid grid) => new(grid, Field.OfPoint(Bumps)) { Masses = Masses(grid) };

    public static Complex[] Advanced(Hamiltonian hamiltonian, Scheme scheme, double step, int steps, Complex[] start, PropagatorOptions options)
    {
        Complex[] psi = [.. start];
        using var propagator = new Propagator(hamiltonian, scheme, step, options);
        propagator.Advance(psi, steps);
        return psi;
    }

    public static void AssertClose(Complex[] expected, Complex[] actual, double tolerance, object what)
    {
        double distance = Textbook.Distance(expected, actual);
        Assert.True(distance <= tolerance, $"off by {distance:E2} with {what}");
    }
}
