using HpcSplit.Backends;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;
using HpcSplit.Transforms;

namespace HpcSplit.Integration;

/// <summary>The memory that planning will take, from the description alone. It errs a little on the high side.</summary>
internal sealed class Footprint
{
    private const int ComplexBytes = 2 * sizeof(double);

    // A time-dependent field's blocks and registers, for each worker.
    private const int FormulaScratchBytes = 16 * Block.MaxPoints * sizeof(double);

    private readonly Hamiltonian _hamiltonian;
    private readonly Scheme _scheme;
    private readonly PropagatorOptions _options;
    private readonly Grid _grid;
    private readonly Kernels _kernels;
    private readonly AxisOrder _order;

    private Footprint(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        _hamiltonian = hamiltonian;
        _scheme = scheme;
        _options = options;
        _grid = hamiltonian.Grid;
        _kernels = Kernels.For(options.VectorWidth, options.Precision);
        _order = BackendChoice.OrderFor(hamiltonian, options);
    }

    /// <summary>Bytes for each point of a state, or of its factors.</summary>
    private int PointBytes => _kernels.IsSingle ? ComplexBytes / 2 : ComplexBytes;

    private double State => PointBytes * _hamiltonian.Levels * Points(_ => true);

    private IEnumerable<Field> Fields => _hamiltonian.Fields.Select(input => input.Field)
        .Concat(Compatibility.Gradient(_hamiltonian, _scheme))
        .Concat(_options.Observables.SelectMany(observable => observable.Parts).Select(part => part.Field));

    public static long Bytes(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        var plan = new Footprint(hamiltonian, scheme, options);
        double bytes = plan.State + plan.Fields.Sum(plan.Table) + plan.FrozenEnergies() + plan.FlowTables() + plan.Axes() + plan.Scratch()
            + plan.DriftTables() + plan.MeanField() + plan.Companions() + plan.Processing() + plan.HugePages();
        return (long)Math.Min(bytes, long.MaxValue / 4);
    }

    /// <summary>The size and number of the kicks' tables on the whole grid, whatever the budget.</summary>
    public static (double Bytes, int Count) WantedTables(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options) =>
        new Footprint(hamiltonian, scheme, options).WantedTables();

    /// <summary>Points in a table along the axes that it keeps, with the padding of its rows.</summary>
    private double Points(Func<int, bool> keeps)
    {
        int width = _kernels.Width;
        double points = keeps(_order.LaneAxis) ? Math.Ceiling((double)_grid.Axes[_order.LaneAxis].Points / width) * width : width;
        if (points % 64 == 0)
            points += 8;
        for (int axis = 0; axis < _grid.Rank; axis++)
            points *= axis != _order.LaneAxis && keeps(axis) ? _grid.Axes[axis].Points : 1;
        return points;
    }

    private double Table(Field field) => field.Split is { } split ? split.Parts.Sum(Table) : sizeof(double) * Points(field.DependsOn);

    /// <summary>Each large array is rounded up to whole huge pages.</summary>
    private double HugePages()
    {
        if (State < Arena.LeastHuge)
            return 0;
        const int WorkingCopies = 3;
        (double table, int wanted) = WantedTables();
        double kicks = wanted == 0 ? 0 : FlowTables() / table;
        int drifts = DriftTables() > 0 ? 2 * (_scheme.A.Distinct().Count() + 2) : 0;
        return Arena.HugePage * (WorkingCopies + kicks + drifts + Fields.Sum(field => field.Split?.Parts.Count ?? 1));
    }

    private double FrozenEnergies() =>
        _options.ImaginaryTime && !_hamiltonian.Has(Traits.Linear) ? State * sizeof(double) / PointBytes : 0;

    /// <summary>The factors of each distinct drift that does not separate, and the fields that they are made from.</summary>
    private double DriftTables()
    {
        DriftForm form = Drifts.FormOf(_hamiltonian);
        if (form == DriftForm.Separable)
            return 0;
        double drifts = _scheme.A.Distinct().Count() + (_scheme.B[0] == 0 ? 1 : 0) + Compatibility.Processor(_hamiltonian, _scheme).Length;
        double spectrum = form == DriftForm.Spectral ? ComplexBytes * _hamiltonian.KineticTerm.Levels * Points(_ => true) : 0;
        double shears = _hamiltonian.Rotator is null ? 0 : 2 * ComplexBytes * Points(axis => axis < 2);
        return (drifts + 0.5) * spectrum + (drifts + 1.5) * shears;
    }

    /// <summary>The density, its transform, the kernel and two samples of that.</summary>
    private double MeanField()
    {
        if (_hamiltonian.Has(Traits.Pointwise))
            return 0;
        bool halved = _options is { Backend: not Backend.Fftw, Decomposition: null, Precision: Precision.Double }
            && _kernels.Width > 1 && HalvedConvolution.Suits(_grid);
        return ComplexBytes * Points(_ => true) * (halved ? 1.5 * (1 + 2.0 / _grid.Axes[0].Points) : 3.5);
    }

    /// <summary>A second state for each basis of plane waves between walls.</summary>
    private double Companions() => State * _options.Observables.SelectMany(observable => observable.Parts)
        .Select(part => Basis.Of(part, _hamiltonian)).Distinct().Count(basis => !basis.Unwalled.IsEmpty);

    /// <summary>A run's second state, a spare one under a drive, and the tables of the flows on both ways.</summary>
    private double Processing()
    {
        int flows = Compatibility.Processor(_hamiltonian, _scheme).Length;
        if (flows == 0)
            return 0;
        double table = WantedTables().Bytes;
        double kicks = _hamiltonian.Has(Traits.Diagonal) && table > Integration.FlowTables.SmallBytes ? 0 : table;
        double drifts = 2.2 * ComplexBytes * _grid.Axes.Sum(axis => (double)axis.Points);
        double states = State * ComplexBytes / PointBytes * (_hamiltonian.DependsOnTime ? 2 : 1);
        return states + Math.Min(flows * kicks, _options.TableBudget) + flows * drifts;
    }

    private double FlowTables()
    {
        (double bytes, int count) = WantedTables();
        return count == 0 ? 0 : bytes * Math.Min(count, Math.Floor(_options.TableBudget / bytes));
    }

    private (double Bytes, int Count) WantedTables()
    {
        if (KickRecipe.TabulatesApart(_hamiltonian, _scheme, _options.ImaginaryTime))
            return (State, _scheme.Stages);
        bool diagonal = _hamiltonian.Has(Traits.Diagonal);
        bool linear = _hamiltonian.Has(Traits.Linear);
        Hamiltonian tabulated = diagonal || _options.ImaginaryTime ? _hamiltonian : _hamiltonian.Only(Traits.Linear);
        if (!tabulated.Has(Traits.Linear | Traits.Static))
            return (0, 0);
        bool Varies(int axis) => tabulated.Fields.Any(input => input.Field.DependsOn(axis));
        double table = diagonal ? State : ComplexBytes * Math.Pow(_hamiltonian.Levels, 2) * Points(Varies);

        // A kick that is itself split needs a table for each distinct coefficient of the inner scheme.
        int tables = diagonal ? _scheme.Stages : (_scheme.B.Distinct().Count() + 1) * (linear ? 1 : Scheme.Bm6.B.Distinct().Count());
        return (table, tables);
    }

    /// <summary>Twiddles, coordinates and a kinetic table for each drift; twice as long, and with chirps, on a padded axis.</summary>
    private double Axes()
    {
        double bytes = 0;
        for (int axis = 0; axis < _grid.Rank; axis++)
        {
            int points = _grid.Axes[axis].Points;
            bool smooth = RadixPlan.For(points, axis == _order.LaneAxis ? AxisKind.Row : AxisKind.Strided, _kernels) is not null;
            double tables = _scheme.Stages * _hamiltonian.KineticTerm.Levels;
            double walls = _grid.Axes[axis].IsPeriodic ? 0 : 4 * tables + 16;
            bytes += (double)ComplexBytes * points * (walls + (smooth ? tables + 6 : 2.2 * tables + 24));
        }
        return bytes;
    }

    /// <summary>The kinetic energy of a slab, and for each worker the room of its sums, formulas and copy of a slab.</summary>
    private double Scratch()
    {
        const int SumsOfTerms = 6;
        double slab = _grid.Rank == 1 ? 0 : Points(axis => axis != _order.AxisAt(0));
        double sums = SumsOfTerms * sizeof(double) * LocalSum.RoomDoubles(_hamiltonian.Levels);
        double formulas = FormulaScratchBytes * Fields.Count(field => field.Split is not null);
        return sizeof(double) * slab + _options.Threads * (sums + formulas + ComplexBytes * slab);
    }
}
