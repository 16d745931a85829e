namespace HpcSplit.Tests.Transforms;

/// <summary>The modes of an axis from their definitions, and the plain sums over them. It shares no code with the engine.</summary>
internal sealed class Modes
{
    private readonly Complex[][] _modes;

    public Modes(Axis axis)
    {
        int n = axis.Points;
        double length = axis.Max - axis.Min;
        int[] indices = [.. Enumerable.Range(0, n)];
        double offset = axis.Boundary == Boundary.Periodic ? 0 : 0.5;
        Positions = Array.ConvertAll(indices, j => axis.Min + (j + offset) * length / n);
        int HalfWaves(int mode) => axis.Boundary switch
        {
            Boundary.Wall => mode + 1,
            Boundary.Neumann => mode,
            _ => 2 * (mode < (n + 1) / 2 ? mode : mode - n),
        };
        Wavenumbers = Array.ConvertAll(indices, mode => Math.PI * HalfWaves(mode) / length);
        Complex Value(int mode, int j)
        {
            (double sin, double cos) = double.SinCosPi(HalfWaves(mode) * (j + offset) % (2 * n) / n);
            return axis.Boundary switch
            {
                Boundary.Wall => sin,
                Boundary.Neumann => cos,
                _ => new Complex(cos, sin),
            };
        }
        _modes = Array.ConvertAll(indices, mode => Normalised(Array.ConvertAll(indices, j => Value(mode, j))));
    }

    public double[] Positions { get; }

    public double[] Wavenumbers { get; }

    /// <summary>The amplitude of each normalised mode.</summary>
    public Complex[] Analyse(Complex[] psi)
    {
        var amplitudes = new Complex[psi.Length];
        for (int mode = 0; mode < psi.Length; mode++)
        {
            for (int j = 0; j < psi.Length; j++)
                amplitudes[mode] += Complex.Conjugate(_modes[mode][j]) * psi[j];
        }
        return amplitudes;
    }

    public Complex[] Synthesise(Complex[] amplitudes)
    {
        var psi = new Complex[amplitudes.Length];
        for (int mode = 0; mode < psi.Length; mode++)
        {
            for (int j = 0; j < psi.Length; j++)
                psi[j] += amplitudes[mode] * _modes[mode][j];
        }
        return psi;
    }

    public Complex[] Convolve(Complex[] psi, Complex[] factors) => Synthesise(Times(Analyse(psi), factors));

    public static Complex[] Times(Complex[] a, Complex[] b) => [.. a.Zip(b, Complex.Multiply)];

    private static Complex[] Normalised(Complex[] values)
    {
        double norm = Math.Sqrt(values.Sum(z => z.Real * z.Real + z.Imaginary * z.Imaginary));
        return Array.ConvertAll(values, z => z / norm);
    }
}
