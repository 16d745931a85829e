using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Runs;
using HpcSplit.Terms;
using static System.FormattableString;

namespace HpcSplit.Cli;

/// <summary>The result of the ground command, as files, text and JSON.</summary>
internal sealed class GroundReport(Problem problem, EigenstateOptions options, Eigenstates found)
{
    public const string Picture = "states.png", MomentumPicture = "momentum.png";

    private const string Summary = "ground.json";

    public Eigenstates Found => found;

    /// <summary>A state that has not converged reaches everywhere, which says nothing about the grid.</summary>
    public IReadOnlyList<Finding> Findings { get; } = found.Converged ? Judge(problem.Hamiltonian, options.Propagator, found.States) : [];

    /// <summary>Whether an energy is other than its eigenvalue.</summary>
    private bool ShowsChemicalPotential => !problem.Hamiltonian.Has(Traits.Linear) || options.Particles is not null;

    private string Method =>
        options.GivenScheme?.Name ?? (SearchRules.IsLinear(problem.Hamiltonian, options) ? "lobpcg" : "conjugate-gradients");

    /// <summary>The summary goes first and comes last, so that it never describes other states than those beside it.</summary>
    public void Save(OutputFolder folder)
    {
        problem.Save(folder.Path);
        File.Delete(folder.PathOf(Summary));
        File.Delete(folder.PathOf(Picture));
        File.Delete(folder.PathOf(MomentumPicture));
        foreach (string path in Directory.GetFiles(folder.Path, "state_*.npy"))
        {
            string name = Path.GetFileName(path);
            bool isOurs = int.TryParse(name.AsSpan()["state_".Length..^".npy".Length], out int number) && name == FileOf(number);
            if (isOurs && number >= found.States.Count)
                File.Delete(path);
        }
        foreach ((int state, Eigenstate each) in found.States.Index())
            AtomicFile.Write(folder.PathOf(FileOf(state)), path => Npy.Write(path, each.Psi, problem.StateShape));
        AtomicFile.Write(folder.PathOf(Summary), JsonText.Of(Json()));
    }

    public string Text(OutputFolder folder)
    {
        string[] Row(string state, string energy, string mu, string residual, string file) =>
            ShowsChemicalPotential ? [state, energy, mu, residual, file] : [state, energy, residual, file];
        return TextColumns.Align(
        [
            Row("state", "energy", "chemical potential", "residual", "file"),
            .. found.States.Select((each, state) => Row(
                Invariant($"{state}"),
                Invariant($"{each.Energy:G12}"),
                string.Join(", ", each.ChemicalPotentials.Select(mu => double.IsNaN(mu) ? "empty" : Invariant($"{mu:G9}"))),
                Invariant($"{each.Residual:0.0e0}"),
                folder.PathOf(FileOf(state)))),
        ]);
    }

    public JsonObject Json(OutputFolder folder)
    {
        JsonObject json = Json();
        json["folder"] = folder.Path;
        return json;
    }

    private static string FileOf(int state) => Invariant($"state_{state}.npy");

    private static List<Finding> Judge(Hamiltonian hamiltonian, PropagatorOptions options, IReadOnlyList<Eigenstate> states)
    {
        using var audit = new StateAudit(hamiltonian, options);
        List<Finding> findings = [];
        foreach ((int state, Eigenstate each) in states.Index())
        {
            foreach (Finding finding in audit.Judge(each.Psi))
                findings.Add(finding with { Message = Invariant($"State {state}: {finding.Message}") });
        }
        return findings;
    }

    private JsonObject Json() => new()
    {
        ["format"] = 1,
        ["converged"] = found.Converged,
        ["message"] = found.Failure,
        ["energies"] = JsonText.Array(found.States.Select(state => state.Energy)),
        ["residuals"] = JsonText.Array(found.States.Select(state => state.Residual)),
        ["chemical_potential"] = ShowsChemicalPotential ? found.States[0].ChemicalPotential : null,
        ["chemical_potentials"] = ShowsChemicalPotential ? JsonText.Array(found.States[0].ChemicalPotentials) : null,
        ["particles"] = JsonText.Array(options.Particles ?? [1]),
        ["files"] = JsonText.Array(Enumerable.Range(0, found.States.Count).Select(FileOf)),
        ["scheme"] = Method,
        ["steps"] = found.Steps,
        ["fft_pairs"] = found.FftPairs,
        ["warnings"] = JsonText.Array(Findings.Select(finding => finding.Message)),
        ["causes"] = JsonText.Array(Findings.Select(finding => finding.Cause)),
    };
}
