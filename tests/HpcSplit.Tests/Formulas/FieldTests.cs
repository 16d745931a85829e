using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Tests;

public class FieldTests
{
    private static readonly Grid Line = new(new Axis(601, -3, 3)), Plane = new(new Axis(5, -1, 1), new Axis(300, 0, 2));

    [Theory]
    [InlineData("x^2/2 - x*sin(2*t)", 2, 1)]
    [InlineData("x^2/2 + x*sin(2*t)*3", 2, 1)]
    [InlineData("x^2/2 - 0.1*exp(-t^2)*x*cos(t)/3*y + y^4 - 1/sqrt(x^2+2) + 5", 2, 1)]
    [InlineData("(1 + 0.1*sin(t))^2*(x^2 + y^2)/2", 1, 1)]
    [InlineData("x^2 + x*cos(t) + y*sin(t)", 3, 3)]
    [InlineData("x^2 + (t < 5)*x*sin(t)", 2, 2)]
    [InlineData("x^2 + (x > 0)*sin(t)*x", 2, 2)]
    [InlineData("sin(t)", 0, 1)]
    public void StaticWorkIsHoisted(string text, int parts, int passes)
    {
        var split = (ExpressionSplit)Field.Parse(text, 2).Split!;
        Assert.Equal((parts, passes), (split.Parts.Count, split.Passes));
        Assert.DoesNotContain(split.Parts, part => part.DependsOnTime);
    }

    [Fact]
    public unsafe void OperatorsHoistLikeAFormulaAndDoNotAllocate()
    {
        int calls = 0;
        Field field = Field.Of(x => x * x / 2) - Field.OfTime(t => Math.Sin(2 * t + 0 * calls++)) * Field.Of(x => x);
        Assert.Equal(Line.Sample(x => x * x / 2 - Math.Sin(1.4) * x).Select(z => z.Real), field.Sample(Line, 0.7));
        Assert.Equal(1, calls);

        var split = (ExpressionSplit)field.Split!;
        Assert.Equal((2, 1, 0), (split.Parts.Count, split.Passes, split.Scratch));
        double* scalars = stackalloc double[split.Scalars], block = stackalloc double[Block.MaxPoints];
        double** parts = stackalloc double*[] { block, block };
        long before = GC.GetAllocatedBytesForCurrentThread();
        split.Prepare(1, scalars);
        split.Combine(scalars, parts, Block.MaxPoints, null, block);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void TablesDelegatesAndFormulasMix()
    {
        double[] table = [.. Enumerable.Range(0, 1500).Select(j => (double)j)];
        Field field = (2 * Field.FromValues(Plane, table) + Field.Parse("x*y", 2)) / 4
            - Field.OfPositionAndTime((x, y, t) => x - y * t) + Field.OfPointAndTime(2, (r, t) => r[1] * t) * Field.Coordinate(0);
        table[7] = 0;
        Complex[] expected = Plane.Sample((x, y) => x * y / 4 - (x - 3 * y) + 3 * y * x);
        double[] values = field.Sample(Plane, 3), slab = new double[700];
        for (int j = 0; j < values.Length; j++)
            Assert.Equal(expected[j].Real + j / 2.0, values[j], 1e-12);

        FieldSampler.Fill(field, Plane, 3, slab, firstPoint: 333);
        Assert.Equal(values[333..1033], slab);
        Assert.Null(field.Derivative(0));
    }

    [Fact]
    public void DependenceFollowsTheFormula()
    {
        Field field = Field.Parse("x + z^2 + a*y*sin(t)", 3, new Dictionary<string, double> { ["a"] = 0 });
        Assert.Equal([true, false, true], Enumerable.Range(0, 3).Select(field.DependsOn));
        Assert.False(field.DependsOnTime);
        Assert.False(field.Derivative(0)!.DependsOn(0));
    }

    [Fact]
    public void AFieldThatDoesNotFitTheGridIsRefused()
    {
        Field[] misfits = [Field.Parse("y", 2), 1 + Field.Of((x, y) => x), Field.OfPositionAndTime((x, y, t) => x), Field.FromValues(Plane, new double[1500])];
        Assert.All(misfits, field => Assert.Throws<ArgumentException>(() => new Hamiltonian(Line, field)));
        Assert.Throws<ArgumentException>(() => Field.FromValues(Line, new double[600]));
    }

    [Fact]
    public void SharedSubtermsAreNotMultipliedOut()
    {
        Field field = Field.Parse("x*t", 1);
        for (int i = 0; i < 200; i++)
            field += field;
        Assert.Equal(Math.ScaleB(-6, 200), field.Sample(Line, 2)[0]);
    }
}
