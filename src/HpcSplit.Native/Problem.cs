using System.Collections.Immutable;
using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Native;

/// <summary>hpcsplit_term.</summary>
internal enum Part { Potential, Potential22, CouplingReal, CouplingImaginary, Absorber, Gradient = 16 }

/// <summary>hpcsplit_problem. Immutable, so that a refused setting changes nothing and threads can share one.</summary>
internal sealed record Problem(Grid Grid)
{
    public ImmutableDictionary<string, double> Parameters { get; init; } = [];

    /// <summary>Each term is made when it is needed, from the parameters as they are then.</summary>
    public ImmutableDictionary<Part, Func<Problem, Field>> Terms { get; init; } = [];

    public string[] Observables { get; init; } = [];

    public double[] Masses { get; init; } = [1];

    public double Cutoff { get; init; } = double.PositiveInfinity;

    public double Interaction { get; init; }

    public Scheme Scheme { get; init; } = Scheme.Rkn4;

    public PropagatorOptions Options { get; init; } = new();

    public int Levels => Terms.Keys.Any(part => part is > Part.Potential and < Part.Absorber) ? 2 : 1;

    public Problem With(Part part, Func<Problem, Field> term)
    {
        if (part is not (>= Part.Potential and <= Part.Absorber) && (part < Part.Gradient || part >= Part.Gradient + Grid.Rank))
            throw new ArgumentException($"{(int)part} is not an hpcsplit_term on a grid of {Grid.Rank} axes.");
        _ = term(this);
        return this with { Terms = Terms.SetItem(part, term) };
    }

    public Field Term(Part part) => Terms.TryGetValue(part, out Func<Problem, Field>? term) ? term(this) : Field.Constant(0);

    /// <summary>Refuses a value that is wrong in itself. Combinations wait for planning, so that settings may come in any order.</summary>
    public void Check() => Propagator.Check(Hamiltonian(gradient: null), Scheme.Strang, OptionsWithObservables());

    public Propagator Plan(double step)
    {
        Part[] axes = [.. Enumerable.Range(0, Grid.Rank).Select(axis => Part.Gradient + axis)];
        int given = axes.Count(Terms.ContainsKey);
        if (given != 0 && given != Grid.Rank)
            throw new ArgumentException($"The gradient is set for {given} of {Grid.Rank} axes.");
        return new(Hamiltonian(given == 0 ? null : [.. axes.Select(Term)]), Scheme, step, OptionsWithObservables());
    }

    private Hamiltonian Hamiltonian(Field[]? gradient)
    {
        double[] masses = Masses is [double mass] ? [.. Enumerable.Repeat(mass, Grid.Rank)] : Masses;
        Field? absorber = Terms.ContainsKey(Part.Absorber) ? Term(Part.Absorber) : null;
        return Levels == 1
            ? new(Grid, Term(Part.Potential))
            { Masses = masses, Cutoff = Cutoff, Interaction = Interaction, Absorber = absorber, Gradient = gradient }
            : new(Grid, Term(Part.Potential), Term(Part.Potential22), Term(Part.CouplingReal), Term(Part.CouplingImaginary))
            { Masses = masses, Cutoff = Cutoff, Interaction = Interaction, Absorber = absorber, Gradient = gradient };
    }

    private PropagatorOptions OptionsWithObservables()
    {
        const FormulaVariables Any = FormulaVariables.Positions | FormulaVariables.Momenta | FormulaVariables.Time;
        return Options with { Observables = [.. Observables.Select(text => Formula.Parse(text, Grid.Rank, Parameters, Any).AsObservable())] };
    }
}
