namespace HpcSplit.Runs;

/// <summary>The units of a run's results, in plain letters. Each is null unless the problem names a system of units.</summary>
internal sealed class UnitNames(UnitSystem? units)
{
    private static readonly string[] Energies = ["energy", "kinetic", "potential", "energy_error"];

    public string? Length => Choose(si: "m", atomic: "bohr");

    public string? Time => Choose(si: "s", atomic: "hbar/hartree");

    public string? Energy => Choose(si: "J", atomic: "hartree");

    /// <summary>Of ψ on a grid with so many axes.</summary>
    public string? Amplitude(int rank) => units is null ? null : rank % 2 == 0 ? $"{Length}^-{rank / 2}" : $"{Length}^(-{rank}/2)";

    /// <summary>Of a column of the series or the spectrum. That of an observable is the user's to know.</summary>
    public string? OfColumn(string column) => column == "t" ? Time : Energies.Contains(column) ? Energy : null;

    /// <summary>Of a column of the ensemble, which holds statistics of the series.</summary>
    public string? OfStatistic(string column) =>
        OfColumn(column.EndsWith("_mean", StringComparison.Ordinal) || column.EndsWith("_stderr", StringComparison.Ordinal)
            ? column[..column.LastIndexOf('_')]
            : column);

    private string? Choose(string si, string atomic) => units is null ? null : units == UnitSystem.SI ? si : atomic;
}
