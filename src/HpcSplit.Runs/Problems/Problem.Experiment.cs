using HpcSplit.Analysis;

namespace HpcSplit.Runs;

// What makes a problem more than one evolution: its sequence, its sweep and the eigenstates that it starts from.
internal sealed partial class Problem
{
    public Section Root => root;

    public InputFiles Files => files;

    public required Scope Scope { get; init; }

    public required Eigenbasis Eigenbasis { get; init; }

    /// <summary>What a run goes through. For a plain problem, this throws as <see cref="Time"/> does.</summary>
    public IReadOnlyList<Episode> Episodes
    {
        get => field ??= [new Episode(this, Time.Start)];
        private set;
    }

    /// <summary>The problem itself, and then each entry of its sequence.</summary>
    public IReadOnlyList<Problem> Parts
    {
        get => field ??= [this];
        private set;
    }

    public bool HasSequence => Parts.Count > 1;

    public bool HasAbsorber => Parts.Any(part => part.Hamiltonian.Absorbers is not null);

    /// <summary>Whether noise() goes into the state, in this problem or in the sequence that it is an entry of.</summary>
    public bool HasNoisyState { get; private set; }

    /// <summary>Null unless the file has a [sweep]. The problem itself has the values of [parameters].</summary>
    public Sweep? Sweep { get; set; }

    /// <summary>Part of reading the problem.</summary>
    public void ReadSequence(Reading reading)
    {
        HasNoisyState = Scope.NoiseMentions > 0 && InitialParts.Any(Member.HasNoise);
        if (root[TomlReader.Repeated] is not Setting sequence)
            return;
        var reader = new SequenceReader(this, reading);
        Episodes = reader.Read(sequence);
        Parts = [this, .. reader.Parts];
        bool isNoisy = HasNoisyState || Episodes.SelectMany(episode => episode.Operations).OfType<ApplyOperation>()
            .SelectMany(apply => apply.Map.Formulas).Any(formula => Member.HasNoise(formula.Real) || Member.HasNoise(formula.Imaginary));
        foreach (Problem part in Parts)
            part.HasNoisyState = isNoisy;
    }

    /// <summary>Whether the members of the sweep that the problem was read for have different Hamiltonians.</summary>
    public bool EquationVaries(bool seedVaries) =>
        Hamiltonian.Terms.SelectMany(term => term.Inputs).Any(input => Member.Changes(input.Field, seedVaries));

    /// <summary>A refusal as an error at the field that caused it, or else at the key that asked for the work.</summary>
    public InputException Explain(ArgumentException refusal, Location asked) =>
        refusal is FieldValueException ? Explain(refusal) : asked.Error(Wording.Cause(refusal), refusal);
}
