using HpcSplit.Integration;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

/// <summary>Grids with a short last axis, where another fills the lanes. FFTW, which keeps the axes in order, is the reference.</summary>
public class AxisOrderTests
{
    private static readonly Dictionary<string, double> Depth = new() { ["depth"] = 0.6 };

    private static readonly Dictionary<string, Func<Grid, Hamiltonian>> Problems = new()
    {
        ["array"] = grid => new(grid, Field.FromValues(grid, Field.OfPoint(Bumps).Sample(grid)) * Well + 0.1 * Field.Noise(grid, 3)),
        ["tilt"] = grid => new(grid, Well + Field.Parse("sin(t)*(x - 2*y + 3*z)", 3)) { Masses = Masses(grid), Interaction = 0.7 },
        ["drive"] = grid => new(grid, Well + Field.OfPositionAndTime((x, y, z, t) => Math.Cos(x - 2 * y + 3 * z + t))),
        ["levels"] = grid => new(grid, Well, Field.Parse("cos(y)", 3), Field.Parse("sin(x)", 3), 0.2),
        ["dispersion"] = grid => new(grid, Well) { Dispersion = [Field.ParseInMomenta("sqrt(1 + px^2 + 2*py^2 + 3*pz^2)", 3)] },
        ["walls"] = grid => new(new Grid(grid.Axes[0], grid.Axes[1], new Axis(grid.Axes[2].Points, -1, 1, Boundary.Wall)), Well),
    };

    private static Field Well => Field.Parse("depth*cos(x + 2*y)", 3, Depth, ["depth"]);

    public static TheoryData<string, string> Cases()
    {
        TheoryData<string, string> cases = [];
        foreach (string problem in Problems.Keys)
        {
            cases.Add(problem, "16x5x3");
            cases.Add(problem, "3x15x2");
        }
        return cases;
    }

    [Theory]
    [InlineData("16x3", "x")]
    [InlineData("16x5x3", "x")]
    [InlineData("3x15x3", "y")]
    [InlineData("2x16x3x3", "x2")]
    public void AdvancesAsTheTextbookDoes(string shape, string lanes)
    {
        Grid grid = Grid(shape);
        Complex[] start = Textbook.Noise(grid.Points, 1);
        var textbook = new Textbook(grid, Masses(grid));
        Complex[] expected = textbook.Advance(start, Scheme.Strang, 0.1, 3, Textbook.Scalar((r, _) => Bumps(r), 0.1));
        foreach (int width in Widths.Where(width => width > 1))
        {
            Complex[] psi = [.. start];
            using var propagator = new Propagator(Bumpy(grid), Scheme.Strang, 0.1, Fused with { VectorWidth = width });
            propagator.Advance(psi, 3);
            Assert.Contains($"lanes along {lanes};", propagator.Plan);
            AssertClose(expected, psi, 1e-13, width);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryOperationAgreesWithFftw(string problem, string shape)
    {
        Hamiltonian hamiltonian = Problems[problem](Grid(shape));
        Complex[] expected = Outcomes(hamiltonian, Engines[^1] with { VectorWidth = 1 });
        AssertClose(expected, Outcomes(hamiltonian, Fused), 1e-12, "double");
        AssertClose(expected, Outcomes(hamiltonian, Fused with { Precision = Precision.Single }), 1e-5, "single");
    }

    [Fact]
    public void AFaultIsNamedByTheProblemsOwnAxes()
    {
        var grid = new Grid(new Axis(16, -8, 8), new Axis(3, 0, 3), new Axis(3, 10, 13));
        var pole = new Hamiltonian(grid, (x, y, z) => 1 / (Math.Abs(x - 5) + Math.Abs(y - 2) + Math.Abs(z - 11)));
        var fault = Assert.Throws<FieldValueException>(() => new Propagator(pole, Scheme.Strang, 0.1));
        Assert.Contains("x = 5, y = 2, z = 11", fault.Message);
    }

    /// <summary>The results of advancing, changing a parameter, measuring, multiplying by H and relaxing, end to end.</summary>
    private static Complex[] Outcomes(Hamiltonian hamiltonian, PropagatorOptions options)
    {
        string[] formulas = ["x + y^2*z", "px + 2*py^2", "x*py - y*px", "pz^2*x"];
        options = options with { Observables = [.. formulas.Select(formula => Observable.Parse(formula, 3))] };
        using var propagator = new Propagator(hamiltonian, Scheme.Yoshida4, 0.02, options);
        Complex[] psi = Textbook.Noise(propagator.StateLength, 2);
        hamiltonian.Grid.Normalize(psi);
        propagator.Advance(psi, 3);
        propagator.SetParameter("depth", 0.9);
        propagator.Advance(psi, 2);

        double[] means = new double[formulas.Length];
        Measurement measured = propagator.Measure(psi, means);
        Complex[] product = Textbook.Noise(psi.Length, 3);
        Complex[] sum = Textbook.Noise(psi.Length, 4);
        propagator.ApplyHamiltonian(psi, product, new Combination { Scale = 0.1, Kept = -0.01, Sum = sum, SumWeight = new Complex(1, 2) });

        var condensate = new Hamiltonian(hamiltonian.Grid, Well) { Interaction = 0.7 };
        Complex[] firstLevel = psi[..(int)hamiltonian.Grid.Points];
        Complex[] relaxed = Advanced(condensate, Scheme.Strang, 0.02, 2, firstLevel, options with { ImaginaryTime = true });
        return [.. psi, .. means.Select(mean => (Complex)mean), measured.Kinetic, measured.Potential, .. product, .. sum, .. relaxed];
    }
}
