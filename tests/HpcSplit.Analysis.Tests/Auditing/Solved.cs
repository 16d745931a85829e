using HpcSplit.Analysis.Tests.Physics;
using HpcSplit.Fields;

namespace HpcSplit.Analysis.Tests.Auditing;

/// <summary>A problem whose answer is known in closed form, with settings that are sound unless one has been spoilt.</summary>
internal sealed record Solved
{
    public required string Kind { get; init; }

    public required Axis[] Axes { get; init; }

    public required Func<Grid, Hamiltonian> Hamiltonian { get; init; }

    public required string[] Initial { get; init; }

    public required double Duration { get; init; }

    /// <summary>The final state of a level at a point.</summary>
    public required Func<int, double[], Complex> Answer { get; init; }

    /// <summary>A step with which rkn4 errs by less than about 1e-7.</summary>
    public required double Step { get; init; }

    public Scheme Scheme { get; init; } = Scheme.Rkn4;

    /// <summary>Whether the ends of the box are part of the problem.</summary>
    public bool HasFixedBox { get; init; }

    /// <summary>The cause of whatever error there is; null if nothing was spoilt.</summary>
    public string Spoilt { get; init; }

    private long Steps => (long)Math.Ceiling(Duration / Step);

    /// <summary>An axis that holds a state out to a distance, and its waves up to a wavenumber.</summary>
    public static Axis Holding(double reach, double wavenumber) =>
        new(16 * (int)Math.Ceiling(2.2 * reach * wavenumber / Math.PI / 16), -1.05 * reach, 1.05 * reach);

    /// <summary>Makes one setting worse, by a degree from 0 to 1.</summary>
    public Solved Spoil(string cause, double degree, int axis)
    {
        Axis along = Axes[axis];
        int points = Math.Max(6, (int)(along.Points * Math.Pow(0.2, degree)));
        Axis[] axes = [.. Axes];
        if (cause == Causes.Grid)
            axes[axis] = new Axis(points, along.Min, along.Max, along.Boundary);
        if (cause == Causes.Box)
            axes[axis] = new Axis(points, along.Min * points / along.Points, along.Max * points / along.Points);
        if (cause != Causes.Step)
            return this with { Spoilt = cause, Axes = axes };
        bool isStrang = axis == 0 && (int)(1000 * degree) % 2 == 0;
        return this with { Spoilt = cause, Scheme = isStrang ? Scheme.Strang : Scheme, Step = Step * Math.Pow(isStrang ? 20 : 200, degree) };
    }

    /// <summary>The true relative error of an audited run, and what the audit said.</summary>
    public (double Error, IReadOnlyList<Finding> Findings) Run()
    {
        var grid = new Grid(Axes);
        Hamiltonian hamiltonian = Hamiltonian(grid);
        var audit = new Audit(hamiltonian, AuditOptions());
        using var propagator = new Propagator(hamiltonian, Scheme, Duration / Steps, new() { Observables = audit.Observables });
        Complex[] psi = Lab.State(grid, Initial);
        IReadOnlyList<Finding> findings = audit.Run(propagator, psi, Steps);
        Complex[] answer = [.. Enumerable.Range(0, Initial.Length).SelectMany(level => grid.SamplePoints(r => Answer(level, [.. r])))];
        return (Lab.Distance(grid, psi, answer) / Math.Max(grid.Norm(answer), grid.Norm(psi)), findings);
    }

    public ErrorCheck Check(double accuracy = 1e-6) => ErrorCheck.Run(
        Hamiltonian(new Grid(Axes)), Scheme, grid => Lab.State(grid, Initial), Duration, Steps, new() { Audit = AuditOptions(), Accuracy = accuracy });

    public override string ToString() =>
        $"{Kind}, {Spoilt ?? "nothing"} spoilt, {Steps} steps of {Scheme.Name} to {Duration:G3} on "
        + $"{string.Join(" × ", Axes.Select(axis => $"{axis.Points} to {axis.Max:G3}"))} from {Initial[0]}";

    private AuditOptions AuditOptions() => new()
    {
        Initial = [.. Initial.Select(level => Formula.Parse(level, Axes.Length)).SelectMany(formula => new[] { formula.Real, formula.Imaginary })],
    };
}
