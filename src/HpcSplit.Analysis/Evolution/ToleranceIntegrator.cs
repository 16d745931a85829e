using HpcSplit.Running;

namespace HpcSplit.Analysis;

/// <summary>Runs a course with a solver. An automatic choice of splitting gives way to Chebyshev if its steps turn out too short.</summary>
internal sealed class ToleranceIntegrator : Integrator
{
    private readonly Course _course;
    private Solver _solver;
    private string? _reason;

    public ToleranceIntegrator(Course course, Propagator propagator, Solver solver, string? reason = null) : base(propagator)
    {
        _course = course;
        _solver = solver;
        _reason = reason;
        propagator.SetStep(propagator.Step, course.Time);
    }

    public override string Method => _solver.Name;

    public override string? Reason => _reason;

    public override double Time => _course.Time;

    public override double Progress => _course.IsDone ? 1 : Math.Min(_course.Elapsed / _course.Length, Math.BitDecrement(1));

    public override long? Sample => _course.IsAtStop ? _course.Stops.SampleAt(_course.Passed) : null;

    public override long? Snapshot => _course.IsAtStop ? _course.Stops.SnapshotAt(_course.Passed) : null;

    public override Outputs Outputs => _course.Stops;

    public override Effort Effort => new(_course.Steps, _course.Steps, MeanStep, _solver.Stages, _course.FftPairs, _course.Overhead);

    public override double? Error => _solver.Error;

    public override Complex[]? Companion => _solver.Companion;

    public override bool MustRewind => _solver.MustRewind;

    public override Bookmark Bookmark
    {
        get
        {
            Dictionary<string, double> numbers = [];
            _course.Save(numbers);
            _solver.Save(numbers);
            return new Bookmark(Method, numbers);
        }
    }

    private double MeanStep => _course.Steps == 0 ? _course.Stops.SampleSpacing : (Time - _course.Leg.Start) / _course.Steps;

    public override void Advance(Span<Complex> psi)
    {
        if (_solver is AdaptiveSteps steps && MethodChoice.Successor(_course, Propagator, steps) is { } successor)
        {
            _reason = FormattableString.Invariant($"Changed from {steps.Name} to chebyshev at t = {Time:G6}, as its steps had shrunk.");
            steps.Dispose();
            _solver = successor;
        }
        _solver.Advance(psi);
        Propagator.SetStep(Propagator.Step, Time);
    }

    public override void Rewind(ReadOnlySpan<Complex> psi)
    {
        _solver.Rewind();
        _course.Rewind();
        Propagator.SetStep(Propagator.Step, Time);
    }

    public override void Dispose()
    {
        _solver.Dispose();
        base.Dispose();
    }
}
