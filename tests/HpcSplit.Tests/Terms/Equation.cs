using HpcSplit.Tests.Propagation;
using MathNet.Numerics.LinearAlgebra;

namespace HpcSplit.Tests.Terms;

/// <summary>The equation on a small grid, written out and solved without splitting. It shares no code with the engine.</summary>
internal sealed class Equation
{
    private readonly double[][] _positions;
    private readonly int _points;
    private readonly int _levels;
    private readonly LocalEntry _local;

    /// <summary>An entry of H between two levels at a point, given the time and the densities there.</summary>
    public delegate Complex LocalEntry(int row, int column, double[] r, double t, double[] densities);

    public Equation(Grid grid, int levels, LocalEntry local, double hbar = 1)
    {
        var waves = new Waves(grid);
        _points = (int)grid.Points;
        _levels = levels;
        _local = local;
        Hbar = hbar;
        _positions = [.. Enumerable.Range(0, _points).Select(point => waves.Coordinates(point))];
        Motion = [.. Enumerable.Repeat(waves.Operator(-1, k => hbar * hbar * k.Sum(wavenumber => wavenumber * wavenumber) / 2), levels)];
    }

    public double Hbar { get; }

    public double Damping { get; init; }

    public double ChemicalPotential { get; init; }

    /// <summary>The terms that hold momenta, on each level; p²/2 by default.</summary>
    public Func<Complex[], Complex[]>[] Motion { get; init; }

    /// <summary>What takes the total density to a further potential.</summary>
    public Func<Complex[], Complex[]> MeanField { get; init; }

    public Complex[] Apply(Complex[] psi, double t)
    {
        Complex[] result = [.. psi.Chunk(_points).SelectMany((state, level) => Motion[level](state))];
        double[][] densities = [.. Enumerable.Range(0, _points).Select(j => DensitiesAt(psi, j))];
        Complex[] meanField = MeanField?.Invoke([.. densities.Select(point => point.Sum())]) ?? new Complex[_points];
        for (int i = 0; i < _points; i++)
        {
            for (int row = 0; row < _levels; row++)
            {
                result[row * _points + i] += meanField[i].Real * psi[row * _points + i];
                for (int column = 0; column < _levels; column++)
                    result[row * _points + i] += _local(row, column, _positions[i], t, densities[i]) * psi[column * _points + i];
            }
        }
        return result;
    }

    /// <summary>By the dense exponential, for a static and linear equation.</summary>
    public Complex[] Exponential(Complex[] start, double time)
    {
        const int Halvings = 7;
        Complex[] Column(int j) => Apply([.. start.Select((_, i) => i == j ? Complex.One : 0)], 0);
        Matrix<Complex> generator = Matrix<Complex>.Build.DenseOfColumnArrays(Enumerable.Range(0, start.Length).Select(Column))
            * new Complex(0, -time / Hbar / (1 << Halvings));
        var psi = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.DenseOfArray(start);
        for (int part = 0; part < 1 << Halvings; part++)
        {
            var term = psi;
            for (int power = 1; term.L2Norm() > 1e-18; power++)
            {
                term = generator * term / power;
                psi += term;
            }
        }
        return psi.ToArray();
    }

    /// <summary>By the midpoint rule with 2, 4, … 10 substeps, extrapolated to order 10.</summary>
    public Complex[] Solve(Complex[] start, double time, int steps)
    {
        Complex[] psi = start;
        for (int step = 0; step < steps; step++)
        {
            var table = new Complex[5][];
            for (int row = 0; row < table.Length; row++)
            {
                table[row] = Midpoint(psi, step * time / steps, time / steps, 2 * (row + 1));
                for (int older = row - 1; older >= 0; older--)
                {
                    double weight = 1 / (Math.Pow((row + 1.0) / (older + 1), 2) - 1);
                    table[older] = [.. table[older + 1].Zip(table[older], (fine, coarse) => fine + weight * (fine - coarse))];
                }
            }
            psi = table[0];
        }
        return psi;
    }

    private double[] DensitiesAt(Complex[] psi, int point) =>
        [.. Enumerable.Range(0, _levels).Select(level => Textbook.Density(psi[level * _points + point]))];

    private Complex[] Midpoint(Complex[] start, double t, double length, int substeps)
    {
        double h = length / substeps;
        Complex[] Moved(Complex[] from, Complex[] at, double when, double by)
        {
            Complex rate = new Complex(-Damping, -1) * by / Hbar;
            return [.. Apply(at, when).Select((image, j) => from[j] + rate * (image - ChemicalPotential * at[j]))];
        }

        Complex[] previous = start;
        Complex[] present = Moved(start, start, t, h);
        for (int substep = 1; substep < substeps; substep++)
            (previous, present) = (present, Moved(previous, present, t + substep * h, 2 * h));
        return present;
    }
}
