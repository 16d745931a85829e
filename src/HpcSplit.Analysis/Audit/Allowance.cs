namespace HpcSplit.Analysis;

/// <summary>
/// Decides when a part of the audit may work: at most 64 times in a run, and within a small share of the run's own work.
/// Work is counted in state values times stages, about a nanosecond each, and never timed, so that an audit repeats exactly.
/// </summary>
internal sealed class Allowance(Subject subject, string name)
{
    /// <summary>What even the shortest run may spend.</summary>
    public const double Free = 1.5e6;

    private const int MostTurns = 64;

    /// <summary>The share of the run's work.</summary>
    private const double Share = 0.006;

    private readonly string _spent = name + "_work";
    private readonly string _turn = name + "_turn";

    /// <summary>Whether work of this cost is due now. If so, it counts as spent.</summary>
    public bool Grants(double cost, in Moment now)
    {
        double progress = subject.Progress(now.Time);
        double turn = Math.Floor(progress * MostTurns) + 1;
        if (turn <= subject.Ledger[_turn])
            return false;
        double earned = Free * turn / MostTurns + Share * now.FftPairs * subject.Lines.Length;
        if (subject.Ledger[_spent] + cost > earned)
            return false;
        subject.Ledger[_turn] = turn;
        subject.Ledger[_spent] += cost;
        return true;
    }
}
