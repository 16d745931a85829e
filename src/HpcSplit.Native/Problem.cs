using System.Collections.Immutable;
using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Native;

/// <summary>hpcsplit_problem. Immutable, so that a refused setting changes nothing and threads can share one.</summary>
internal sealed record Problem(Grid Grid)
{
    public ImmutableDictionary<string, double> Parameters { get; init; } = [];

    /// <summary>The parameters that a propagator can change.</summary>
    public ImmutableHashSet<string> Adjustable { get; init; } = [];

    /// <summary>Each term is made when it is needed, from the parameters as they are then.</summary>
    public ImmutableDictionary<Part, Func<Problem, Field>> Terms { get; init; } = [];

    public string[] Observables { get; init; } = [];

    public double[] Masses { get; init; } = [1];

    public double Cutoff { get; init; } = double.PositiveInfinity;

    public double Interaction { get; init; }

    public Scheme Scheme { get; init; } = Scheme.Rkn4;

    public PropagatorOptions Options { get; init; } = new();

    public int Levels => 1 + Terms.Keys.Select(part => MatrixEntry.Of(part)?.Column ?? 0).DefaultIfEmpty().Max();

    public Problem With(Part part, Func<Problem, Field> term)
    {
        _ = term(this);
        return this with { Terms = Terms.SetItem(Key(part), term) };
    }

    public Problem WithAdded(Part part, Field addend)
    {
        Func<Problem, Field>? earlier = Terms.GetValueOrDefault(Key(part));
        return With(part, now => earlier is null ? addend : earlier(now) + addend);
    }

    public Problem WithParameter(string name, double value)
    {
        if (Formula.ParameterNameFault(name, Grid.Rank) is { } fault)
            throw new ArgumentException($"'{name}' cannot be a parameter. {fault}");
        if (!double.IsFinite(value))
            throw new ArgumentException($"The parameter {name} must be finite, not {value}.");
        return this with { Parameters = Parameters.SetItem(name, value) };
    }

    /// <summary>Refuses a value that is wrong in itself. Combinations wait for planning, so that settings may come in any order.</summary>
    public void Check() => Propagator.Check(Hamiltonian(gradient: null), Scheme.Strang, OptionsWithObservables());

    public Propagator Plan(double step)
    {
        Part[] axes = [.. Enumerable.Range(0, Grid.Rank).Select(axis => Part.Gradient + axis)];
        int given = axes.Count(Terms.ContainsKey);
        if (given != 0 && given != Grid.Rank)
            throw new ArgumentException($"The gradient is set for {given} of {Grid.Rank} axes.");
        return new(Hamiltonian(given == 0 ? null : [.. axes.Select(axis => Term(axis)!)]), Scheme, step, OptionsWithObservables());
    }

    /// <summary>The first four terms have a second number, as entries of the matrix.</summary>
    private Part Key(Part part)
    {
        if (MatrixEntry.Of(part) is MatrixEntry entry)
        {
            entry.Check();
            return entry.Part;
        }
        if (part == Part.RealEntry - 1)
            throw new ArgumentException($"The row and column of an entry are from 0 to {HpcSplit.Hamiltonian.MaxLevels - 1}.");
        if (part != Part.Absorber && (part < Part.Gradient || part >= Part.Gradient + Grid.Rank))
            throw new ArgumentException($"{(int)part} is not an hpcsplit_term on a grid of {Grid.Rank} axes.");
        return part;
    }

    private Field? Term(Part part) => Terms.GetValueOrDefault(part)?.Invoke(this);

    private Hamiltonian Hamiltonian(Field[]? gradient)
    {
        var energies = new Field[Levels];
        List<Coupling> couplings = [];
        for (int row = 0; row < energies.Length; row++)
        {
            energies[row] = Term(new MatrixEntry(row, row).Part) ?? Field.Constant(0);
            for (int column = row + 1; column < energies.Length; column++)
            {
                Field? real = Term(new MatrixEntry(row, column).Part);
                Field? imaginary = Term(new MatrixEntry(row, column, IsImaginary: true).Part);
                if (real is not null || imaginary is not null)
                    couplings.Add(new Coupling(row, column, real ?? Field.Constant(0), imaginary));
            }
        }
        return new(Grid, energies, couplings)
        {
            Masses = Masses is [double mass] ? [.. Enumerable.Repeat(mass, Grid.Rank)] : Masses,
            Cutoff = Cutoff,
            Interaction = Interaction,
            Absorber = Term(Part.Absorber),
            Gradient = gradient,
        };
    }

    private PropagatorOptions OptionsWithObservables()
    {
        const FormulaVariables Any = FormulaVariables.Positions | FormulaVariables.Momenta | FormulaVariables.Time;
        var vocabulary = new Vocabulary(Grid.Rank, Any, Parameters) { Adjustable = [.. Adjustable] };
        return Options with { Observables = [.. Observables.Select(text => Formula.Parse(text, vocabulary).AsObservable())] };
    }
}
