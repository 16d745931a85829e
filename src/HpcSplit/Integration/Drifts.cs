using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>The kinetic terms on a back end: a flow for each distinct coefficient, and the energies for Hψ.</summary>
internal sealed unsafe class Drifts(Hamiltonian hamiltonian, Stepper stepper, Arena arena)
{
    private readonly Dictionary<Complex, Drift> _flows = [];
    private readonly Complex* _values = arena.Take<Complex>(hamiltonian.Grid.Axes.Max(axis => axis.Points));

    /// <summary>exp(τ·coefficient·T), which is usable after the next <see cref="Refill"/>.</summary>
    public Drift By(Complex coefficient)
    {
        if (!_flows.TryGetValue(coefficient, out Drift? drift))
        {
            drift = stepper.NewDrift();
            _flows[coefficient] = drift;
        }
        return drift;
    }

    public void Refill(Complex tau)
    {
        foreach ((Complex coefficient, Drift drift) in _flows)
        {
            for (int axis = 0; axis < hamiltonian.Grid.Rank; axis++)
                stepper.Fill(drift, axis, Exponentials(axis, tau * coefficient));
        }
    }

    /// <summary>T in a unit that is a power of two and brings it below 1, where a padded axis is fastest.</summary>
    public (Drift Energies, double Unit) Energies()
    {
        (double lowest, double highest) = hamiltonian.KineticBounds();
        double largest = Math.Max(-lowest, highest);
        double unit = largest > 0 ? Math.ScaleB(2, Math.ILogB(largest)) : 1;
        Drift energies = stepper.NewDrift();
        for (int axis = 0; axis < hamiltonian.Grid.Rank; axis++)
        {
            Axis along = hamiltonian.Grid.Axes[axis];
            var values = new Span<Complex>(_values, along.Points);
            for (int mode = 0; mode < values.Length; mode++)
                values[mode] = hamiltonian.Kinetic(axis, along.Momentum(mode)) / unit;
            stepper.Fill(energies, axis, values);
        }
        return (energies, unit);
    }

    [MethodImpl(Hot.Path)]
    private Span<Complex> Exponentials(int axis, Complex rate)
    {
        Axis along = hamiltonian.Grid.Axes[axis];
        var values = new Span<Complex>(_values, along.Points);
        bool mirrored = along.IsPeriodic && hamiltonian.Has(Traits.Even);
        for (int mode = 0; mode < values.Length; mode++)
        {
            if (mirrored && 2 * mode > values.Length)
            {
                values[mode] = values[^mode];
                continue;
            }
            Complex exponent = rate * hamiltonian.Kinetic(axis, along.Momentum(mode));
            double gain = exponent.Real == 0 ? 1 : Math.Exp(exponent.Real);
            (double sin, double cos) = Math.SinCos(exponent.Imaginary);
            values[mode] = new Complex(gain * cos, gain * sin);
        }
        return values;
    }
}
