using System.Runtime.CompilerServices;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>
/// The lowest states on every other point of each axis, as a start for a search on all points. A start that lacks a state
/// would never find it, so one is used only where the coarse grid resolves the potential and all motion below its energies.
/// </summary>
internal sealed class CoarseStart
{
    /// <summary>Smaller searches are over before a second plan has paid.</summary>
    private const int LeastValues = 1 << 17;

    /// <summary>The share of the coarse grid's highest kinetic energy, along any one axis, that the states may have.</summary>
    private const double MostMotion = 0.2;

    /// <summary>The potential's second differences may be this share of the states' energies, plus its own height times the next.</summary>
    private const double MostBend = 0.03, MostBendUphill = 0.1;

    /// <summary>The share of the energies that the spare states span by which the finer grid may move any energy.</summary>
    private const double MostShift = 0.01;

    private const int MostSteps = 100;

    private readonly SearchSpace _space;
    private readonly Grid _coarse;
    private readonly double _highestMotion;
    private double[] _energies = [];

    private CoarseStart(SearchSpace space)
    {
        _space = space;
        _coarse = new Grid([.. space.Hamiltonian.Grid.Axes.Select(axis => new Axis(axis.Points / 2, axis.Min, axis.Max))]);
        _highestMotion = _coarse.Axes.Select((along, axis) => space.Hamiltonian.Kinetic(axis, Math.PI / along.Spacing)).Min();
    }

    /// <summary>Null where a coarse grid would not pay, or might not be safe.</summary>
    public static CoarseStart? For(SearchSpace space, int size)
    {
        Hamiltonian hamiltonian = space.Hamiltonian;
        bool suits = hamiltonian.Has(Traits.Massive | Traits.Even | Traits.Diagonal)
            && hamiltonian.Grid.Rank > 1
            && hamiltonian.Grid.Axes.All(axis => axis.IsPeriodic && axis.Points % 2 == 0 && axis.Points >= 16)
            && space.Options.GivenScheme is null
            && (long)size * space.Dimension >= LeastValues
            && size < space.Dimension >> (hamiltonian.Grid.Rank + 4);
        return suits ? new CoarseStart(space) : null;
    }

    /// <summary>Writes the start into the rows, unless the coarse grid turns out too coarse.</summary>
    public bool TryWrite(MatrixView rows, int count)
    {
        double leastScale = LeastScaleThatResolvesThePotential();
        if (leastScale > MostMotion * _highestMotion || OnCoarseGrid() is not Hamiltonian hamiltonian)
            return false;
        EigenstateOptions options = _space.Options with { Progress = null, MaxSteps = Math.Min(_space.Options.MaxSteps, MostSteps) };
        using var coarse = new SearchSpace(hamiltonian, options, _space.IsComplex);
        using Preconditioner preconditioner = Preconditioner.For(coarse);
        using var search = new BlockSearch(coarse, preconditioner, count);
        var stop = new StoppingRule(options, coarse.Range);
        search.Converge(stop);
        _space.Steps += coarse.Steps;
        _space.FftPairs += coarse.FftPairs;

        _energies = [.. Enumerable.Range(0, rows.Rows).Select(search.Basis.Energy)];
        double scale = _space.Range.ScaleOf(_energies[count - 1]);
        if (stop.Failure is not null || scale < leastScale || scale > MostMotion * _highestMotion)
            return false;
        Interpolate(coarse, search.Basis.States, rows);
        return true;
    }

    /// <summary>Whether the energies on the two grids are so close that no state beyond the spare ones can have come down.</summary>
    public bool AgreesWith(RitzBasis fine, int count)
    {
        double allowed = MostShift * (_energies[^1] - _energies[count - 1]);
        return _energies.Select((energy, state) => Math.Abs(fine.Energy(state) - energy)).All(shift => shift < allowed);
    }

    private Hamiltonian? OnCoarseGrid()
    {
        try
        {
            return _space.Hamiltonian.OnGrid(_coarse);
        }
        catch (ArgumentException)
        {
            // A field has values for this grid alone.
            return null;
        }
    }

    [MethodImpl(Hot.Path)]
    private double LeastScaleThatResolvesThePotential()
    {
        double[] potential = _space.SamplePotential();
        double floor = _space.Range.Floor, worst = 0;
        int stride = potential.Length / _space.Hamiltonian.Levels;
        foreach (Axis axis in _space.Hamiltonian.Grid.Axes)
        {
            int line = stride;
            stride /= axis.Points;
            for (int first = 0; first < potential.Length; first += line)
            {
                for (int j = 0; j < line; j++)
                {
                    double before = potential[first + (j < stride ? j + line : j) - stride];
                    double after = potential[first + (j + stride < line ? j : j - line) + stride];
                    double here = potential[first + j];
                    worst = Math.Max(worst, Math.Abs(before - 2 * here + after) - MostBendUphill * (here - floor));
                }
            }
        }
        return worst / MostBend;
    }

    /// <summary>With zeros between its values a state has copies of itself at high momenta, which a filter removes.</summary>
    [MethodImpl(Hot.Path)]
    private void Interpolate(SearchSpace coarse, MatrixView states, MatrixView rows)
    {
        int[] places = FinePlaces();
        var psi = new Complex[_space.Propagator.StateLength];
        double highest = _highestMotion;
        _space.Propagator.SetFilter(kinetic => kinetic < 0.999 * highest ? 1 : 0);
        for (int first = 0; first < rows.Rows; first += _space.Coordinates.RowsPerState)
        {
            int together = Math.Min(_space.Coordinates.RowsPerState, rows.Rows - first);
            ReadOnlySpan<Complex> values = coarse.Load(states.RowRange(first, together));
            Array.Clear(psi);
            for (int j = 0; j < values.Length; j++)
                psi[places[j]] = values[j];
            _space.Filter(psi);
            _space.Coordinates.Read(psi, rows.RowRange(first, together));
        }
    }

    /// <summary>Where each value of a coarse state lies in a fine one.</summary>
    [MethodImpl(Hot.Path)]
    private int[] FinePlaces()
    {
        int[] places = [.. Enumerable.Range(0, _space.Hamiltonian.Levels)];
        foreach (Axis axis in _coarse.Axes)
        {
            int[] longer = new int[places.Length * axis.Points];
            for (int j = 0; j < longer.Length; j++)
                longer[j] = 2 * (places[j / axis.Points] * axis.Points + j % axis.Points);
            places = longer;
        }
        return places;
    }
}
