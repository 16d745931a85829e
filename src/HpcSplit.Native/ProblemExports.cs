using System.Runtime.InteropServices;
using HpcSplit.Fields;
using static HpcSplit.Native.Arguments;
using static HpcSplit.Native.Errors;

namespace HpcSplit.Native;

/// <summary>The functions of hpcsplit.h that take a problem.</summary>
internal static unsafe class ProblemExports
{
    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_problem_create")]
    private static Status Create(nint* problem, int rank, int* points, double* min, double* max) => Guard(() =>
    {
        At(problem) = 0;
        if (rank is < 1 or > Grid.MaxRank)
            throw new ArgumentException($"A grid has 1 to {Grid.MaxRank} axes, not {rank}.");
        var axes = new Axis[rank];
        for (int axis = 0; axis < rank; axis++)
            axes[axis] = new Axis(Values(points, rank)[axis], Values(min, rank)[axis], Values(max, rank)[axis]);
        var created = new Problem(new Grid(axes));
        created.Check();
        *problem = Handles.Add(created);
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_problem_destroy")]
    private static Status Destroy(nint problem) => Guard(() => Handles.Remove<Problem>(problem));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_parameter")]
    private static Status SetParameter(nint problem, byte* name, double value) => Change(problem, p => p.WithParameter(Text(name), value));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_adjustable_parameter")]
    private static Status SetAdjustableParameter(nint problem, byte* name, double value) =>
        Change(problem, p => p.WithParameter(Text(name), value) with { Adjustable = p.Adjustable.Add(Text(name)) });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_formula")]
    private static Status SetFormula(nint problem, Part term, byte* formula) => Change(problem, p =>
    {
        string text = Text(formula);
        return p.With(term, now => Field.Parse(text, now.Grid.Rank, now.Parameters, now.Adjustable));
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_array")]
    private static Status SetArray(nint problem, Part term, double* values, long count) => Change(problem, p =>
    {
        Field table = Field.FromValues(p.Grid, Values(values, count));
        return p.With(term, _ => table);
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_add_drive")]
    private static Status AddDrive(nint problem, Part term, double* values, long count,
        delegate* unmanaged<double, void*, double> f, void* context) =>
        Change(problem, p =>
        {
            _ = At((byte*)f, nameof(f));
            Field drive = Field.OfTime(t => f(t, context)) * Field.FromValues(p.Grid, Values(values, count));
            return p.WithAdded(term, drive);
        });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_masses")]
    private static Status SetMasses(nint problem, double* masses, int count) => Change(problem, p =>
        count == 1 || count == p.Grid.Rank ? p with { Masses = [.. Values(masses, count)] }
        : throw new ArgumentException($"There are {count} masses for {p.Grid.Rank} axes."));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_cutoff")]
    private static Status SetCutoff(nint problem, double cutoff) => Change(problem, p => p with { Cutoff = cutoff });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_interaction")]
    private static Status SetInteraction(nint problem, double g) => Change(problem, p => p with { Interaction = g });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_add_observable")]
    private static Status AddObservable(nint problem, byte* formula) =>
        Change(problem, p => p with { Observables = [.. p.Observables, Text(formula)] });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_scheme")]
    private static Status SetScheme(nint problem, byte* name) => Change(problem, p => p with { Scheme = Scheme.Named(Text(name)) });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_coefficients")]
    private static Status SetCoefficients(
        nint problem, Complex* a, int aCount, Complex* b, int bCount, Complex* c, int first) => Change(problem, p =>
    {
        if (Math.Max(aCount, bCount) > Scheme.MaxCoefficients)
            throw new ArgumentException($"A scheme has at most {Scheme.MaxCoefficients} coefficients in a list.");
        Flow flow = first switch
        {
            0 => Flow.Potential,
            1 => Flow.Kinetic,
            _ => throw new ArgumentException($"{first} is not an hpcsplit_first."),
        };
        Complex[] drifts = Values(a, aCount).ToArray();
        Complex[] kicks = Values(b, bCount).ToArray();
        return p with { Scheme = new(drifts, kicks, flow, c is null ? null : Values(c, bCount).ToArray()) };
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_start_time")]
    private static Status SetStartTime(nint problem, double time) => Tune(problem, options => options with { StartTime = time });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_threads")]
    private static Status SetThreads(nint problem, int threads) => Tune(problem, options => options with { Threads = threads });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_backend")]
    private static Status SetBackend(nint problem, Backend backend) => Tune(problem, options => options with { Backend = backend });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_precision")]
    private static Status SetPrecision(nint problem, Precision precision) =>
        Tune(problem, options => options with { Precision = precision });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_table_budget")]
    private static Status SetTableBudget(nint problem, long bytes) => Tune(problem, options => options with { TableBudget = bytes });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_fftw_planning")]
    private static Status SetFftwPlanning(nint problem, double seconds, byte* wisdomFile) => Tune(problem, options => options with
    {
        FftwPlanningLimit = !(seconds >= 0) ? throw new ArgumentException(
            $"FFTW's planning limit must be 0 or more seconds, not {seconds}.")
            : TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue)),
        FftwWisdomFile = wisdomFile is null ? null : Text(wisdomFile),
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_sample")]
    private static Status Sample(nint problem, byte* formula, Complex* psi, long length) => Guard(() =>
    {
        Problem p = Handles.Get<Problem>(problem);
        if (length != p.Grid.Points)
            throw new ArgumentException($"One level has {p.Grid.Points} values, not {length}.");
        Span<Complex> values = Values(psi, length);
        Formula.Parse(Text(formula), p.Grid.Rank, p.Parameters).Sample(p.Grid, p.Options.StartTime, values);
        for (int point = 0; point < values.Length; point++)
        {
            if (!Complex.IsFinite(values[point]))
                throw new StatusException(Status.NotFinite, $"The state is not finite at {FieldSampler.Describe(p.Grid, point, false)}.");
        }
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_normalize")]
    private static Status Normalize(nint problem, Complex* psi, long length) => Guard(() =>
    {
        Problem p = Handles.Get<Problem>(problem);
        if (length != p.Levels * p.Grid.Points)
            throw new ArgumentException($"A state has {p.Levels * p.Grid.Points} values, not {length}.");
        p.Grid.Normalize(Values(psi, length));
    });

    private static Status Tune(nint problem, Func<PropagatorOptions, PropagatorOptions> change) =>
        Change(problem, p => p with { Options = change(p.Options) });

    private static Status Change(nint problem, Func<Problem, Problem> change) => Guard(() => Handles.Change<Problem>(problem, before =>
    {
        Problem after = change(before);
        after.Check();
        return after;
    }));
}
