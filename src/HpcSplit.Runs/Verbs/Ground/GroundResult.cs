using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Terms;
using static System.FormattableString;

namespace HpcSplit.Runs;

/// <summary>A problem's lowest states.</summary>
public sealed class GroundResult : Result
{
    internal const string Picture = "states.png", MomentumPicture = "momentum.png";

    private const string SummaryFile = "ground.json";

    private readonly EigenstateOptions _search;
    private readonly Eigenstates _found;
    private readonly string? _folder;

    internal GroundResult(Problem problem, Remarks remarks, EigenstateOptions search, Eigenstates found, string? folder)
        : base(problem, remarks)
    {
        _search = search;
        _found = found;
        _folder = folder;
    }

    /// <summary>From the lowest, each with its ψ, energy, chemical potential and residual.</summary>
    public IReadOnlyList<Eigenstate> States => _found.States;

    /// <summary>The energy of each state.</summary>
    public IReadOnlyList<double> Energies => [.. States.Select(state => state.Energy)];

    internal override string? Failure => _found.Failure;

    /// <summary>Whether an energy is other than its eigenvalue.</summary>
    internal bool ShowsChemicalPotential => !Problem.Hamiltonian.Has(Traits.Linear) || _search.Particles is not null;

    internal override IEnumerable<NamedArray> Arrays =>
    [
        new("energies", [.. Energies]),
        new("residuals", [.. States.Select(state => state.Residual)]),
        new("states", [States.Count, .. Problem.StateShape], true, States.Select(state => state.Psi)),
    ];

    private string Method =>
        _search.GivenScheme?.Name ?? (SearchRules.IsLinear(Problem.Hamiltonian, _search) ? "lobpcg" : "conjugate-gradients");

    internal static string FileOf(int state) => Invariant($"state_{state}.npy");

    /// <summary>The summary goes first and comes last, so that it never describes other states than those beside it.</summary>
    internal void Save(OutputFolder folder)
    {
        Problem.Save(folder.Path);
        File.Delete(folder.PathOf(SummaryFile));
        File.Delete(folder.PathOf(Picture));
        File.Delete(folder.PathOf(MomentumPicture));
        foreach (string path in Directory.GetFiles(folder.Path, "state_*.npy"))
        {
            string name = Path.GetFileName(path);
            bool isOurs = int.TryParse(name.AsSpan()["state_".Length..^".npy".Length], out int number) && name == FileOf(number);
            if (isOurs && number >= States.Count)
                File.Delete(path);
        }
        foreach ((int state, Eigenstate each) in States.Index())
            AtomicFile.Write(folder.PathOf(FileOf(state)), path => Npy.Write(path, each.Psi, Problem.StateShape));
        AtomicFile.Write(folder.PathOf(SummaryFile), JsonText.Of(Json()));
    }

    private protected override JsonObject Summarise()
    {
        JsonObject json = Json();
        if (_folder is null)
            json.Remove("files");
        else
            json["folder"] = _folder;
        return json;
    }

    private JsonObject Json()
    {
        var json = new JsonObject
        {
            ["format"] = 1,
            ["converged"] = _found.Converged,
            ["message"] = _found.Failure,
            ["energies"] = JsonText.Array(Energies),
            ["residuals"] = JsonText.Array(States.Select(state => state.Residual)),
            ["chemical_potential"] = ShowsChemicalPotential ? States[0].ChemicalPotential : null,
            ["chemical_potentials"] = ShowsChemicalPotential ? JsonText.Array(States[0].ChemicalPotentials) : null,
            ["particles"] = JsonText.Array(_search.Particles ?? [1]),
            ["files"] = JsonText.Array(Enumerable.Range(0, States.Count).Select(FileOf)),
            ["scheme"] = Method,
            ["steps"] = _found.Steps,
            ["fft_pairs"] = _found.FftPairs,
        };
        AddWarnings(json);
        return json;
    }
}
