using HpcSplit.Tests.Propagation;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Terms;

/// <summary>Observables, parameters and refusals of the terms that are not pointwise.</summary>
public class MotionLimitTests
{
    private static readonly Grid s_plane = Grid("8x6");
    private static readonly Grid s_box = new(new Axis(8, 0, 1, Boundary.Wall), new Axis(6, 0, 1, Boundary.Neumann));

    [Theory]
    [InlineData("12x17x5")]
    [InlineData("9x8x7n")]
    public void ObservablesMixPositionsWithOtherMomenta(string shape)
    {
        var model = new Model(shape, "hbar coupled");
        Complex[] psi = model.Start();
        double Mean(int axes, Func<double[], double> f) =>
            model.Waves.Mean(psi, [.. psi.Chunk((int)model.Grid.Points).SelectMany(model.Waves.Operator(axes, f))]);
        double[] expected =
            [0.8 * (Mean(0b010, c => c[0] * c[1]) - Mean(0b001, c => c[0] * c[1])), Mean(0b100, c => (0.64 * c[2] * c[2] + 1) * c[1])];
        Observable[] observables = [Observable.Parse("x*py - y*px", 3), Observable.Parse("y*pz^2 + y", 3)];
        foreach (PropagatorOptions options in (PropagatorOptions[])[Fused, Fftw])
        {
            using var propagator = new Propagator(model.Hamiltonian(), Scheme.Strang, 0.1, options with { Observables = observables });
            double[] means = new double[2];
            propagator.Measure(psi, means);
            Assert.Equal(expected[0], means[0], 1e-12);
            Assert.Equal(expected[1], means[1], 1e-12);
        }
    }

    [Fact]
    public void MomentumHasADirectionBetweenWalls()
    {
        var grid = new Grid(new Axis(64, -10, 10, Boundary.Wall));
        Complex[] psi = grid.Sample(x => Complex.Exp(new Complex(-x * x / 2, -1.5 * x)));
        grid.Normalize(psi);
        Observable[] observables = [Observable.Parse("px", 1), Observable.Parse("px^2", 1)];
        using var propagator = new Propagator(new Hamiltonian(grid, 0), Scheme.Strang, 0.1, new() { Observables = observables });
        double[] means = new double[2];
        propagator.Measure(psi, means);
        Assert.Equal(-1.5, means[0], 1e-12);
        Assert.Equal(2.75, means[1], 1e-12);
    }

    [Theory]
    [InlineData("a*px^2 + py^3", 0)]
    [InlineData("sqrt(a + px^2 + py^2)", 0)]
    [InlineData("a*px^2 + py^2", 0.3)]
    public void ParametersOfADispersionAndAKernelCanChange(string dispersion, double rotation)
    {
        Hamiltonian With(double a) => new(s_plane, Field.OfPoint(Bumps))
        {
            Dispersion = [Field.ParseInMomenta(dispersion, 2, new Dictionary<string, double> { ["a"] = a }, ["a"])],
            Nonlocal = Field.ParseInWaveVectors("1/(a + kx^2)", 2, new Dictionary<string, double> { ["a"] = a }, ["a"]),
            Rotation = rotation,
        };
        Complex[] Exercise(Propagator propagator)
        {
            Complex[] psi = Textbook.Noise(s_plane.Points, 1);
            var image = new Complex[psi.Length];
            propagator.Advance(psi, 2);
            propagator.ApplyHamiltonian(psi, image);
            return [.. image, propagator.Measure(psi).Energy];
        }
        using var changed = new Propagator(With(1), Scheme.Rkn4, 0.01);
        using var planned = new Propagator(With(0.4), Scheme.Rkn4, 0.01);
        Exercise(changed);
        changed.SetParameter("a", 0.4);
        AssertClose(Exercise(planned), Exercise(changed), 1e-13, dispersion);
    }

    [Fact]
    public void WhatHasNoMeaningIsRefusedWithItsCause()
    {
        static void Refused(string cause, Func<Hamiltonian> make, Scheme scheme = null, string observable = "x")
        {
            var options = new PropagatorOptions { Observables = [Observable.Parse(observable, 2)] };
            ArgumentException error =
                Assert.ThrowsAny<ArgumentException>(() => new Propagator(make(), scheme ?? Scheme.Rkn4, 0.1, options));
            Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        }
        static Field[] K(string formula) => [Field.ParseInMomenta(formula, 2)];
        static Field W(string formula) => Field.ParseInWaveVectors(formula, 2);

        Refused("dispersion is not a real number at px", () => new(s_plane, 0) { Dispersion = K("px^2 + i*py") });
        Refused("dispersion is infinite", () => new(s_plane, 0) { Dispersion = K("1/(px^2 + py^2)") });
        Refused("2 entries", () => new(s_plane, 0) { Dispersion = [.. K("px"), .. K("py")] });
        Refused("no time", () => new(s_plane, 0) { Dispersion = [Field.OfTime(Math.Sin)] });
        Refused("place of the mass", () => new(s_plane, 0) { Dispersion = K("px"), Mass = 2 });
        Refused("do not commute", () => new(s_plane, 0) { MagneticField = 1, Dispersion = K("px^4") });
        Refused("even in py", () => new(s_box, 0) { Dispersion = K("px^2 + py^3") });
        Refused("even in py", () => new(s_box, 0), observable: "x*py");
        Refused("must be periodic", () => new(s_box, 0) { Rotation = 1 });
        Refused("second axis", () => new(Grid("8"), 0) { MagneticField = 1 });
        Refused("finite", () => new(s_plane, 0) { Rotation = double.NaN });
        Refused("complex angle", () => new(s_plane, 0) { Rotation = 1, Dispersion = K("px^4"), Damping = 0.1 });
        Refused("force", () => new(s_plane, 0) { Dispersion = K("px^2") }, Scheme.Named("chin4"));
        Refused("k = 0", () => new(s_plane, 0) { Nonlocal = W("1/(kx^2 + ky^2)") });
        Refused("k and −k", () => new(s_plane, 0) { Nonlocal = W("exp(kx/9)") });
        Refused("through the boundaries", () => new(s_box, 0) { Nonlocal = W("exp(-kx^2)") });
        Refused("complex", () => new(s_plane, 0) { Nonlocal = W("exp(-kx^2)") }, Scheme.Sc4r);
    }

    [Theory]
    [InlineData("(px - 1)^2/3 + px*py", 0)]
    [InlineData("px^4 + py^2", 1)]
    public void OnlyADispersionBeyondTheSquareCostsOrder(string formula, int warnings)
    {
        using var propagator =
            new Propagator(new Hamiltonian(s_plane, 0) { Dispersion = [Field.ParseInMomenta(formula, 2)] }, Scheme.Rkn6, 0.1);
        Assert.Equal(warnings, propagator.Warnings.Count);
    }

    [Fact]
    public void TheTransposeOfAnOddDispersionIsThatOfItsMatrix()
    {
        Hamiltonian hamiltonian = new Model("6x8", "odd root").Hamiltonian();
        Complex[] u = Textbook.Noise(48, 1);
        Complex[] v = Textbook.Noise(48, 2);
        Complex Element(Complex[] left, Hamiltonian h, Complex[] right) =>
            left.Zip(Advanced(h, Scheme.Strang, 0.3, 1, right, Fused), Complex.Multiply).Aggregate(Complex.Add);
        Assert.InRange((Element(u, hamiltonian, v) - Element(v, hamiltonian.Transposed(), u)).Magnitude, 0, 1e-13);
    }
}
