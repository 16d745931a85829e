namespace HpcSplit.Analysis;

/// <summary>Bounds on the linear part of a Hamiltonian.</summary>
/// <param name="Floor">A bound on the potential's least eigenvalue at any point.</param>
/// <param name="Ceiling">One on its greatest.</param>
/// <param name="KineticFloor">A bound on the least kinetic energy.</param>
/// <param name="MostKinetic">The span of the kinetic energies.</param>
/// <param name="LeastKinetic">Roughly the kinetic energy of a wave as long as the box.</param>
internal readonly record struct EnergyRange(double Floor, double Ceiling, double KineticFloor, double MostKinetic, double LeastKinetic)
{
    /// <summary>How far a rotation or a magnetic field can move an energy beyond the other bounds, either way.</summary>
    public double Rotation { get; init; }

    public double Lowest => Floor + KineticFloor - Rotation;

    public double Width => Ceiling - Floor + MostKinetic + 2 * Rotation;

    /// <summary>The size of the numbers that Hψ adds up, to which its rounding is in proportion.</summary>
    public double Size => Width + Math.Abs(Floor) + Math.Abs(KineticFloor);

    public static EnergyRange Of(Hamiltonian hamiltonian, double t)
    {
        (double floor, double ceiling) = hamiltonian.LinearBounds(t);
        (double lowest, double highest) = hamiltonian.DispersionBounds();
        (double lowestOfAll, double highestOfAll) = hamiltonian.KineticBounds();
        double waves = 0;
        foreach (Axis axis in hamiltonian.Grid.Axes)
            waves += (double)axis.HighestMode * axis.HighestMode;

        // Without kinetic energy the potential sets the scale, and with neither any scale will do.
        double span = highest > lowest ? highest - lowest : ceiling - floor;
        return new(floor, ceiling, lowest, highest - lowest, span > 0 ? span / waves : 1)
        {
            Rotation = Math.Max(lowest - lowestOfAll, highestOfAll - highest),
        };
    }

    /// <summary>
    /// How far an energy is from the floor of the potential and the dispersion, which neither units nor an offset
    /// disguise.
    /// </summary>
    public double ScaleOf(double energy) => Math.Max(Math.Abs(energy - Floor - KineticFloor), LeastKinetic);
}
