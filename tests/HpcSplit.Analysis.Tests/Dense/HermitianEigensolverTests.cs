using HpcSplit.Memory;

namespace HpcSplit.Analysis.Tests;

public sealed class HermitianEigensolverTests : IDisposable
{
    private readonly Arena _arena = new();
    private readonly MatrixProducts _products = new(threads: 2);
    private readonly Random _random = new(7);

    [Theory]
    [InlineData(1, false, 1)]
    [InlineData(2, true, 1)]
    [InlineData(3, false, 1e-200)]
    [InlineData(34, true, 1e200)]
    [InlineData(71, false, 1)]
    [InlineData(71, true, 1)]
    public void RandomMatricesHaveOrthonormalEigenvectors(int size, bool isComplex, double scale)
    {
        MatrixView entries = Noise(size, size, isComplex);
        Solve(size, isComplex, size, (i, j) => scale * (entries[i, j] + Complex.Conjugate(entries[j, i])), scale);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    public void ARingWithAFluxHasCosineLevels(double flux)
    {
        const int Size = 60;
        Complex hop = Complex.FromPolarCoordinates(1, flux);
        double[] values = Solve(Size, flux != 0, 19, (i, j) => ((i - j + Size) % Size) switch
        {
            1 => hop,
            Size - 1 => Complex.Conjugate(hop),
            _ => 0,
        });
        double[] expected = [.. Enumerable.Range(0, Size).Select(k => 2 * Math.Cos(Math.Tau * k / Size + flux)).Order()];
        Assert.All(values.Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 1e-13));
    }

    [Fact]
    public void ZeroDiagonalAndRankOneMatricesAreSolved()
    {
        Assert.All(Solve(9, true, 9, (_, _) => 0), value => Assert.Equal(0, value));
        Assert.Equal([-4, -3, -2, -1, 0], Solve(5, false, 5, (i, j) => i == j ? -i : 0));
        Assert.Equal(40, Solve(40, false, 40, (_, _) => 1)[^1], 1e-12);
        Assert.Throws<ArithmeticException>(() => Solve(3, false, 3, (_, _) => double.NaN));
    }

    [Theory]
    [InlineData(5, 7, 17_001, false)]
    [InlineData(6, 4, 9_001, true)]
    [InlineData(3, 300, 37, true)]
    public void ProductsAgreeWithTheirSums(int count, int terms, int length, bool isComplex)
    {
        MatrixView weights = Noise(count, terms, isComplex), rows = Noise(terms, length, isComplex);
        MatrixView product = Noise(count, length, isComplex), overlaps = Noise(count, terms, isComplex);
        _products.Multiply(weights, rows, product);
        _products.Overlaps(product, rows, overlaps);
        for (int i = 0; i < count; i++)
        {
            for (int j = length - 1; j >= 0; j -= 11)
                Assert.Equal(0, (product[i, j] - Sum(terms, k => weights[i, k] * rows[k, j])).Magnitude, 1e-13);
            for (int j = 0; j < terms; j++)
                Assert.Equal(0, (overlaps[i, j] - Sum(length, k => product[i, k] * Complex.Conjugate(rows[j, k]))).Magnitude, 1e-10);
        }
    }

    public void Dispose()
    {
        _products.Dispose();
        _arena.Dispose();
    }

    private static Complex Sum(int count, Func<int, Complex> term)
    {
        Complex sum = 0;
        for (int k = 0; k < count; k++)
            sum += term(k);
        return sum;
    }

    private MatrixView Noise(int rows, int columns, bool isComplex)
    {
        MatrixView matrix = MatrixView.Allocate(_arena, rows, columns, isComplex);
        for (int row = 0; row < rows; row++)
        {
            foreach (ref double part in matrix.Row(row))
                part = _random.NextDouble() - 0.5;
        }
        return matrix;
    }

    /// <summary>Checks the definition of the lowest eigenvectors, and returns all eigenvalues.</summary>
    private double[] Solve(int size, bool isComplex, int count, Func<int, int, Complex> h, double scale = 1)
    {
        MatrixView matrix = Noise(size, size, isComplex), vectors = Noise(count, size, isComplex);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                matrix[i, j] = h(j, i);
        }
        double[] values = HermitianEigensolver.Solve(matrix, vectors, _products);
        Assert.Equal(values.Order(), values);
        for (int state = 0; state < count; state++)
        {
            for (int i = 0; i < size; i++)
            {
                Complex residual = Sum(size, j => h(i, j) * vectors[state, j]) - values[state] * vectors[state, i];
                Assert.Equal(0, residual.Magnitude / scale, 1e-13);
            }
            for (int other = 0; other <= state; other++)
            {
                Complex overlap = Sum(size, j => vectors[state, j] * Complex.Conjugate(vectors[other, j]));
                Assert.Equal(other == state ? 1 : 0, overlap.Magnitude, 1e-13);
            }
        }
        return values;
    }
}
