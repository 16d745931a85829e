using HpcSplit.Analysis;
using HpcSplit.Terms;
using static System.FormattableString;

namespace HpcSplit.Runs;

/// <summary>Finds a problem's lowest states. Making one refuses what cannot be done, so that no folder is claimed in vain.</summary>
internal sealed class GroundVerb
{
    private readonly Problem _problem;
    private readonly int _count;
    private readonly Remarks _remarks;
    private readonly EigenstateOptions _search;

    public GroundVerb(Problem problem, GroundOptions options)
    {
        _problem = problem;
        _count = options.States;
        _remarks = new Remarks(options);
        _remarks.NoteAll(problem.Notices);
        _search = new EigenstateOptions
        {
            GivenScheme = options.Scheme,
            GivenResidual = options.Residual,
            MaxSteps = options.MaxSteps ?? new EigenstateOptions().MaxSteps,
            Particles = problem.Particles ?? Particles(),
            Exchange = problem.Exchange,
            Propagator = options.Engine,
            Progress = _remarks.Progress("ground"),
            Cancellation = options.Cancellation,
        };
        Check();
    }

    /// <summary>Searches, and saves the states if there is a folder.</summary>
    public GroundResult Run(OutputFolder? folder)
    {
        _search.Progress?.Report(0);
        Eigenstates found = _problem.Explained(() => Eigenstates.Lowest(_problem.Hamiltonian, _count, _search));

        // A state that has not converged reaches everywhere, which says nothing about the grid.
        if (found.Converged)
            Judge(found.States);
        var result = new GroundResult(_problem, _remarks, _search, found, folder?.Path);
        if (folder is not null)
            result.Save(folder);
        return result;
    }

    private static string KeyOf(TermInput input) => input.Role.Name.Split(' ')[0];

    private void Check()
    {
        IEnumerable<TermInput> inputs = _problem.Hamiltonian.LocalTerms.SelectMany(term => term.Inputs);
        if (inputs.FirstOrDefault(input => input.Field.DependsOnTime) is TermInput driven)
        {
            throw _problem.Locate("system", KeyOf(driven)).Error($"The {driven.Role.Name} depends on t, so there are no stationary states. "
                + "Give a static one with --set, or set the drive's parameter to 0.");
        }
        if (_problem.Hamiltonian.LocalTerms.FirstOrDefault(term => !term.Has(Traits.Hermitian)) is Term lossy)
        {
            string key = KeyOf(lossy.Inputs[0]);
            throw _problem.Locate("system", key).Error(
                $"A Hamiltonian with {lossy.Name} has no stationary states. Leave it out here with --set system.{key}=");
        }
        try
        {
            SearchRules.Check(_problem.Hamiltonian, _count, _search);
        }
        catch (ArgumentException refusal)
        {
            throw _problem.Explain(refusal);
        }
    }

    /// <summary>A condensate has the particles that a run of the same file would have.</summary>
    private double[]? Particles()
    {
        if (_problem.Normalize || _problem.Hamiltonian.Has(Traits.Linear))
            return null;
        double[] particles = Eigenstates.ConservedParticles(_problem.Hamiltonian, _problem.NewInitial());
        string numbers = string.Join(" + ", particles.Select(number => Invariant($"{number:G9}")));
        _remarks.Note($"With normalize = false the ground state has the initial state's {numbers} particles.");
        return particles;
    }

    private void Judge(IReadOnlyList<Eigenstate> states)
    {
        using var audit = new StateAudit(_problem.Hamiltonian, _search.Propagator);
        foreach ((int state, Eigenstate each) in states.Index())
        {
            foreach (Finding finding in audit.Judge(each.Psi))
                _remarks.Warn(finding with { Message = Invariant($"State {state}: {finding.Message}") });
        }
    }
}
