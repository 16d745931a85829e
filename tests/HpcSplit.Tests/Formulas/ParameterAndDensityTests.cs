using HpcSplit.Fields;
using HpcSplit.Formulas;
using HpcSplit.Simd;

namespace HpcSplit.Tests;

public unsafe class ParameterAndDensityTests
{
    private static readonly Dictionary<string, double> Numbers = new() { ["a"] = 0, ["b"] = 3 };
    private static readonly double[] Points = [-2, -0.5, 0, 1.5];

    [Fact]
    public void AChangedParameterReachesValuesAndSlopesWithoutAllocating()
    {
        Field field = Field.Parse("a*x^2 + b*x", 1, Numbers, ["a"]) + Field.Parameter("c", 1);
        Field slope = field.Derivative(0)!;
        Assert.Equal([new("a", 0), new("c", 1)], field.Parameters);
        var parameters = new ParameterValues(field.Parameters);
        double[] values = new double[Points.Length];
        field.Evaluate(new Row([], Points, 0), values);
        Assert.Equal(Points.Select(x => 3 * x + 1), values);

        long before = GC.GetAllocatedBytesForCurrentThread();
        parameters["a"] = 2;
        field.Evaluate(new Row([], Points, 0, parameters), values);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(Points.Select(x => 2 * x * x + 3 * x + 1), values);

        slope.Evaluate(new Row([], Points, 0, parameters), values);
        Assert.Equal(Points.Select(x => 4 * x + 3), values);
        Assert.Equal(3, field.WithParameters(parameters).Sample(new Grid(new Axis(2, -2, 2)))[0]);
    }

    [Fact]
    public void ParametersThatCannotBeSetAreRefused()
    {
        var parameters = new ParameterValues(Field.Parameter("a", 1).Parameters);
        Assert.Contains("are a", Assert.Throws<ArgumentException>(() => parameters["b"] = 1).Message);
        Assert.Throws<ArgumentException>(() => parameters["a"] = double.NaN);
        Assert.Throws<ArgumentException>(() => Field.Parse("x", 1, Numbers, ["c"]));
        Assert.Throws<ArgumentException>(() => new ParameterValues((Field.Parameter("a", 1) + Field.Parameter("a", 2)).Parameters));
    }

    [Fact]
    public void DensitiesFollowTheTabulatedParts()
    {
        Field field = Field.ParseInDensities("n^1.5 + a*t*n2*x^2", 1, levels: 2, Numbers, ["a"]);
        TimeSplit split = field.Split!;
        Assert.Equal([Expression.AllLevels, 1], split.Densities);
        Assert.False(Assert.Single(split.Parts).UsesParameter("a"));

        double* scalars = stackalloc double[split.Scalars];
        double* scratch = stackalloc double[split.Scratch];
        double* blocks = stackalloc double[4 * Block.MaxPoints];
        double** inputs = stackalloc double*[] { blocks + Block.MaxPoints, blocks + 2 * Block.MaxPoints, blocks + 3 * Block.MaxPoints };
        inputs[0][0] = 9;
        inputs[1][0] = 4;
        inputs[2][0] = 0.5;
        split.Prepare(10, scalars, new ParameterValues(field.Parameters) { ["a"] = 2 });
        split.Combine(scalars, inputs, 1, scratch, blocks);
        Assert.Equal(8 + 2 * 10 * 0.5 * 9, blocks[0]);
    }

    [Fact]
    public void ADensityIsNeitherTimeNorPosition()
    {
        Field field = 2 * Field.Density() + 5 * Field.Density(1);
        var line = new Grid(new Axis(2, 0, 1));
        Assert.False(field.DependsOnTime);
        Assert.Equal([2, 2], field.DensityDerivative(0).Sample(line));
        Assert.Equal([7, 7], field.DensityDerivative(1).Sample(line));
        Assert.Throws<ArgumentException>(() => field.Sample(line));
    }
}
