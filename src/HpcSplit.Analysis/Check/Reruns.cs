namespace HpcSplit.Analysis;

/// <summary>The runs of one check, and the ladder of each source of error.</summary>
internal sealed class Reruns
{
    /// <summary>Beyond its first rung, a ladder takes no run that costs more than so many of the one under test.</summary>
    private const double MostWork = 32;

    /// <summary>Grids and boxes are compared with steps at least this good, so that the step's error is not taken for theirs.</summary>
    private const double QuietStep = 1e-3;

    /// <summary>Rounding puts lower tolerances out of reach.</summary>
    private const double LeastTolerance = 1e-11;

    private readonly Leg _leg;
    private readonly Func<Grid, Posed> _pose;
    private readonly ErrorCheckOptions _options;
    private readonly Dictionary<(Axis? Changed, int Index, Stepping Stepping), Trial> _done = [];

    public Reruns(Leg leg, Func<Grid, Posed> pose, ErrorCheckOptions options)
    {
        _leg = leg;
        _pose = pose;
        _options = options;
        Quiet = leg.Stepping;
        Original = Run(null, 0, leg.Stepping);
    }

    public Trial Original { get; }

    /// <summary>The stepping that grids and boxes are compared with. It gets finer where one of them needs that.</summary>
    public Stepping Quiet { get; private set; }

    public double FftPairs { get; private set; }

    private Grid Grid => _leg.Hamiltonian.Grid;

    /// <summary>Each of the three sources may have a third of the error.</summary>
    private double Aim => _options.Accuracy / 3;

    private double Budget => Math.Max(_options.FreeWork, MostWork * Original.Work);

    public Verdict Step()
    {
        if (_leg.Stepping.Steps is not long steps)
            return Tolerance();
        Trial At(long multiple) => Run(null, 0, _leg.Stepping with { Steps = steps * multiple });
        long finest = 1;
        Verdict verdict = new Ladder
        {
            Tested = Grid,
            Cause = Causes.Step,
            Factor = 2,
            Aim = Aim,
            BestRatio = Math.Pow(2, -Math.Max(1, _leg.Stepping.Scheme.Order)),
            RunAt = multiple =>
            {
                if (Original.Work * multiple > Budget)
                    return null;
                finest = multiple;
                return (Original, At(multiple / 2), At(multiple));
            },
        }.Climb();
        if (!(verdict.Error <= QuietStep) || Original.Blames(Causes.Step))
            Quiet = _leg.Stepping with { Steps = steps * finest };
        return verdict;
    }

    public Verdict Spacing(int axis) =>
        Along(axis, Causes.Grid, Regridding.LeastRefinement(Grid.Axes[axis]), multiple => Regridding.Refined(Grid.Axes[axis], multiple));

    /// <summary>A wall is part of the problem, and so is the length of a ring.</summary>
    public Verdict Length(int axis) => !Grid.Axes[axis].IsPeriodic || Original.Audit.IsRing(axis)
        ? Verdict.None
        : Along(axis, Causes.Box, 2, multiple => Regridding.Enlarged(Grid.Axes[axis], multiple));

    private Verdict Tolerance()
    {
        // A finer grid may be too large to diagonalise.
        if (Quiet.Method == Method.Exact)
            Quiet = Quiet with { Method = Method.Chebyshev };
        if (Quiet.Tolerance == 0)
            return Verdict.None;
        double finer = Math.Max(Math.Min(_leg.Stepping.Tolerance / 30, Aim / 10), LeastTolerance);
        var asAsked = new Verdict(Quiet.Tolerance, [], 1, "This is the tolerance itself, since a finer one is out of reach.");
        if (finer > Quiet.Tolerance / 3)
            return asAsked;
        try
        {
            Trial better = Run(null, 0, Quiet with { Tolerance = finer });
            Quiet = Quiet with { Tolerance = finer };
            return new Verdict(Original.DistanceFrom(better, Grid), Original.ValuesFrom(better), 1, null);
        }
        catch (ToleranceException)
        {
            return asAsked;
        }
    }

    private Verdict Along(int axis, string cause, int factor, Func<long, Axis> change)
    {
        Trial At(long multiple) => Run(multiple == 1 ? null : change(multiple), multiple == 1 ? 0 : axis, Quiet);
        double WorkAt(long multiple) => Run(null, 0, Quiet).Work * multiple;

        (Trial, Trial, Trial)? RunAt(long multiple)
        {
            if (!Fits(axis, multiple) || (multiple > factor && WorkAt(multiple) > Budget))
                return null;

            // Higher momenta may need a smaller step than the original grid did.
            while (Quiet.Steps is long steps && At(multiple).Blames(Causes.Step) && !At(1).Blames(Causes.Step)
                && 4 * WorkAt(multiple) <= Budget)
                Quiet = Quiet with { Steps = 4 * steps };
            return (At(1), At(multiple / factor), At(multiple));
        }

        try
        {
            return new Ladder { Tested = Grid, Cause = cause, Factor = factor, Aim = Aim / Grid.Rank, RunAt = RunAt }.Climb();
        }
        catch (Exception failure) when (failure is ArgumentException or ToleranceException)
        {
            return Verdict.Unmeasured($"The problem cannot be run on another grid. {failure.Message}");
        }
        finally
        {
            foreach (var key in _done.Keys.Where(key => key.Changed is not null).ToList())
                _done.Remove(key);
        }
    }

    private bool Fits(int axis, long multiple)
    {
        // The state, the plan's copy and tables, and the probe's copy.
        const int BytesPerValue = 16 * 12;
        double values = (double)_leg.Hamiltonian.Levels * Grid.Points * multiple;
        return Grid.Axes[axis].Points * multiple <= Axis.MaxPoints && values <= Array.MaxLength
            && values * BytesPerValue <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
    }

    private Trial Run(Axis? changed, int index, Stepping stepping)
    {
        if (_done.TryGetValue((changed, index, stepping), out Trial? known))
            return known;
        Posed posed = _pose(changed is null ? Grid : Regridding.With(Grid, index, changed));
        Trial trial = Trial.Run(_leg with { Stepping = stepping }, posed, Grid, _options);
        FftPairs += trial.FftPairs;
        _done[(changed, index, stepping)] = trial;
        return trial;
    }
}
