using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>A Hermitian matrix V between the levels, which for one level is the usual potential.</summary>
internal sealed record PotentialTerm : LocalTerm
{
    // The parts of the couplings that are not zero, in the order of the inputs that follow the energies.
    private readonly CouplingPart[] _parts;
    private readonly int _levels;

    public PotentialTerm(IReadOnlyList<Field> energies, IReadOnlyList<Coupling> couplings)
    {
        Check(energies, couplings);
        _levels = energies.Count;
        Energies = Array.AsReadOnly<Field>([.. energies]);
        Couplings = Array.AsReadOnly<Coupling>([.. couplings.Select(entry => entry.Row < entry.Column ? entry : entry.Mirrored())]);
        _parts = [.. Couplings.SelectMany(PartsOf).Where(part => !part.Field.Expression.Is(0))];
    }

    public IReadOnlyList<Field> Energies { get; }

    /// <summary>Entries above the diagonal.</summary>
    public IReadOnlyList<Coupling> Couplings { get; }

    public double Cutoff { get; init; } = double.PositiveInfinity;

    public IReadOnlyList<Field>? Gradient { get; init; }

    public override string Name => _levels switch
    {
        1 => "the potential",
        2 => "two levels",
        _ => $"{_levels} levels",
    };

    public override IReadOnlyList<TermInput> Inputs =>
        [.. Energies.Concat(_parts.Select(part => part.Field)).Select(part => new TermInput(part, new FieldRole("potential", Cutoff)))];

    protected override bool IsOnlyItsInputs => _levels == 1;

    protected override Traits OwnTraits => Traits.All
        & ~(_levels > 1 ? Traits.Scalar : Traits.None)
        & ~(_parts.Length > 0 ? Traits.Diagonal : Traits.None)
        & ~(_parts.Any(part => part.IsImaginary) ? Traits.Real : Traits.None);

    public override Field? Slope(int axis) => Gradient is null ? Energies[0].Derivative(axis) : Gradient[axis];

    /// <summary>A cutoff clamps the whole potential, which then stays whole.</summary>
    public override IEnumerable<LocalTerm> Parts()
    {
        if (_levels > 1 || double.IsFinite(Cutoff) || TiltTerm.Separate(Energies[0]) is not (Field still, TiltTerm tilt))
            return [this];
        return [new PotentialTerm([still], []), tilt];
    }

    public override Term Transposed()
    {
        Coupling[] swapped = [.. Couplings.Select(entry => entry with { Row = entry.Column, Column = entry.Row })];
        return new PotentialTerm(Energies, swapped) { Cutoff = Cutoff, Gradient = Gradient };
    }

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs)
    {
        for (int level = 0; level < _levels; level++)
            sum.AddEnergy(level, sum.Read(inputs[level]));
        for (int i = 0; i < _parts.Length; i++)
            sum.AddCoupling(_parts[i].Row, _parts[i].Column, _parts[i].IsImaginary, sum.Read(inputs[_levels + i]));
    }

    private static IEnumerable<CouplingPart> PartsOf(Coupling entry)
    {
        yield return new CouplingPart(entry.Row, entry.Column, IsImaginary: false, entry.Real);
        if (entry.Imaginary is not null)
            yield return new CouplingPart(entry.Row, entry.Column, IsImaginary: true, entry.Imaginary);
    }

    private static void Check(IReadOnlyList<Field> energies, IReadOnlyList<Coupling> couplings)
    {
        ArgumentNullException.ThrowIfNull(energies);
        ArgumentNullException.ThrowIfNull(couplings);
        int levels = energies.Count;
        if (levels is < 1 or > LevelMatrix.MaxLevels)
            throw new ArgumentException($"A Hamiltonian has 1 to {LevelMatrix.MaxLevels} levels, not {levels}.", nameof(energies));
        foreach (Field potential in energies)
            ArgumentNullException.ThrowIfNull(potential);

        HashSet<(int, int)> pairs = [];
        foreach (Coupling entry in couplings)
        {
            ArgumentNullException.ThrowIfNull(entry, nameof(couplings));
            ArgumentNullException.ThrowIfNull(entry.Real, nameof(couplings));
            int low = Math.Min(entry.Row, entry.Column);
            int high = Math.Max(entry.Row, entry.Column);
            if (low < 0 || high >= levels)
                throw new ArgumentException($"A coupling joins levels {low} and {high}, but the levels are 0 to {levels - 1}.",
                    nameof(couplings));
            if (low == high)
                throw new ArgumentException($"A coupling joins level {low} to itself. The diagonal belongs in the energies.",
                    nameof(couplings));
            if (!pairs.Add((low, high)))
                throw new ArgumentException($"Levels {low} and {high} are coupled twice. One entry implies its mirror.", nameof(couplings));
        }
    }

    private readonly record struct CouplingPart(int Row, int Column, bool IsImaginary, Field Field);
}
