using System.Diagnostics.CodeAnalysis;

namespace HpcSplit.Analysis;

/// <summary>
/// How wrong a run is, and why. The run is repeated with a finer step, and along each axis with a finer grid and a larger
/// box, until each error is known. That takes from 3 + 4 × axes runs' time for a sound problem to some hundred for a bad one.
/// </summary>
public sealed class ErrorCheck
{
    /// <summary>The advice takes a little more than the extrapolation asks for.</summary>
    private const double Margin = 1.1;

    /// <summary>A refinement beyond this is no advice.</summary>
    private const double MostRefinement = 1000;

    internal ErrorCheck(Leg leg, Func<Grid, Posed> pose, ErrorCheckOptions options)
    {
        var reruns = new Reruns(leg, pose, options);
        Grid grid = leg.Hamiltonian.Grid;
        int levels = leg.Hamiltonian.Levels;
        Verdict step = reruns.Step();
        Verdict[] spacings = [.. Enumerable.Range(0, grid.Rank).Select(reruns.Spacing)];
        Verdict[] lengths = [.. Enumerable.Range(0, grid.Rank).Select(reruns.Length)];

        double[] values = reruns.Original.Values;
        Final = reruns.Original.Measurement;
        Observables = values[(2 + levels)..];
        Findings = reruns.Original.Audit.Findings;
        FftPairs = reruns.FftPairs;
        Step = Combined([step], levels, values.Length);
        Grid = Combined(spacings, levels, values.Length);
        Box = Combined(lengths, levels, values.Length);
        AdvisedGrid = Advise(grid, spacings, lengths);
        if (leg.Stepping.Steps is not long steps)
            return;
        bool changesGrid = AdvisedGrid?.Axes.SequenceEqual(grid.Axes) == false;
        double advised = Math.Max(steps * Rounded(step.Multiple), changesGrid ? reruns.Quiet.Steps!.Value : 0);
        AdvisedSteps = step.Doubt is null && advised < 1e15 ? (long)Math.Ceiling(advised) : null;
    }

    /// <summary>The error from the time step.</summary>
    public SourceError Step { get; }

    /// <summary>The error from the spacing of the grid.</summary>
    public SourceError Grid { get; }

    /// <summary>The error from the size of the box. It is 0 along walls and rings.</summary>
    public SourceError Box { get; }

    /// <summary>The norm and energies at the end of the run under test.</summary>
    public Measurement Final { get; }

    /// <summary>The observables at the end of the run under test.</summary>
    public IReadOnlyList<double> Observables { get; }

    /// <summary>What the audit says of the run under test, which includes faults that no rerun shows, such as wrong units.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>The steps that should reach the accuracy, never fewer than were given. Null if the reruns did not converge.</summary>
    public long? AdvisedSteps { get; }

    /// <summary>The grid that should reach the accuracy, never coarser than was given. Null if none is within reach.</summary>
    public Grid? AdvisedGrid { get; }

    /// <summary>The FFT pairs of all the runs, on grids of any size.</summary>
    public double FftPairs { get; }

    /// <summary>Checks a run whose initial state can be made on any grid.</summary>
    /// <param name="hamiltonian">Fields of values fit only its own grid, and leave the grid and the box unmeasured.</param>
    /// <param name="scheme">The splitting scheme.</param>
    /// <param name="initial">Makes a new initial state on a grid.</param>
    /// <param name="duration">The length of the run; negative to run backwards.</param>
    /// <param name="steps">The number of steps.</param>
    /// <param name="options">The accuracy, the observables and more.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter, so no call fits both.")]
    public static ErrorCheck Run(
        Hamiltonian hamiltonian, Scheme scheme, Func<Grid, Complex[]> initial, double duration, long steps,
        ErrorCheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        ArgumentNullException.ThrowIfNull(scheme);
        ArgumentNullException.ThrowIfNull(initial);
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        options ??= new ErrorCheckOptions();
        var leg = new Leg
        {
            Hamiltonian = hamiltonian,
            Start = options.Propagator.StartTime,
            End = options.Propagator.StartTime + duration,
            Stepping = new Stepping { Scheme = scheme, Steps = steps },
            Engine = options.Propagator,
        };
        return new ErrorCheck(leg, grid => new Posed(hamiltonian.OnGrid(grid), [.. initial(grid)]), options);
    }

    /// <summary>
    /// Checks a run from a state on the Hamiltonian's grid, which is taken to be smooth between its points and 0 outside.
    /// </summary>
    /// <inheritdoc cref="Run(Hamiltonian, Scheme, Func{HpcSplit.Grid, Complex[]}, double, long, ErrorCheckOptions?)"/>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter, so no call fits both.")]
    public static ErrorCheck Run(
        Hamiltonian hamiltonian, Scheme scheme, ReadOnlySpan<Complex> initial, double duration, long steps,
        ErrorCheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        Complex[] psi = [.. initial];
        return Run(hamiltonian, scheme, grid => Regridding.Extend(psi, hamiltonian.Grid, grid), duration, steps, options);
    }

    /// <summary>The axes' errors are independent, so their squares add.</summary>
    private static SourceError Combined(Verdict[] parts, int levels, int count)
    {
        double[] errors = new double[count];
        double state = 0;
        foreach (Verdict part in parts)
        {
            state = double.Hypot(state, part.Error);
            double unknown = part.Error == 0 ? 0 : double.NaN;
            for (int k = 0; k < count; k++)
                errors[k] = double.Hypot(errors[k], part.ValueErrors.Length == 0 ? unknown : part.ValueErrors[k]);
        }
        return new SourceError
        {
            State = state,
            Norm = errors[0],
            Energy = errors[1],
            Populations = errors[2..(2 + levels)],
            Observables = errors[(2 + levels)..],
            Doubt = parts.Select(part => part.Doubt).FirstOrDefault(doubt => doubt is not null),
        };
    }

    /// <summary>A multiple that was run stays as it is, and one that was extrapolated gets a margin.</summary>
    private static double Rounded(double multiple) => double.IsInteger(multiple) ? multiple : Math.Max(1, Margin * multiple);

    private static Grid? Advise(Grid grid, Verdict[] spacings, Verdict[] lengths)
    {
        var axes = new Axis[grid.Rank];
        double points = 1;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            double finer = Math.Ceiling(Rounded(spacings[axis].Multiple));
            double longer = Math.Ceiling(Rounded(lengths[axis].Multiple));
            double along = grid.Axes[axis].Points * finer * longer;
            points *= along;
            bool isKnown = spacings[axis].Doubt is null && lengths[axis].Doubt is null;
            if (!isKnown || !(finer * longer <= MostRefinement) || along > Axis.MaxPoints || points > HpcSplit.Grid.MaxPoints)
                return null;
            axes[axis] = Regridding.Refined(Regridding.Enlarged(grid.Axes[axis], (long)longer), (long)finer);
        }
        return new Grid(axes);
    }
}
