using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit;

/// <summary>
/// H in iħ ∂ψ/∂t = Hψ: the kinetic energy, a potential between 1 to 16 levels, and the terms that the properties add.
/// A state holds all of the first level, then all of the second, and so on.
/// </summary>
/// <remarks>
/// Immutable, and safe to share between threads. Static fields are evaluated when a propagator is planned, and
/// time-dependent ones as it runs; both possibly on its worker threads. A delegate's exception reaches the caller unchanged.
/// </remarks>
public sealed partial class Hamiltonian
{
    /// <summary>The most levels.</summary>
    public const int MaxLevels = LevelMatrix.MaxLevels;

    /// <summary>One level in the given potential.</summary>
    public Hamiltonian(Grid grid, Field potential) : this(grid, [potential], []) { }

    /// <summary>One level in the potential V(x) on a 1D grid.</summary>
    public Hamiltonian(Grid grid, Func<double, double> potential) : this(grid, Field.Of(potential)) { }

    /// <summary>One level in the potential V(x, y) on a 2D grid.</summary>
    public Hamiltonian(Grid grid, Func<double, double, double> potential) : this(grid, Field.Of(potential)) { }

    /// <summary>One level in the potential V(x, y, z) on a 3D grid.</summary>
    public Hamiltonian(Grid grid, Func<double, double, double, double> potential) : this(grid, Field.Of(potential)) { }

    /// <summary>Two levels in the Hermitian potential [[V₁₁, V₁₂], [conj V₁₂, V₂₂]].</summary>
    public Hamiltonian(Grid grid, Field v11, Field v22, Field v12Real, Field v12Imaginary)
        : this(grid, [v11, v22], [new Coupling(0, 1, v12Real, v12Imaginary ?? throw new ArgumentNullException(nameof(v12Imaginary)))]) { }

    /// <summary>Any number of levels in a Hermitian matrix potential.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="energies">The diagonal: the potential of each level.</param>
    /// <param name="couplings">The entries off the diagonal that are not zero, one for each pair of levels.</param>
    public Hamiltonian(Grid grid, IReadOnlyList<Field> energies, IReadOnlyList<Coupling> couplings)
    {
        ArgumentNullException.ThrowIfNull(grid);
        var potential = new PotentialTerm(energies, couplings);
        Grid = grid;
        Levels = potential.Energies.Count;
        Mass = 1;
        Set(potential);
    }

    /// <summary>The grid.</summary>
    public Grid Grid { get; private set; }

    /// <summary>The number of levels.</summary>
    public int Levels { get; }

    /// <summary>The diagonal of the potential.</summary>
    public IReadOnlyList<Field> Energies => Find<PotentialTerm>()?.Energies ?? [.. Enumerable.Repeat<Field>(0, Levels)];

    /// <summary>The entries of the potential above its diagonal.</summary>
    public IReadOnlyList<Coupling> Couplings => Find<PotentialTerm>()?.Couplings ?? [];

    /// <summary>ħ in the units of the problem; 1 by default. Energies and momenta go in and come out in those units.</summary>
    public double Hbar
    {
        get;
        init => field = RequirePositive(value, "ħ");
    } = 1;

    /// <summary>Clamps the potential to ±cutoff; with several levels, each real and imaginary part. Infinite by default.</summary>
    public double Cutoff
    {
        get => Find<PotentialTerm>()?.Cutoff ?? double.PositiveInfinity;
        init
        {
            if (!(value > 0))
                throw new ArgumentException($"The cutoff must be positive, not {value}.");
            Set(Find<PotentialTerm>()! with { Cutoff = value });
        }
    }

    /// <summary>∂V/∂x along each axis, for force-gradient schemes. A potential given as a formula needs none.</summary>
    public IReadOnlyList<Field>? Gradient
    {
        get => Find<PotentialTerm>()?.Gradient;
        init
        {
            if (value is not null && value.Count != Grid.Rank)
                throw new ArgumentException($"The gradient has {value.Count} components for {Grid.Rank} axes.");
            Set(Find<PotentialTerm>()! with { Gradient = value is null ? null : Checked(value, nameof(Gradient)) });
        }
    }

    /// <summary>Whether any term changes with time.</summary>
    public bool DependsOnTime => !Has(Traits.Static);

    private static double RequirePositive(double value, string what) =>
        value > 0 && double.IsNormal(value) ? value : throw new ArgumentException($"{what} must be positive and finite, not {value}.");

    private static double RequireFinite(double value, string what) =>
        double.IsFinite(value) ? value : throw new ArgumentException($"{what} must be finite, not {value}.");

    /// <summary>A copy that the caller cannot change, of fields that fit the grid.</summary>
    private IReadOnlyList<Field> Checked(IReadOnlyList<Field> fields, string name)
    {
        foreach (Field part in fields)
        {
            ArgumentNullException.ThrowIfNull(part, name);
            part.Check(Grid);
        }
        return [.. fields];
    }

    /// <summary>The same, for one field for all levels or one for each.</summary>
    private IReadOnlyList<Field> CheckedByLevel(IReadOnlyList<Field> fields, string name) => fields.Count == 1 || fields.Count == Levels
        ? Checked(fields, name)
        : throw new ArgumentException($"{name} has {fields.Count} entries. Give one for all levels, or one for each of the {Levels}.");
}
