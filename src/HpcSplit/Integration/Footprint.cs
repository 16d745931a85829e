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

    private Footprint(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        _hamiltonian = hamiltonian;
        _scheme = scheme;
        _options = options;
        _grid = hamiltonian.Grid;
        _kernels = Kernels.For(options.VectorWidth);
    }

    private double State => ComplexBytes * _hamiltonian.Levels * Points(_ => true);

    private IEnumerable<Field> Fields => _hamiltonian.Fields.Select(input => input.Field)
        .Concat(Compatibility.Gradient(_hamiltonian, _scheme))
        .Concat(_options.Observables.Select(observable => observable.Field));

    public static long Bytes(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        var plan = new Footprint(hamiltonian, scheme, options);
        double bytes = plan.State + plan.Fields.Sum(plan.Table) + plan.FrozenEnergies() + plan.FlowTables() + plan.Axes() + plan.Scratch();
        return (long)Math.Min(bytes, long.MaxValue / 4);
    }

    /// <summary>The size and number of the kicks' tables on the whole grid, whatever the budget.</summary>
    public static (double Bytes, int Count) WantedTables(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options) =>
        new Footprint(hamiltonian, scheme, options).WantedTables();

    /// <summary>Points in a table along the axes that it keeps, with the padding of its rows.</summary>
    private double Points(Func<int, bool> keeps)
    {
        int width = _kernels.Width;
        double points = keeps(_grid.Rank - 1) ? Math.Ceiling((double)_grid.Axes[^1].Points / width) * width : width;
        if (points % 64 == 0)
            points += 8;
        for (int axis = 0; axis < _grid.Rank - 1; axis++)
            points *= keeps(axis) ? _grid.Axes[axis].Points : 1;
        return points;
    }

    private double Table(Field field) => field.Split is { } split ? split.Parts.Sum(Table) : sizeof(double) * Points(field.DependsOn);

    private double FrozenEnergies() => _options.ImaginaryTime && !_hamiltonian.Has(Traits.Linear) ? State / 2 : 0;

    private double FlowTables()
    {
        (double bytes, int count) = WantedTables();
        return count == 0 ? 0 : bytes * Math.Min(count, Math.Floor(_options.TableBudget / bytes));
    }

    private (double Bytes, int Count) WantedTables()
    {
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
            bool smooth = RadixPlan.For(points, axis == _grid.Rank - 1 ? AxisKind.Row : AxisKind.Strided, _kernels) is not null;
            bytes += (double)ComplexBytes * points * (smooth ? _scheme.Stages + 6 : 2.2 * _scheme.Stages + 24);
        }
        return bytes;
    }

    /// <summary>The kinetic energy of a slab, and for each worker the room of its sums, formulas and copy of a slab.</summary>
    private double Scratch()
    {
        const int SumsOfTerms = 6;
        double slab = _grid.Rank == 1 ? 0 : Points(axis => axis > 0);
        double sums = SumsOfTerms * sizeof(double) * LocalSum.RoomDoubles(_hamiltonian.Levels);
        double formulas = FormulaScratchBytes * Fields.Count(field => field.Split is not null);
        return sizeof(double) * slab + _options.Threads * (sums + formulas + ComplexBytes * slab);
    }
}
