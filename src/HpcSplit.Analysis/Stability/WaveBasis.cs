using MathNet.Numerics.IntegralTransforms;

namespace HpcSplit.Analysis;

/// <summary>Changes between values at the grid points and amplitudes of its waves: plane waves, sines or cosines, by axis.</summary>
internal static class WaveBasis
{
    public static void ToWaves(Grid grid, Complex[] psi) => AlongEachAxis(grid, psi, LineToWaves);

    public static void ToPoints(Grid grid, Complex[] psi) => AlongEachAxis(grid, psi, LineToPoints);

    private static void AlongEachAxis(Grid grid, Complex[] psi, Action<Axis, Complex[]> transform)
    {
        int stride = (int)grid.Points;
        foreach (Axis axis in grid.Axes)
        {
            stride /= axis.Points;
            var line = new Complex[axis.Points];
            for (int count = 0; count < psi.Length / line.Length; count++)
            {
                int start = count / stride * stride * line.Length + count % stride;
                for (int j = 0; j < line.Length; j++)
                    line[j] = psi[start + j * stride];
                transform(axis, line);
                for (int j = 0; j < line.Length; j++)
                    psi[start + j * stride] = line[j];
            }
        }
    }

    // Sines and cosines are the plane waves of the line joined to its odd or even mirror image.
    private static void LineToWaves(Axis axis, Complex[] line)
    {
        if (axis.IsPeriodic)
        {
            Fourier.Forward(line);
            return;
        }
        var doubled = new Complex[2 * line.Length];
        for (int j = 0; j < line.Length; j++)
        {
            doubled[j] = line[j];
            doubled[^(j + 1)] = Parity(axis) * line[j];
        }
        Fourier.Forward(doubled);
        Array.Copy(doubled, LowestMode(axis), line, 0, line.Length);
    }

    private static void LineToPoints(Axis axis, Complex[] line)
    {
        if (axis.IsPeriodic)
        {
            Fourier.Inverse(line);
            return;
        }
        var doubled = new Complex[2 * line.Length];
        for (int j = 0; j < line.Length; j++)
        {
            int mode = LowestMode(axis) + j;
            Complex mirrorPhase = Complex.FromPolarCoordinates(Parity(axis), -Math.PI * mode / line.Length);
            doubled[(doubled.Length - mode) % doubled.Length] = mirrorPhase * line[j];
            doubled[mode] = line[j];
        }
        Fourier.Inverse(doubled);
        Array.Copy(doubled, line, line.Length);
    }

    private static int Parity(Axis axis) => axis.Boundary == Boundary.Wall ? -1 : 1;

    private static int LowestMode(Axis axis) => axis.Boundary == Boundary.Wall ? 1 : 0;
}
