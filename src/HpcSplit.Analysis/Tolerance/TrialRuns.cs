using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>Runs one problem to its end with any scheme and number of steps, and compares the result with a kept one.</summary>
internal sealed class TrialRuns
{
    /// <summary>Points × stages between looks at the cancellation token and at whether the run has blown up.</summary>
    private const long WorkPerCall = 1 << 24;

    /// <summary>The times at which the size of a time-dependent Hamiltonian is taken.</summary>
    private const int Looks = 17;

    private readonly Action<Span<Complex>> _writeInitial;
    private readonly double _duration;
    private readonly PropagatorOptions _options;
    private readonly Action<string>? _progress;
    private readonly CancellationToken _cancellation;
    private Complex[] _latest, _kept;

    public TrialRuns(Hamiltonian hamiltonian, Action<Span<Complex>> writeInitial, double duration, PropagatorOptions options,
        Action<string>? progress, CancellationToken cancellation)
    {
        Hamiltonian = hamiltonian;
        _writeInitial = writeInitial;
        _duration = duration;
        _options = options;
        _progress = progress;
        _cancellation = cancellation;
        _latest = new Complex[hamiltonian.Levels * hamiltonian.Grid.Points];
        _kept = new Complex[_latest.Length];
        writeInitial(_kept);
        Norm = hamiltonian.Grid.Norm(_kept);
        if (!double.IsFinite(Norm))
            throw new ArgumentException("The initial state is not finite.");
        double meanField = hamiltonian.Has(Traits.Linear) ? 0 : PeakMeanField();
        double widest = Enumerable.Range(0, hamiltonian.DependsOnTime ? Looks : 1)
            .Max(look => Width(options.StartTime + duration * look / Looks));
        FastestPhase = Math.Abs(duration) * (widest + meanField) / hamiltonian.Hbar;
    }

    public Hamiltonian Hamiltonian { get; }

    /// <summary>The norm of the initial state.</summary>
    public double Norm { get; }

    /// <summary>
    /// The angle through which the grid's highest energy turns during the run. More steps than this resolve everything
    /// static.
    /// </summary>
    public double FastestPhase { get; }

    /// <summary>How many times the shortest time between two jumps or edges of a field fits into the run; 0 without two.</summary>
    public double ShortestSpans
    {
        get
        {
            double most = 0;
            foreach ((_, Field input) in Hamiltonian.Fields)
            {
                var marks = input.Landmarks(Hamiltonian.Grid, _options.StartTime, _options.StartTime + _duration).Marks;
                for (int k = 1; k < marks.Count; k++)
                    most = Math.Max(most, Math.Abs(_duration) / (marks[k].Time - marks[k - 1].Time));
            }
            return most;
        }
    }

    public long FftPairs { get; private set; }

    /// <summary>The L² distance of this run's final state from the kept one; infinite if either blew up.</summary>
    public double Run(Scheme scheme, long steps)
    {
        _progress?.Invoke($"trying {steps} steps of {scheme.Name}");
        using var propagator = new Propagator(Hamiltonian, scheme, _duration / steps, _options);
        _writeInitial(_latest);
        long stride = Math.Max(1, WorkPerCall / _latest.Length / scheme.Stages);
        while (propagator.StepIndex < steps && double.IsFinite(StateAlgebra.Norm(_latest)))
        {
            _cancellation.ThrowIfCancellationRequested();
            propagator.Advance(_latest, Math.Min(stride, steps - propagator.StepIndex));
        }
        FftPairs += propagator.FftPairs;
        double distance = StateAlgebra.Distance(_latest, _kept) * Math.Sqrt(Hamiltonian.Grid.CellVolume);
        return double.IsNaN(distance) ? double.PositiveInfinity : distance;
    }

    /// <summary>Later runs are compared with the latest one.</summary>
    public void Keep() => (_kept, _latest) = (_latest, _kept);

    /// <summary>g max|ψ|², with the g of the contact interaction that has the energy of the nonlinear terms.</summary>
    private double PeakMeanField()
    {
        using var propagator = new Propagator(Hamiltonian, Scheme.Strang, _duration, _options);
        long points = Hamiltonian.Grid.Points;
        double peak = 0;
        double squares = 0;
        for (long point = 0; point < points; point++)
        {
            double density = 0;
            for (long j = point; j < _kept.Length; j += points)
                density += Math.Pow(_kept[j].Magnitude, 2);
            peak = Math.Max(peak, density);
            squares += density * density * Hamiltonian.Grid.CellVolume;
        }
        return squares > 0 ? 2 * Math.Abs(propagator.Measure(_kept).Interaction) / squares * peak : 0;
    }

    /// <summary>The range of the energies, and of the absorber's rates, which negative coefficients turn into growth.</summary>
    private double Width(double t) => EnergyRange.Of(Hamiltonian, t).Width
        + (Hamiltonian.Absorber is Field absorber ? EnergyRange.Of(new Hamiltonian(Hamiltonian.Grid, absorber), t).Ceiling : 0);
}
