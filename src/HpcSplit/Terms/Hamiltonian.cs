namespace HpcSplit;

/// <summary>
/// H in i ∂ψ/∂t = Hψ with ħ = 1: H = −Σ ∂²/(2 mass) + potential − i·absorber + interaction·|ψ|².
/// Immutable, and safe to share between threads. Static fields are evaluated when a propagator is planned, and
/// time-dependent ones as it runs; both possibly on its worker threads. A delegate's exception reaches the caller unchanged.
/// </summary>
public sealed class Hamiltonian
{
    /// <summary>One level in the given potential.</summary>
    public Hamiltonian(Grid grid, Field potential) : this(grid, [potential]) { }

    /// <summary>One level in the potential V(x) on a 1D grid.</summary>
    public Hamiltonian(Grid grid, Func<double, double> potential) : this(grid, Field.Of(potential)) { }

    /// <summary>One level in the potential V(x, y) on a 2D grid.</summary>
    public Hamiltonian(Grid grid, Func<double, double, double> potential) : this(grid, Field.Of(potential)) { }

    /// <summary>One level in the potential V(x, y, z) on a 3D grid.</summary>
    public Hamiltonian(Grid grid, Func<double, double, double, double> potential) : this(grid, Field.Of(potential)) { }

    /// <summary>
    /// Two levels in the Hermitian potential [[V₁₁, V₁₂], [conj V₁₂, V₂₂]]. A state holds all of the first level,
    /// then all of the second.
    /// </summary>
    public Hamiltonian(Grid grid, Field v11, Field v22, Field v12Real, Field v12Imaginary)
        : this(grid, [v11, v22, v12Real, v12Imaginary]) { }

    private Hamiltonian(Grid grid, Field[] potential)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Grid = grid;
        Potential = Checked(potential, nameof(potential));
        Mass = 1;
    }

    /// <summary>The grid.</summary>
    public Grid Grid { get; }

    /// <summary>The number of coupled levels, 1 or 2.</summary>
    public int Levels => Potential.Count == 1 ? 1 : 2;

    /// <summary>The same mass on every axis; 1 by default.</summary>
    /// <exception cref="InvalidOperationException">It is read while the <see cref="Masses"/> differ.</exception>
    public double Mass
    {
        get => Masses.All(mass => mass == Masses[0]) ? Masses[0] : throw new InvalidOperationException("The axes have different masses. Read Masses.");
        init => Masses = [.. Enumerable.Repeat(value, Grid.Rank)];
    }

    /// <summary>The mass on each axis.</summary>
    public IReadOnlyList<double> Masses
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Masses));
            double[] masses = [.. value];
            if (masses.Length != Grid.Rank)
                throw new ArgumentException($"There are {masses.Length} masses for {Grid.Rank} axes.");
            foreach (double mass in masses)
            {
                if (!(mass > 0 && double.IsNormal(mass)))
                    throw new ArgumentException($"A mass must be positive and finite, not {mass}.");
            }
            field = Array.AsReadOnly(masses);
        }
    } = [];

    /// <summary>Clamps the potential to ±cutoff; with two levels, each of its four real parts. Infinite by default.</summary>
    public double Cutoff
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentException($"The cutoff must be positive, not {value}.");
    } = double.PositiveInfinity;

    /// <summary>Γ ≥ 0: probability is lost at the rate 2Γ|ψ|², from both levels alike.</summary>
    public Field? Absorber
    {
        get;
        init => field = value is null ? null : Checked([value], nameof(Absorber))[0];
    }

    /// <summary>g of the Gross–Pitaevskii term g|ψ|². With two levels, |ψ|² is their total density.</summary>
    public double Interaction
    {
        get;
        init => field = double.IsFinite(value) ? value : throw new ArgumentException($"The interaction must be finite, not {value}.");
    }

    /// <summary>∂V/∂x along each axis, for force-gradient schemes. A potential given as a formula needs none.</summary>
    public IReadOnlyList<Field>? Gradient
    {
        get;
        init => field = value is null ? null
            : value.Count == Grid.Rank ? Checked([.. value], nameof(Gradient))
            : throw new ArgumentException($"The gradient has {value.Count} components for {Grid.Rank} axes.");
    }

    /// <summary>Whether the potential or the absorber changes with time.</summary>
    public bool DependsOnTime => Potential.Any(part => part.DependsOnTime) || Absorber is { DependsOnTime: true };

    /// <summary>V, or V₁₁, V₂₂, Re V₁₂ and Im V₁₂.</summary>
    internal IReadOnlyList<Field> Potential { get; }

    /// <summary>One axis's kinetic energy at a momentum.</summary>
    internal double Kinetic(int axis, double momentum) => momentum * momentum / (2 * Masses[axis]);

    private IReadOnlyList<Field> Checked(Field[] fields, string name)
    {
        foreach (Field part in fields)
        {
            ArgumentNullException.ThrowIfNull(part, name);
            part.Check(Grid);
        }
        return [.. fields];
    }
}
