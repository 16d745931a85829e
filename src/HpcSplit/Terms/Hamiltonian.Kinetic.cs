using HpcSplit.Formulas;
using HpcSplit.Terms;

namespace HpcSplit;

// The terms that hold momenta.
public sealed partial class Hamiltonian
{
    /// <summary>The same mass on every axis; 1 by default.</summary>
    /// <exception cref="InvalidOperationException">It is read while the <see cref="Masses"/> differ.</exception>
    public double Mass
    {
        get => Masses.All(mass => mass == Masses[0])
            ? Masses[0]
            : throw new InvalidOperationException("The axes have different masses. Read Masses.");
        init => Masses = [.. Enumerable.Repeat(value, Grid.Rank)];
    }

    /// <summary>The mass on each axis. With a <see cref="Dispersion"/> they are 1, and unused.</summary>
    public IReadOnlyList<double> Masses
    {
        get => Find<MassTerm>()?.Masses ?? [.. Enumerable.Repeat(1.0, Grid.Rank)];
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Masses));
            if (value.Count != Grid.Rank)
                throw new ArgumentException($"There are {value.Count} masses for {Grid.Rank} axes.");
            SetMotion([.. value.Select(mass => RequirePositive(mass, "A mass"))], Find<DispersionTerm>(), Rotation, MagneticField);
        }
    }

    /// <summary>
    /// K(p) in place of Σ p²/2m, for all levels or one for each: any static, real field whose coordinates stand for the
    /// momenta (see <see cref="Field.ParseInMomenta"/>). Along an axis that is not periodic it must be even.
    /// </summary>
    public IReadOnlyList<Field>? Dispersion
    {
        get => Find<DispersionTerm>()?.Energies;
        init
        {
            DispersionTerm? dispersion = value is null ? null : new(CheckedByLevel(value, nameof(Dispersion)), Grid.Rank);
            SetMotion(Masses, dispersion, Rotation, MagneticField);
        }
    }

    /// <summary>Ω of a frame that rotates about the origin in the plane of x and y, which adds −ΩL_z; 0 by default.</summary>
    public double Rotation
    {
        get => Rotator?.Rotation ?? 0;
        init => SetMotion(Masses, Find<DispersionTerm>(), RequireFinite(value, "The rotation"), MagneticField);
    }

    /// <summary>The charge times a uniform B along z, for (p − A)²/2m with A = (−By/2, Bx/2); 0 by default.</summary>
    public double MagneticField
    {
        get => Rotator?.MagneticField ?? 0;
        init => SetMotion(Masses, Find<DispersionTerm>(), Rotation, RequireFinite(value, "The magnetic field"));
    }

    internal KineticTerm KineticTerm => Find<KineticTerm>() ?? new DispersionTerm([0], Grid.Rank);

    internal RotationTerm? Rotator => Find<RotationTerm>();

    /// <summary>A scale of energy: the most that K differs from K(0) on any level, at a wavenumber along one axis.</summary>
    internal double Kinetic(int axis, double wavenumber)
    {
        double[] rest = new double[Grid.Rank];
        double[] moving = new double[Grid.Rank];
        moving[axis] = Hbar * wavenumber;
        double Change(Field part) => Symbol.At(part, moving) - Symbol.At(part, rest);
        return Enumerable.Range(0, KineticTerm.Levels).Select(KineticTerm.Parts)
            .Max(parts => Math.Abs(Change(parts.First) + Change(parts.Others)));
    }

    /// <summary>The least and greatest K(p) on the grid.</summary>
    internal (double Lowest, double Highest) DispersionBounds(ParameterValues? parameters = null) =>
        KineticRange.Of(this, null, parameters);

    /// <summary>
    /// Safe bounds on the eigenvalues of all terms that hold momenta. They are sharp without a rotation or magnetic field.
    /// </summary>
    internal (double Lowest, double Highest) KineticBounds(ParameterValues? parameters = null) =>
        KineticRange.Of(this, Rotator, parameters);

    /// <summary>These four decide their terms together, in whichever order they are set.</summary>
    private void SetMotion(IReadOnlyList<double> masses, DispersionTerm? dispersion, double rotation, double magneticField)
    {
        if (dispersion is not null && masses.Any(mass => mass != 1))
            throw new ArgumentException("A dispersion takes the place of the mass. Write the mass into its formula instead.");
        if (dispersion is not null && magneticField != 0)
        {
            throw new ArgumentException("A magnetic field needs the kinetic energy p²/2m, since px − Ax and py − Ay do not commute in a "
                + "dispersion. Give a mass instead of the dispersion.");
        }
        double massY = masses[Math.Min(1, Grid.Rank - 1)];
        RotationTerm? rotator = rotation == 0 && magneticField == 0 ? null : new(rotation, magneticField, masses[0], massY);
        Set<KineticTerm>(dispersion is null ? new MassTerm(masses) : dispersion);
        Set(rotator);
        Set(magneticField == 0 ? null : DiamagneticTerm.Of(rotator!));
    }
}
