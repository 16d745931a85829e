using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Fields;
using HpcSplit.Runs;
using static System.FormattableString;

namespace HpcSplit.Cli;

/// <summary>The result of the ground command, as files, text and JSON.</summary>
internal sealed class GroundReport(Problem problem, EigenstateOptions options, Eigenstates found)
{
    public const string Picture = "states.png";

    private const string Summary = "ground.json";

    public Eigenstates Found => found;

    /// <summary>A state that has not converged reaches everywhere, which says nothing about the grid.</summary>
    public IReadOnlyList<string> Warnings { get; } = found.Converged ? EdgeWarnings(problem.Hamiltonian, options.Propagator, found.States) : [];

    private bool IsNonlinear => problem.Hamiltonian.Interaction != 0;

    /// <summary>The summary goes first and comes last, so that it never describes other states than those beside it.</summary>
    public void Save(OutputFolder folder)
    {
        problem.Save(folder.Path);
        File.Delete(folder.PathOf(Summary));
        File.Delete(folder.PathOf(Picture));
        for (int state = found.States.Count; state < Eigenstates.MaxCount; state++)
            File.Delete(folder.PathOf(FileOf(state)));
        foreach ((int state, Eigenstate each) in found.States.Index())
            AtomicFile.Write(folder.PathOf(FileOf(state)), path => Npy.Write(path, each.Psi, problem.StateShape));
        AtomicFile.Write(folder.PathOf(Summary), JsonText.Of(Json()));
    }

    public string Text(OutputFolder folder)
    {
        string[] Row(string state, string energy, string mu, string residual, string file) => IsNonlinear ? [state, energy, mu, residual, file] : [state, energy, residual, file];
        return TextColumns.Align(
        [
            Row("state", "energy", "chemical potential", "residual", "file"),
            .. found.States.Select((each, state) => Row(
                Invariant($"{state}"), Invariant($"{each.Energy:G12}"), Invariant($"{each.ChemicalPotential:G9}"), Invariant($"{each.Residual:0.0e0}"), folder.PathOf(FileOf(state)))),
        ]);
    }

    public JsonObject Json(OutputFolder folder)
    {
        JsonObject json = Json();
        json["folder"] = folder.Path;
        return json;
    }

    private static string FileOf(int state) => Invariant($"state_{state}.npy");

    private static List<string> EdgeWarnings(Hamiltonian hamiltonian, PropagatorOptions options, IReadOnlyList<Eigenstate> states)
    {
        var watch = new EdgeWatch(hamiltonian);
        using var meter = new Propagator(hamiltonian, Scheme.Strang, 1, options with { Observables = watch.Observables, TableBudget = 0 });
        double[] values = new double[watch.Observables.Count];
        List<string> warnings = [];
        foreach ((int state, Eigenstate each) in states.Index())
        {
            meter.Measure(each.Psi, values);
            warnings.AddRange(watch.Check(null, values).Select(warning => Invariant($"State {state}: {warning}")));
        }
        return warnings;
    }

    private JsonObject Json() => new()
    {
        ["format"] = 1,
        ["converged"] = found.Converged,
        ["message"] = found.Failure,
        ["energies"] = JsonText.Array(found.States.Select(state => state.Energy)),
        ["residuals"] = JsonText.Array(found.States.Select(state => state.Residual)),
        ["chemical_potential"] = IsNonlinear ? found.States[0].ChemicalPotential : null,
        ["files"] = JsonText.Array(Enumerable.Range(0, found.States.Count).Select(FileOf)),
        ["scheme"] = options.Scheme.Name,
        ["steps"] = found.Steps,
        ["fft_pairs"] = found.FftPairs,
        ["warnings"] = JsonText.Array(Warnings),
    };
}
