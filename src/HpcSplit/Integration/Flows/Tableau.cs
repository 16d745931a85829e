namespace HpcSplit.Integration;

/// <summary>An explicit Runge–Kutta method on [0, 1]. Without a matrix it is a quadrature rule.</summary>
/// <param name="Nodes">Where each stage lies.</param>
/// <param name="Weights">What each stage adds to the result.</param>
/// <param name="Matrix">For each stage, what the earlier ones add to it.</param>
internal sealed record Tableau(double[] Nodes, double[] Weights, double[][] Matrix)
{
    /// <summary>
    /// The cheapest of the midpoint method, the classical one and Butcher's of order 6 that has the order, or else the
    /// last.
    /// </summary>
    public static Tableau RungeKutta(int order) => order switch
    {
        <= 2 => new([0, 0.5], [0, 1], [[], [0.5]]),
        <= 4 => new([0, 0.5, 0.5, 1], [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6], [[], [0.5], [0, 0.5], [0, 0, 1]]),
        _ => new(
            [0, 1.0 / 3, 2.0 / 3, 1.0 / 3, 0.5, 0.5, 1],
            [11.0 / 120, 0, 27.0 / 40, 27.0 / 40, -4.0 / 15, -4.0 / 15, 11.0 / 120],
            [
                [],
                [1.0 / 3],
                [0, 2.0 / 3],
                [1.0 / 12, 1.0 / 3, -1.0 / 12],
                [-1.0 / 16, 9.0 / 8, -3.0 / 16, -3.0 / 8],
                [0, 9.0 / 8, -3.0 / 8, -3.0 / 4, 0.5],
                [9.0 / 44, -9.0 / 11, 63.0 / 44, 18.0 / 11, 0, -16.0 / 11],
            ]),
    };

    /// <summary>Gauss–Legendre quadrature, whose order is twice its count of nodes.</summary>
    public static Tableau Gauss(int count)
    {
        const int NewtonSteps = 8;
        double[] nodes = new double[count];
        double[] weights = new double[count];
        for (int node = 0; node < count; node++)
        {
            double x = Math.Cos(Math.PI * (node + 0.75) / (count + 0.5));
            for (int step = 0; step < NewtonSteps; step++)
            {
                (double value, double derivative) = Legendre(count, x);
                x -= value / derivative;
            }
            double slope = Legendre(count, x).Slope;
            nodes[node] = (1 - x) / 2;
            weights[node] = 1 / ((1 - x * x) * slope * slope);
        }
        return new Tableau(nodes, weights, [.. Enumerable.Repeat<double[]>([], count)]);
    }

    private static (double Value, double Slope) Legendre(int degree, double x)
    {
        double previous = 1;
        double value = x;
        for (int n = 2; n <= degree; n++)
        {
            double next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
            previous = value;
            value = next;
        }
        return (value, degree * (x * value - previous) / (x * x - 1));
    }
}
