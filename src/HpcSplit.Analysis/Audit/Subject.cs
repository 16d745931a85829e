using System.Globalization;

namespace HpcSplit.Analysis;

/// <summary>What the parts of an audit share: the problem, its scales, the ledger and the findings.</summary>
internal sealed class Subject
{
    private const string Probability = "probability";
    private const string Energy = "energy";
    private const string Scale = "energy_scale";

    private readonly Action<Finding> _report;

    public Subject(Propagator propagator, double start, double end, Ledger ledger, Action<Finding> report)
    {
        Hamiltonian = propagator.Hamiltonian;
        Lines = new StateLines(Grid, Hamiltonian.Levels, propagator.Options.Decomposition);
        Start = start;
        End = end;
        Ledger = ledger;
        _report = report;
        (double lowest, double highest) = Hamiltonian.KineticBounds();
        KineticRange = highest - lowest;
        Fields = AuditedField.Of(Hamiltonian, propagator);
    }

    public Hamiltonian Hamiltonian { get; }

    public Grid Grid => Hamiltonian.Grid;

    public double Hbar => Hamiltonian.Hbar;

    public StateLines Lines { get; }

    public List<AuditedField> Fields { get; }

    public Ledger Ledger { get; }

    public double Start { get; }

    public double End { get; }

    public double Duration => Math.Abs(End - Start);

    /// <summary>Whether it is one eigenstate and not a run. The duration is then a time typical of the state.</summary>
    public bool IsStationary { get; init; }

    /// <summary>From the lowest kinetic energy on the grid to the highest.</summary>
    public double KineticRange { get; }

    public bool HasBaseline => Ledger.Has(Probability);

    /// <summary>Σ|ψ|² dV at the start.</summary>
    public double InitialProbability => Ledger[Probability];

    public double InitialEnergy => Ledger[Energy];

    /// <summary>The size of the parts of one particle's initial energy, which may cancel in their sum.</summary>
    public double EnergyScale => Ledger[Scale];

    /// <summary>A number as messages give it.</summary>
    public static string Show(double value) => (value + 0.0).ToString("G3", CultureInfo.InvariantCulture).Replace("E+0", "e")
        .Replace("E-0", "e-").Replace("E+", "e").Replace("E-", "e-");

    /// <summary>The value cut down to one digit, for advice.</summary>
    public static double RoundDown(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return Math.Floor(value / unit * (1 + 1e-12)) * unit;
    }

    public void SetBaseline(Measurement initial)
    {
        double probability = initial.Norm * initial.Norm;
        Ledger[Probability] = probability;
        Ledger[Energy] = initial.Energy;
        Ledger[Scale] = (Math.Abs(initial.Kinetic) + Math.Abs(initial.Potential)) / probability;
    }

    /// <summary>The share of the run that is done at a time.</summary>
    public double Progress(double time) => (time - Start) / (End - Start);

    /// <summary>" at t = 3", or nothing for a stationary state.</summary>
    public string At(double time) => IsStationary ? "" : string.Create(CultureInfo.InvariantCulture, $" at t = {time:G6}");

    /// <summary>Whether something has been found under this topic.</summary>
    public bool Said(string topic) => Ledger.Has(topic);

    /// <summary>Reports a finding, unless there has been one under the same topic.</summary>
    public void Say(string topic, string cause, string message)
    {
        if (Ledger.Once(topic))
            Report(new Finding(cause, message));
    }

    public void Report(Finding finding) => _report(finding);
}

/// <summary>The topics that one part of an audit reports under and another asks about.</summary>
internal static class Topics
{
    public const string Units = "said_units";
    public const string Step = "said_step";
    public const string Cutoff = "said_cutoff";

    public static bool IsTopic(string name) => name.StartsWith("said_", StringComparison.Ordinal);
}
