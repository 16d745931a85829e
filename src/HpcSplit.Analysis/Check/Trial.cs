using HpcSplit.Running;

namespace HpcSplit.Analysis;

/// <summary>A problem on one grid: its Hamiltonian, and a new copy of its initial state.</summary>
internal sealed record Posed(Hamiltonian Hamiltonian, Complex[] Initial)
{
    /// <summary>As for <see cref="Audit.WrittenNorm"/>.</summary>
    public double? WrittenNorm { get; init; }
}

/// <summary>The end of one audited run of a check.</summary>
internal sealed record Trial
{
    /// <summary>The final state at the points of the grid under test, which every trial's grid includes.</summary>
    public required Complex[] State { get; init; }

    public required Measurement Measurement { get; init; }

    /// <summary>The norm, the energy, the populations and the observables.</summary>
    public required double[] Values { get; init; }

    public required Audit Audit { get; init; }

    /// <summary>State values times FFT pairs.</summary>
    public required double Work { get; init; }

    public required double FftPairs { get; init; }

    /// <param name="leg">The interval, the stepping and the options, for the Hamiltonian of the posed problem.</param>
    /// <param name="posed">Its state is advanced in place.</param>
    /// <param name="tested">The grid under test.</param>
    /// <param name="options">The check's.</param>
    public static Trial Run(Leg leg, Posed posed, Grid tested, ErrorCheckOptions options)
    {
        const int Samples = 64;
        Hamiltonian hamiltonian = posed.Hamiltonian;
        var audit = new Audit(hamiltonian, options.Audit with { OnFinding = null }) { WrittenNorm = posed.WrittenNorm };
        leg = leg with
        {
            Hamiltonian = hamiltonian,
            Engine = leg.Engine with { Observables = [.. leg.Engine.Observables, .. audit.Observables] },
            Sampling = new RunOptions { Samples = Samples, Cancellation = options.Cancellation },
        };
        string name = $"{string.Join('×', hamiltonian.Grid.Axes.Select(axis => axis.Points))} points, "
            + (leg.Stepping.Steps is long steps ? $"{steps} steps" : $"tolerance {Subject.Show(leg.Stepping.Tolerance)}");
        Complex[] psi = posed.Initial;
        Complex[]? initial = leg.Stepping.Steps is null ? [.. psi] : null;
        using Integrator integrator = leg.Begin(psi);
        audit.Attach(leg, integrator);
        var callbacks = new RunOptions
        {
            OnSample = sample => audit.Inspect(integrator, sample.State, sample.Measurement, sample.Observables),
            OnProgress = share => options.OnProgress?.Invoke(name, share),
            Cancellation = options.Cancellation,
        };
        integrator.Run(psi, callbacks);
        while (integrator.MustRewind)
        {
            initial!.CopyTo(psi, 0);
            integrator.Rewind(psi);
            integrator.Run(psi, callbacks);
        }

        double[] observables = new double[leg.Engine.Observables.Count];
        Measurement end = integrator.Propagator.Measure(psi, observables);
        IEnumerable<double> populations = Enumerable.Range(0, hamiltonian.Levels).Select(end.Population);
        return new Trial
        {
            State = Regridding.Restrict(psi, hamiltonian.Grid, tested),
            Measurement = end,
            Values = [end.Norm, end.Energy, .. populations, .. observables[..^audit.Observables.Count]],
            Audit = audit,
            Work = Math.Max(1, integrator.Effort.FftPairs) * psi.Length,
            FftPairs = integrator.Effort.FftPairs + integrator.Effort.Overhead + audit.FftPairs,
        };
    }

    public bool Blames(string cause) => Audit.Findings.Any(finding => finding.Cause == cause);

    public double[] ValuesFrom(Trial better) => [.. Values.Zip(better.Values, (value, other) => Math.Abs(value - other))];

    /// <summary>The L² distance from a better run, over that one's norm. It is infinite if either has blown up.</summary>
    public double DistanceFrom(Trial better, Grid tested)
    {
        var difference = new Complex[State.Length];
        for (int j = 0; j < difference.Length; j++)
            difference[j] = State[j] - better.State[j];
        double distance = tested.Norm(difference) / better.Measurement.Norm;
        return double.IsNaN(distance) ? double.PositiveInfinity : distance;
    }
}
