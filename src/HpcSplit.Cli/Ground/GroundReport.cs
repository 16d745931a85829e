using HpcSplit.Runs;
using static System.FormattableString;

namespace HpcSplit.Cli;

/// <summary>The result of the ground command, as text.</summary>
internal static class GroundReport
{
    public static string Text(GroundResult result, OutputFolder folder)
    {
        string[] Row(string state, string energy, string mu, string residual, string file) =>
            result.ShowsChemicalPotential ? [state, energy, mu, residual, file] : [state, energy, residual, file];
        return TextColumns.Align(
        [
            Row("state", "energy", "chemical potential", "residual", "file"),
            .. result.States.Select((each, state) => Row(
                Invariant($"{state}"),
                Invariant($"{each.Energy:G12}"),
                string.Join(", ", each.ChemicalPotentials.Select(mu => double.IsNaN(mu) ? "empty" : Invariant($"{mu:G9}"))),
                Invariant($"{each.Residual:0.0e0}"),
                folder.PathOf(GroundResult.FileOf(state)))),
        ]);
    }
}
