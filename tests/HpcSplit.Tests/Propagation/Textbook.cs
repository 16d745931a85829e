using MathNet.Numerics.IntegralTransforms;

namespace HpcSplit.Tests.Propagation;

/// <summary>The split-step method as a textbook writes it, on MathNet's transforms. It shares no code with the engine.</summary>
internal sealed class Textbook(Grid grid, double[] masses)
{
    /// <summary>Applies one potential flow of weight b to the levels at one point.</summary>
    public delegate void PointFlow(double[] r, double t, Complex b, Complex c, Complex[] levels);

    private readonly int _points = (int)grid.Points;

    public static Complex[] Noise(long length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, (int)length).Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];
    }

    /// <summary>‖actual − expected‖ / ‖expected‖.</summary>
    public static double Distance(ReadOnlySpan<Complex> expected, ReadOnlySpan<Complex> actual)
    {
        double difference = 0, size = 0;
        for (int j = 0; j < expected.Length; j++)
            (difference, size) = (difference + Density(expected[j] - actual[j]), size + Density(expected[j]));
        return Math.Sqrt(difference / size);
    }

    public static double Density(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    public static PointFlow Scalar(Func<double[], double, Complex> potential, double h) =>
        (r, t, b, _, levels) => levels[0] *= Complex.Exp(new Complex(0, -h) * b * potential(r, t));

    public double[] Position(int point) => Coordinates(point, (axis, j) => axis.Min + j * (axis.Max - axis.Min) / axis.Points);

    public double[] Momentum(int point) => Coordinates(point, (axis, j) => 2 * Math.PI * (j < (axis.Points + 1) / 2 ? j : j - axis.Points) / (axis.Max - axis.Min));

    public double Kinetic(double[] p) => p.Select((k, axis) => k * k / (2 * masses[axis])).Sum();

    public Complex[] Advance(Complex[] start, Scheme scheme, double h, int steps, PointFlow flow, double t = 0)
    {
        Complex[] psi = [.. start];
        double[][] positions = [.. Enumerable.Range(0, _points).Select(Position)];
        double[] kinetic = [.. Enumerable.Range(0, _points).Select(point => Kinetic(Momentum(point)))];
        var levels = new Complex[psi.Length / _points];
        for (int step = 0; step < steps; step++)
        {
            for (int i = 0; i < scheme.B.Count; i++)
            {
                for (int point = 0; point < _points; point++)
                {
                    for (int level = 0; level < levels.Length; level++)
                        levels[level] = psi[level * _points + point];
                    flow(positions[point], t, scheme.B[i], scheme.C[i], levels);
                    for (int level = 0; level < levels.Length; level++)
                        psi[level * _points + point] = levels[level];
                }
                if (i == scheme.A.Count)
                    break;
                Transform(psi, Fourier.Forward);
                for (int j = 0; j < psi.Length; j++)
                    psi[j] *= Complex.Exp(new Complex(0, -h) * scheme.A[i] * kinetic[j % _points]);
                Transform(psi, Fourier.Inverse);
                t += h * scheme.A[i].Real;
            }
        }
        return psi;
    }

    public Complex[] KineticTimes(Complex[] psi)
    {
        Complex[] product = [.. psi];
        Transform(product, Fourier.Forward);
        for (int j = 0; j < product.Length; j++)
            product[j] *= Kinetic(Momentum(j % _points));
        Transform(product, Fourier.Inverse);
        return product;
    }

    public double InPosition(Complex[] psi, Func<double[], double> f) => psi.Select((z, j) => Density(z) * f(Position(j % _points))).Sum() * grid.CellVolume;

    public double InMomentum(Complex[] psi, Func<double[], double> f)
    {
        Complex[] spectrum = [.. psi];
        Transform(spectrum, Fourier.Forward);
        return spectrum.Select((z, j) => Density(z) * f(Momentum(j % _points))).Sum() * grid.CellVolume;
    }

    private double[] Coordinates(int point, Func<Axis, int, double> at)
    {
        double[] r = new double[grid.Rank];
        for (int axis = grid.Rank - 1; axis >= 0; point /= grid.Axes[axis--].Points)
            r[axis] = at(grid.Axes[axis], point % grid.Axes[axis].Points);
        return r;
    }

    private void Transform(Complex[] psi, Action<Complex[], FourierOptions> fourier)
    {
        for (int axis = grid.Rank - 1, stride = 1; axis >= 0; stride *= grid.Axes[axis--].Points)
        {
            var line = new Complex[grid.Axes[axis].Points];
            for (int index = 0; index < psi.Length / line.Length; index++)
            {
                int first = index / stride * stride * line.Length + index % stride;
                for (int j = 0; j < line.Length; j++)
                    line[j] = psi[first + j * stride];
                fourier(line, FourierOptions.Default);
                for (int j = 0; j < line.Length; j++)
                    psi[first + j * stride] = line[j];
            }
        }
    }
}
