using System.Globalization;
using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>
/// Notices when a state reaches the ends of the box or the highest momenta of the grid, where it wraps round. Plan a
/// propagator with its <see cref="Observables"/>, and pass their values to <see cref="Check"/> at each sample.
/// It remembers what it has said, so it serves one run and one thread. An <see cref="Audit"/> does this and more.
/// </summary>
public sealed class EdgeWatch
{
    /// <summary>The share of the probability that draws a warning.</summary>
    internal const double Threshold = 1e-6;

    /// <summary>The share of an axis, or of its momenta, that is watched.</summary>
    private const double Band = 1.0 / 16;

    private const int Started = 1 << (2 * Grid.MaxRank);

    private readonly Grid _grid;
    private readonly bool _absorbs;
    private readonly bool _mayCollapse;

    /// <summary>Watches the Hamiltonian's grid.</summary>
    public EdgeWatch(Hamiltonian hamiltonian)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        _grid = hamiltonian.Grid;
        _absorbs = hamiltonian.Absorbers is not null;
        _mayCollapse = !hamiltonian.Has(Traits.Repulsive) && _grid.Rank > 1;
        var observables = new Observable[2 * _grid.Rank];
        for (int axis = 0; axis < _grid.Rank; axis++)
        {
            observables[axis] = NearEnds(_grid.Axes[axis], axis);
            observables[_grid.Rank + axis] = NearHighestMomentum(_grid.Axes[axis], axis, hamiltonian.Hbar);
        }
        Observables = Array.AsReadOnly(observables);
    }

    /// <summary>
    /// The probability in the outer sixteenth of each axis, then in the highest sixteenth of each axis's momenta.
    /// An axis that is not periodic has real ends, and its first value is 0.
    /// </summary>
    public IReadOnlyList<Observable> Observables { get; }

    /// <summary>A bit for each observable that is no longer watched, for a checkpoint.</summary>
    internal int Said { get; set; }

    /// <summary>A bit for each axis that is meant to wrap round.</summary>
    internal int Rings { get; private set; }

    /// <summary>The warnings that are new at this sample. Each is given once.</summary>
    /// <param name="t">The time of the sample, or null for a stationary state.</param>
    /// <param name="values">The measured values of <see cref="Observables"/>.</param>
    /// <param name="probability">Σ|ψ|² dV of the initial state.</param>
    public IReadOnlyList<string> Check(double? t, ReadOnlySpan<double> values, double probability = 1)
    {
        if (values.Length != Observables.Count)
            throw new ArgumentException($"There are {values.Length} values for {Observables.Count} observables.", nameof(values));
        bool isStart = t is null || (Said & Started) == 0;
        Said |= Started;
        Finding[] findings = Judge(t, values, probability, new Limits(Threshold, Threshold), isStart);
        return findings.Length == 0 ? Array.Empty<string>() : Array.ConvertAll(findings, finding => finding.Message);
    }

    internal bool IgnoresEnds(int axis) => (Said >> axis & 1) == 1;

    internal void IgnoreEnds(int axis) => Said |= 1 << axis;

    internal void IgnoreMomenta(int axis) => Said |= 1 << (_grid.Rank + axis);

    internal void MarkRing(int axis)
    {
        Rings |= 1 << axis;
        IgnoreEnds(axis);
    }

    /// <summary>The largest shares in the bands that are still watched.</summary>
    internal Limits Unreported(ReadOnlySpan<double> values, double probability) =>
        new(Largest(values[.._grid.Rank], ~Said) / probability, Largest(values[_grid.Rank..], ~Said >> _grid.Rank) / probability);

    internal Finding[] Judge(double? t, ReadOnlySpan<double> values, double probability, Limits limits, bool isStart)
    {
        int reached = 0;
        for (int i = 0; i < values.Length; i++)
            reached |= values[i] > (i < _grid.Rank ? limits.Ends : limits.Momenta) * probability ? 1 << i : 0;
        reached &= ~Said;
        Said |= reached;
        if (reached == 0)
            return [];

        List<Finding> findings = [];
        string when = t is null ? "" : string.Create(CultureInfo.InvariantCulture, $" at t = {t:G6}");
        if (Names(reached) is string ends)
        {
            string share = Share(Largest(values[.._grid.Rank], reached) / probability);
            findings.Add(new Finding(Causes.Box,
                $"The state reaches the edge of the box along {ends}{when} ({share} of the probability), where it wraps round. "
                    + $"{BoxRemedy(isStart)}."));
        }
        if (Names(reached >> _grid.Rank) is string axes)
        {
            string share = Share(Largest(values[_grid.Rank..], reached >> _grid.Rank) / probability);
            findings.Add(new Finding(Causes.Grid,
                $"The state reaches the highest momenta of the grid along {axes}{when} ({share} of the probability). "
                    + $"Use more points along {axes}."
                + (_mayCollapse
                    ? " If that does not help, the attraction makes the gas collapse, and the result is an artefact of the grid."
                    : "")));
        }
        return [.. findings];
    }

    private static Observable NearEnds(Axis along, int axis)
    {
        if (!along.IsPeriodic)
            return Observable.OfPosition(0);

        // The thresholds lie between grid points, so rounding cannot move a point across.
        double points = Math.Max(1, Math.Round(along.Points * Band / 2));
        double centre = (along.Min + along.Max - along.Spacing) / 2;
        return Observable.OfPosition(Beyond(axis, centre, (along.Points / 2.0 - points) * along.Spacing));
    }

    private static Observable NearHighestMomentum(Axis along, int axis, double hbar)
    {
        double highestMode = Math.Round(Math.Abs(along.Momentum(along.HighestMode)) / along.MomentumSpacing);
        double threshold = (Math.Ceiling(highestMode * (1 - Band)) - 0.5) * along.MomentumSpacing;
        return Observable.OfMomentum(Beyond(axis, 0, hbar * threshold));
    }

    private static Field Beyond(int axis, double centre, double distance) => Field.Parse(
        $"abs(x{axis + 1} - centre) > distance", axis + 1, new Dictionary<string, double> { ["centre"] = centre, ["distance"] = distance });

    private static double Largest(ReadOnlySpan<double> values, int chosen)
    {
        double largest = 0;
        for (int i = 0; i < values.Length; i++)
            largest = (chosen >> i & 1) == 1 ? Math.Max(largest, values[i]) : largest;
        return largest;
    }

    private static string Share(double share) => share.ToString("0.0e0", CultureInfo.InvariantCulture);

    private string BoxRemedy(bool isStart)
    {
        if (isStart)
            return "Unless it is meant to be periodic, move min and max apart";
        return _absorbs
            ? "Widen or strengthen the absorber, or move min and max apart"
            : "Move min and max apart with more points, or add an absorber";
    }

    private string? Names(int chosen)
    {
        List<string> names = [];
        for (int axis = 0; axis < _grid.Rank; axis++)
        {
            if ((chosen >> axis & 1) == 1)
                names.Add(_grid.AxisName(axis));
        }
        return names.Count == 0 ? null : string.Join(" and ", names);
    }

    /// <summary>Shares of the probability near the ends of the box, and in the highest momenta.</summary>
    internal readonly record struct Limits(double Ends, double Momenta);
}
