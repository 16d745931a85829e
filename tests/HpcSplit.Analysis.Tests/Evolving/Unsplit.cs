using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Analysis.Tests.Physics;

namespace HpcSplit.Analysis.Tests.Evolving;

/// <summary>Solves a scenario with a dense kinetic matrix and the midpoint rule, extrapolated to order 14. Nothing is split.</summary>
internal sealed class Unsplit
{
    private const int Rows = 7;

    private readonly Scenario _scenario;
    private readonly int _points;
    private readonly double[][] _kinetic;
    private readonly double[][] _potentials;
    private readonly double[] _shape, _coupling, _absorber, _re, _im;

    private Unsplit(Scenario scenario)
    {
        _scenario = scenario;
        _points = (int)scenario.Grid.Points;
        double[] Sample(string text) => Field.Parse(text ?? "0", scenario.Grid.Rank).Sample(scenario.Grid);
        _kinetic = Lab.Dense(Lab.In(scenario.Grid, "0")).Map(entry => entry.Real).ToRowArrays();
        _potentials = [.. scenario.Potentials.Select(Sample)];
        _shape = Sample(scenario.Drive?.Shape);
        _coupling = Sample(scenario.Coupling);
        _absorber = Sample(scenario.Absorber);
        _re = new double[_points];
        _im = new double[_points];
    }

    public static Complex[] Solve(Scenario scenario)
    {
        var solver = new Unsplit(scenario);
        double fastest =
            20 + scenario.Grid.Axes.Sum(axis => Math.Pow(Math.PI / axis.Spacing, 2) / 2) + solver._potentials.Max(level => level.Max());
        Complex[] psi = scenario.Start();
        double[] times = [0, .. scenario.Breaks, scenario.End];
        foreach ((double from, double to) in times.Zip(times.Skip(1)))
        {
            int steps = 30 + (int)(Math.Abs(to - from) * fastest / 1.3);
            for (int step = 0; step < steps; step++)
                psi = solver.Step(psi, from + step * (to - from) / steps, (to - from) / steps);
        }
        return psi;
    }

    private static Complex[] Sum(Complex[] x, double factor, Complex[] y)
    {
        var sum = new Complex[x.Length];
        TensorPrimitives.MultiplyAdd(Parts(y), factor, Parts(x), Parts(sum));
        return sum;
    }

    private static Span<double> Parts(Complex[] values) => MemoryMarshal.Cast<Complex, double>(values.AsSpan());

    private Complex[] Step(Complex[] start, double t, double length)
    {
        var table = new Complex[Rows][];

        // The first slope is taken just inside the step, in case it starts on a jump.
        Complex[] slope = Slope(start, t + 4e-16 * Math.Abs(t) + 1e-300);
        for (int row = 0; row < Rows; row++)
        {
            double h = length / (2 * row + 2);
            Complex[] previous = start;
            table[row] = Sum(start, h, slope);
            for (int substep = 1; substep < 2 * row + 2; substep++)
                (previous, table[row]) = (table[row], Sum(previous, 2 * h, Slope(table[row], t + substep * h)));
            for (int older = row - 1; older >= 0; older--)
                table[older] =
                    Sum(table[older + 1], 1 / (Math.Pow((row + 1.0) / (older + 1), 2) - 1), Sum(table[older + 1], -1, table[older]));
        }
        return table[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] Slope(Complex[] psi, double t)
    {
        var slope = new Complex[psi.Length];
        double drive = _scenario.Drive?.At(t) ?? 0;
        for (int level = 0, first = 0; first < psi.Length; level++, first += _points)
        {
            for (int j = 0; j < _points; j++)
                (_re[j], _im[j]) = (psi[first + j].Real, psi[first + j].Imaginary);
            for (int j = 0; j < _points; j++)
            {
                double local = _potentials[level][j] + (level == 0 ? drive * _shape[j] : 0)
                    + _scenario.Interaction * (_re[j] * _re[j] + _im[j] * _im[j]);
                Complex image = new Complex(TensorPrimitives.Dot<double>(_kinetic[j], _re), TensorPrimitives.Dot<double>(_kinetic[j], _im))
                    + new Complex(local, -_absorber[j]) * psi[first + j];
                if (level > 0)
                    image += _coupling[j] * psi[first - _points + j];
                if (first + _points < psi.Length)
                    image += _coupling[j] * psi[first + _points + j];
                slope[first + j] = new Complex(image.Imaginary, -image.Real);
            }
        }
        return slope;
    }
}
