using HpcSplit.Formulas;
using MathNet.Numerics.LinearAlgebra;

namespace HpcSplit.Analysis.Tests;

public class ConvergenceTests
{
    private const double End = 100, Mass = 8;

    // A pendulum, smooth and resolved so that [V,[V,[V,T]]] = 0 holds on the grid too. The optimised schemes have such
    // small leading errors that they seem of higher order down to rounding, unless a long, wide swing accumulates them.
    private static readonly Axis Axis = new(64, -Math.PI, Math.PI);
    private static readonly Hamiltonian Hamiltonian = new(new Grid(Axis), Field.Parse("8*cos(x)", 1)) { Mass = Mass };
    private static readonly Complex[] Initial = Hamiltonian.Grid.Sample(x => Math.Exp(-8 * (1 + Math.Cos(x - 1.3))));
    private static readonly DenseModel Dense = DenseModel.Of(Axis, x => 8 * Math.Cos(x));
    private static readonly Complex[] Exact = [.. (Dense with { Kinetic = Dense.Kinetic / Mass }).Exact(End) * CreateVector.Dense(Initial)];

    public static TheoryData<string> Names => [.. Scheme.Names, "processed(lie)", "processed(sc3r)"];

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Tier", "Full")]
    public void EverySchemeConvergesAtItsOrder(string name) => Assert.Equal(Scheme.Named(name).Order, ObservedOrder(Scheme.Named(name)), 0.2);

    [Fact]
    public void SwappedSchemesConvergeAtTheirGeneralOrder()
    {
        foreach (Scheme scheme in (Scheme[])[Scheme.Lie, Scheme.Strang, Scheme.Sc3r, Scheme.Rkn6, Scheme.Bm6])
            Assert.Equal(scheme.GeneralOrder, ObservedOrder(scheme.Swap()), 0.2);
    }

    // One rule for all schemes: the slope between the two finest runs whose errors are still above rounding.
    private static double ObservedOrder(Scheme scheme)
    {
        List<(int Steps, double Error)> runs = [];
        foreach (int steps in Enumerable.Range(0, 17).Select(k => (int)Math.Round(End * Math.Pow(2, k / 2.0))))
        {
            using var propagator = new Propagator(Hamiltonian, scheme, End / steps);
            Complex[] psi = [.. Initial];
            propagator.Advance(psi, steps);
            double error = ReferenceState.Distance(Hamiltonian.Grid, psi, Exact);
            if (error < Math.Max(1e-11, 1.4e-15 * propagator.FftPairs))
                break;
            runs.Add((steps, error));
        }
        return Math.Log(runs[^2].Error / runs[^1].Error, (double)runs[^1].Steps / runs[^2].Steps);
    }
}
