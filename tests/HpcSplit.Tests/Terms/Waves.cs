namespace HpcSplit.Tests.Terms;

/// <summary>Operators on one level, from the plain sums over plane waves, sines and cosines. It shares no code with the engine.</summary>
internal sealed class Waves
{
    private readonly Grid _grid;
    private readonly double[][] _wavenumbers;

    // For each axis, the value of each orthonormal mode at each point, and the inverse of that matrix.
    private readonly Complex[][][] _synthesis;
    private readonly Complex[][][] _analysis;

    public Waves(Grid grid)
    {
        _grid = grid;
        _wavenumbers = [.. grid.Axes.Select(axis => Enumerable.Range(0, axis.Points).Select(mode => Wavenumber(axis, mode)).ToArray())];
        Complex[][][] modes = [.. grid.Axes.Select((along, axis) => _wavenumbers[axis].Select(k => Mode(along, k)).ToArray())];
        _analysis = [.. modes.Select(axis => axis.Select(mode => Array.ConvertAll(mode, Complex.Conjugate)).ToArray())];
        _synthesis = [.. modes.Select(axis => axis.Select((_, point) => Array.ConvertAll(axis, mode => mode[point])).ToArray())];
    }

    public static double Position(Axis axis, int j) =>
        axis.Min + (j + (axis.Boundary == Boundary.Periodic ? 0 : 0.5)) * (axis.Max - axis.Min) / axis.Points;

    /// <summary>The operator of a function of the wavenumbers of some axes, a bit for each, and the positions of the others.</summary>
    public Func<Complex[], Complex[]> Operator(int axes, Func<double[], double> symbol)
    {
        int[] transformed = [.. Enumerable.Range(0, _grid.Rank).Where(axis => (axes >> axis & 1) == 1)];
        double[] values = [.. Enumerable.Range(0, (int)_grid.Points).Select(point => symbol(Coordinates(point, axes)))];
        return psi =>
        {
            Complex[] spectrum = transformed.Aggregate(psi, (state, axis) => Along(axis, _analysis[axis], state));
            Complex[] product = [.. spectrum.Select((z, point) => z * values[point])];
            return transformed.Aggregate(product, (state, axis) => Along(axis, _synthesis[axis], state));
        };
    }

    public double[] Coordinates(int point, int axes = 0)
    {
        double[] coordinates = new double[_grid.Rank];
        for (int axis = _grid.Rank - 1; axis >= 0; axis--)
        {
            (point, int index) = Math.DivRem(point, _grid.Axes[axis].Points);
            coordinates[axis] = (axes >> axis & 1) == 1 ? _wavenumbers[axis][index] : Position(_grid.Axes[axis], index);
        }
        return coordinates;
    }

    /// <summary>Re Σ conj(ψ)·image dV.</summary>
    public double Mean(Complex[] psi, Complex[] image) =>
        psi.Zip(image, (z, w) => (Complex.Conjugate(z) * w).Real).Sum() * _grid.CellVolume;

    private static double Wavenumber(Axis axis, int mode) => Math.PI / (axis.Max - axis.Min) * axis.Boundary switch
    {
        Boundary.Wall => mode + 1,
        Boundary.Neumann => mode,
        _ => 2 * (2 * mode < axis.Points ? mode : mode - axis.Points),
    };

    private static Complex[] Mode(Axis axis, double k)
    {
        Complex Wave(double phase) => axis.Boundary switch
        {
            Boundary.Wall => Math.Sin(phase),
            Boundary.Neumann => Math.Cos(phase),
            _ => Complex.FromPolarCoordinates(1, phase),
        };
        Complex[] mode = [.. Enumerable.Range(0, axis.Points).Select(j => Wave(k * (Position(axis, j) - axis.Min)))];
        double norm = Math.Sqrt(mode.Sum(z => z.Magnitude * z.Magnitude));
        return [.. mode.Select(z => z / norm)];
    }

    private Complex[] Along(int axis, Complex[][] matrix, Complex[] psi)
    {
        int points = matrix.Length;
        int stride = _grid.Axes.Skip(axis + 1).Aggregate(1, (product, along) => product * along.Points);
        var result = new Complex[psi.Length];
        for (int point = 0; point < psi.Length; point++)
        {
            int index = point / stride % points;
            Complex[] row = matrix[index];
            Complex sum = 0;
            for (int j = 0, from = point - index * stride; j < row.Length; j++, from += stride)
                sum += row[j] * psi[from];
            result[point] = sum;
        }
        return result;
    }
}
