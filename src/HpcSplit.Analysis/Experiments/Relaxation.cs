namespace HpcSplit.Analysis;

/// <summary>Relaxing as a step of a sequence: in place, with a drive as it is at the present time, and without losses.</summary>
internal static class Relaxation
{
    /// <summary>Relaxes for so much imaginary time, or for null to convergence. The result says whether that succeeded.</summary>
    public static Eigenstates Run(Hamiltonian hamiltonian, Span<Complex> psi, double? duration, double t, EigenstateOptions options)
    {
        options = At(t, options);
        Eigenstates found = duration is double span
            ? Eigenstates.RelaxFor(hamiltonian, psi, span, options)
            : Eigenstates.Relax(hamiltonian, psi, options);
        found.States[0].Psi.CopyTo(psi);
        return found;
    }

    public static EigenstateOptions At(double t, EigenstateOptions options) =>
        options with { Frozen = true, Propagator = options.Propagator with { StartTime = t, Observables = [] } };
}
