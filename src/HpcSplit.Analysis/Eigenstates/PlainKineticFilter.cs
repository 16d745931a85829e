using System.Runtime.CompilerServices;
using HpcSplit.Simd;
using MathNet.Numerics.IntegralTransforms;

namespace HpcSplit.Analysis;

/// <summary>Multiplies each plane wave in a state by a function of its kinetic energy, one line at a time.</summary>
internal sealed class PlainKineticFilter(Hamiltonian hamiltonian)
{
    private double[] _factors = [];

    public void Set(Func<double, double> ofKineticEnergy)
    {
        double[] energies = [0];
        foreach ((int axis, Axis along) in hamiltonian.Grid.Axes.Index())
        {
            double[] own = [.. Enumerable.Range(0, along.Points).Select(mode => hamiltonian.Kinetic(axis, along.Momentum(mode)))];
            energies = [.. energies.SelectMany(earlier => own.Select(energy => earlier + energy))];
        }
        _factors = [.. energies.Select(ofKineticEnergy)];
    }

    public void Apply(Span<Complex> psi)
    {
        Transform(psi, Fourier.Forward);
        for (int j = 0; j < psi.Length; j++)
            psi[j] *= _factors[j % _factors.Length];
        Transform(psi, Fourier.Inverse);
    }

    [MethodImpl(Hot.Path)]
    private void Transform(Span<Complex> psi, Action<Complex[]> transform)
    {
        int stride = _factors.Length;
        foreach (Axis axis in hamiltonian.Grid.Axes)
        {
            var line = new Complex[axis.Points];
            stride /= line.Length;
            for (int index = 0; index < psi.Length / line.Length; index++)
            {
                int first = index / stride * stride * line.Length + index % stride;
                for (int k = 0; k < line.Length; k++)
                    line[k] = psi[first + k * stride];
                transform(line);
                for (int k = 0; k < line.Length; k++)
                    psi[first + k * stride] = line[k];
            }
        }
    }
}
