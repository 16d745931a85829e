using HpcSplit.Fields;
using HpcSplit.Memory;

namespace HpcSplit.Analysis;

/// <summary>H as an operator on rows, with the memory, threads and counts of one search. No sum over a row has the factor dV.</summary>
internal sealed class SearchSpace : IDisposable
{
    private readonly Complex[] _state, _image;

    public SearchSpace(Hamiltonian hamiltonian, EigenstateOptions options, bool isComplex)
    {
        Hamiltonian = hamiltonian;
        Options = options;
        Range = EnergyRange.Of(hamiltonian, options.Propagator.StartTime);
        Coordinates = new StateCoordinates(hamiltonian, options.Exchange, isComplex);
        _state = new Complex[hamiltonian.Levels * hamiltonian.Grid.Points];
        _image = new Complex[_state.Length];
        Propagator = new Propagator(hamiltonian, Scheme.Strang, 1, Configure(options.Propagator));
        Products = new MatrixProducts(Propagator.Threads);
    }

    public Hamiltonian Hamiltonian { get; }

    public EigenstateOptions Options { get; }

    public EnergyRange Range { get; }

    public StateCoordinates Coordinates { get; }

    /// <summary>It never steps.</summary>
    public Propagator Propagator { get; }

    public MatrixProducts Products { get; }

    public Arena Arena { get; } = new();

    public bool IsComplex => Coordinates.IsComplex;

    public int Dimension => Coordinates.Dimension;

    /// <summary>Steps of the search, over all states.</summary>
    public long Steps { get; set; }

    public long FftPairs { get; set; }

    public static PropagatorOptions Configure(PropagatorOptions options) =>
        options.InDouble() with { Observables = [], TableBudget = 0 };

    public MatrixView NewRows(int count) => MatrixView.Allocate(Arena, count, Dimension, IsComplex);

    /// <summary>Each level's own potential, laid out like a state. It only guides the search.</summary>
    public double[] SamplePotential()
    {
        int points = (int)Hamiltonian.Grid.Points;
        double[] potential = new double[_state.Length];
        for (int level = 0; level < Hamiltonian.Levels; level++)
            FieldSampler.Fill(Hamiltonian.Diagonal(level), Hamiltonian.Grid, Propagator.Time, potential.AsSpan(level * points, points), 0);
        double cutoff = Hamiltonian.Cutoff;
        if (double.IsFinite(cutoff))
        {
            foreach (ref double value in potential.AsSpan())
                value = Math.Clamp(value, -cutoff, cutoff);
        }
        return potential;
    }

    /// <summary>Applies H to each row. The result may take the rows' place. A nonlinear H takes one row at a time.</summary>
    public void Apply(MatrixView rows, MatrixView result)
    {
        for (int first = 0; first < rows.Rows; first += Coordinates.RowsPerState)
        {
            int count = Math.Min(Coordinates.RowsPerState, rows.Rows - first);
            Apply(Load(rows.RowRange(first, count)), _image);
            Coordinates.Read(_image, result.RowRange(first, count));
        }
    }

    public void Apply(ReadOnlySpan<Complex> psi, Span<Complex> result)
    {
        Propagator.ApplyHamiltonian(psi, result);
        FftPairs++;
    }

    public void Filter(Span<Complex> psi)
    {
        Propagator.ApplyFilter(psi);
        FftPairs++;
    }

    /// <summary>A measurement transforms only one way, and counts as a pair.</summary>
    public Measurement Measure(ReadOnlySpan<Complex> psi)
    {
        FftPairs++;
        return Propagator.Measure(psi);
    }

    /// <summary>
    /// The rows as a state, which lasts until the next call. All work passes through here, so it is where a search stops.
    /// </summary>
    public Span<Complex> Load(MatrixView rows)
    {
        Options.Cancellation.ThrowIfCancellationRequested();
        Coordinates.Write(rows, _state);
        return _state;
    }

    public void Dispose()
    {
        Products.Dispose();
        Propagator.Dispose();
        Arena.Dispose();
    }
}
