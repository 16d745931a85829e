using HpcSplit.Fields;
using HpcSplit.Simd;
using HpcSplit.Terms;
using HpcSplit.Tests.Propagation;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Terms;

/// <summary>A term that the engine has never heard of. This file is all of it.</summary>
public class NewTermTests
{
    public static TheoryData<Backend, string> Cases => new()
    {
        { Backend.Fused, "15" }, { Backend.Fftw, "15" }, { Backend.Fused, "5x6" }, { Backend.Fftw, "5x6" },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void ItPropagatesAndMeasures(Backend backend, string shape)
    {
        Grid grid = Grid(shape);
        Complex[] start = Textbook.Noise(grid.Points, 1);
        Complex[] psi = [.. start];
        using var propagator = new Propagator(WithQuintic(grid), Scheme.Rkn6, 0.01, Fftw with { Backend = backend });
        propagator.Advance(psi, 30);
        AssertClose(EquationOf(grid).Solve(start, 0.3, 20), psi, 1e-9, backend);

        var textbook = new Textbook(grid, []);
        double energy = start.Select((z, j) => Strength(textbook.Position(j)) * Math.Pow(z.Magnitude, 6) / 3).Sum() * grid.CellVolume;
        Assert.Equal(energy, propagator.Measure(start).Interaction, 1e-14);
        Assert.Equal(propagator.Measure(start).Energy, propagator.Measure(psi).Energy, 1e-8);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void ItRelaxesToAStationaryState(Backend backend, string shape)
    {
        Grid grid = Grid(shape);
        Complex[] psi = grid.SamplePoints(_ => 1);
        using var propagator = new Propagator(WithQuintic(grid), Scheme.Bccm6, 0.025, Fftw with { Backend = backend, ImaginaryTime = true });
        for (int step = 0; step < 1000; step++)
        {
            propagator.Advance(psi, 1);
            grid.Normalize(psi);
        }
        Complex[] image = EquationOf(grid).Apply(psi, 0);
        Complex mean = psi.Zip(image, (z, hz) => Complex.Conjugate(z) * hz).Aggregate(Complex.Add) * grid.CellVolume;
        Assert.InRange(grid.Norm([.. image.Zip(psi, (hz, z) => hz - mean * z)]), 0, 1e-8);
    }

    private static double Strength(ReadOnlySpan<double> r) => 2 + Math.Sin(r[0]);

    private static Hamiltonian WithQuintic(Grid grid) => new Hamiltonian(grid, Field.OfPoint(Bumps)).With(new Quintic(Field.OfPoint(Strength)));

    private static Equation EquationOf(Grid grid) => new(grid, 1, (_, _, r, _, n) => Bumps(r) + Strength(r) * n[0] * n[0]);

    /// <summary>g(x)·n².</summary>
    private sealed record Quintic(Field Strength) : LocalTerm
    {
        public override string Name => "the quintic term";

        public override IReadOnlyList<TermInput> Inputs => [new(Strength, new FieldRole("quintic strength"))];

        protected override Traits OwnTraits => Traits.All & ~(Traits.Linear | Traits.AtMostCubic);

        public override unsafe void AddTo(ref LocalSum sum, Sampler[] inputs)
        {
            double* room = stackalloc double[Block.MaxPoints];
            var square = new Block(room, sum.Kernels.Width);
            sum.Kernels.AddProduct(square, sum.Stretch.Count, default, sum.Density(), sum.Density());
            for (int level = 0; level < sum.Levels; level++)
                sum.AddEnergy(level, sum.Read(inputs[0]), square);
        }
    }
}
