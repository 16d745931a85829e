namespace HpcSplit.Tests;

public class SchemeTests
{
    [Theory]
    [InlineData("lie", 1, 1, 1)]
    [InlineData("strang", 2, 2, 1)]
    [InlineData("yoshida4", 4, 4, 3)]
    [InlineData("sc3c", 3, 3, 2)]
    [InlineData("sc4c", 4, 4, 3)]
    [InlineData("p4c", 4, 4, 3)]
    [InlineData("sc3r", 3, 3, 3)]
    [InlineData("sc4r", 4, 4, 5)]
    [InlineData("p4r", 4, 4, 4)]
    [InlineData("xi-sc4r", 4, 4, 8)]
    [InlineData("xi-p4r", 4, 4, 6)]
    [InlineData("rkn4", 4, 4, 6)]
    [InlineData("rkn6", 6, 4, 11)]
    [InlineData("rkn8", 8, 4, 19)]
    [InlineData("bm6", 6, 6, 10)]
    [InlineData("sc5r-rkn", 5, 3, 8)]
    [InlineData("sc6r-rkn", 6, 3, 11)]
    [InlineData("sc6r", 6, 6, 15)]
    [InlineData("bccm4", 4, 4, 4)]
    [InlineData("bccm6", 6, 6, 16)]
    [InlineData("chin4", 4, 2, 2)]
    [InlineData("omf4v", 4, 2, 4)]
    [InlineData("omf6v", 6, 2, 5)]
    [InlineData("pmlf4", 4, 2, 1)]
    [InlineData("pmlf6", 6, 2, 3)]
    [InlineData("hpc6", 6, 2, 6)]
    [InlineData("hpc7c", 7, 2, 4)]
    [InlineData("omf6", 6, 2, 5)]
    public void StatedAndComputedOrdersAreThePublishedOnes(string name, int order, int generalOrder, int stages)
    {
        Scheme stated = Scheme.Named(name), computed = stated.WithName("copy");
        Assert.Equal((order, generalOrder, stages), (stated.Order, stated.GeneralOrder, stated.Stages));
        Assert.Equal((order, generalOrder, stages), (computed.Order, computed.GeneralOrder, computed.Stages));
    }

    [Fact]
    public void AnyCoefficientChangedByAMillionthLowersTheOrder()
    {
        foreach (Scheme scheme in Scheme.All)
        {
            for (int i = 0; i < scheme.A.Count; i++)
            {
                Assert.Equal(0, Scheme.Unchecked(Changed(scheme.A, i, 1e-6), scheme.B, Flow.Potential, scheme.C).Order);
                Assert.Equal(0, Scheme.Unchecked(scheme.A, Changed(scheme.B, i, new(0, 1e-6)), Flow.Potential, scheme.C).Order);
                if (scheme.Order > 1)
                    Assert.Equal(1, new Scheme(scheme.A, Changed(Changed(scheme.B, i, 1e-6), i + 1, -1e-6), c: scheme.C).Order);
            }
        }
        Assert.Equal(2, new Scheme(Scheme.Omf6.A, Scheme.Omf6.B, c: Changed(Scheme.Omf6.C, 3, 1e-6)).Order);

        // This change keeps the sums and the symmetry, so only the conditions of order 3 can see it.
        Complex[] b = Changed(Changed(Changed(Scheme.Rkn4.B, 0, 1e-6), 6, 1e-6), 3, -2e-6);
        Assert.Equal(2, new Scheme(Scheme.Rkn4.A, b).Order);
    }

    [Fact]
    public void AKineticFirstListHasEmptyPotentialEnds()
    {
        var scheme = new Scheme([0.5, 0.5], [1], Flow.Kinetic);
        Assert.Equal([0, 1, 0], scheme.B);
        Assert.Equal((Flow.Kinetic, 1, 2), (scheme.First, scheme.Stages, scheme.Order));
        Assert.Equal(scheme.Substeps, Scheme.Strang.Swap().Substeps);
    }

    [Fact]
    public void EmptyFlowsCostNoStage()
    {
        Assert.Equal(Scheme.Strang.Substeps, new Scheme([0.25, 0.75], [0.5, 0, 0.5]).Substeps);
        Assert.Equal(Scheme.Strang.Substeps, new Scheme([0, 1], [0.25, 0.25, 0.5]).Substeps);
    }

    [Fact]
    public void OperationsGiveTheTextbookSchemes()
    {
        Assert.Equal(Scheme.Strang.Substeps, Scheme.Lie.Then(Scheme.Lie.Adjoint()).Substeps);
        Assert.Equal(Scheme.Sc3r.Conjugate().Substeps, Scheme.Sc3r.Adjoint().Substeps);
        Assert.Equal(Scheme.Sc4r.Substeps, Scheme.Sc4r.Swap().Swap().Substeps);
        Assert.Equal(4, Scheme.Rkn6.Swap().Order);

        double gamma = 1 / (2 - Math.Pow(2, 0.2));
        Assert.Equal(6, Scheme.Yoshida4.Repeat(gamma, 1 - 2 * gamma, gamma).GeneralOrder);
        Assert.Equal(6, Scheme.Chin4.Repeat(gamma, 1 - 2 * gamma, gamma).Order);
        Assert.Throws<InvalidOperationException>(Scheme.Chin4.Swap);
    }

    [Fact]
    public void BadListsAreRefusedWithTheCause()
    {
        Refused("sum to 1.1", () => new([1], [0.5, 0.6]));
        Refused("sum to 1+0.5i", () => new([new(1, 0.5)], [1]));
        Refused("2 a and 1 b", () => new([0.5, 0.5], [1]));
        Refused("not finite", () => new([double.NaN], [1]));
        Refused("not 0", () => new([], [1]));
        Refused("its own c", () => new([1], [0.5, 0.5], c: [0]));
        Refused("fractions sum to 0.5", () => Scheme.Strang.Repeat(0.25, 0.25));
    }

    [Fact]
    public void NamesIgnoreCaseAndSlipsGetTheNearest()
    {
        Assert.Same(Scheme.XiSc4r, Scheme.Named("XI-SC4R"));
        Refused("Did you mean 'strang'", () => Scheme.Named("strnag"));
        Refused("Did you mean 'xi-p4r'", () => Scheme.Named("xi_p4r"));
        Refused("The schemes are lie, ", () => Scheme.Named("crank-nicolson"));
    }

    private static void Refused(string cause, Func<Scheme> make) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(make).Message, StringComparison.Ordinal);

    private static Complex[] Changed(IReadOnlyList<Complex> list, int index, Complex by) => [.. list.Select((z, i) => i == index ? z + by : z)];
}
