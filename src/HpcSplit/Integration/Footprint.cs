using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Integration;

/// <summary>The memory that planning will take, from the description alone. It errs a little on the high side.</summary>
internal static class Footprint
{
    public static long Bytes(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        Grid grid = hamiltonian.Grid;
        int width = Kernels.For(options.VectorWidth).Width;

        double Points(Func<int, bool> keeps)
        {
            double points = keeps(grid.Rank - 1) ? Math.Ceiling((double)grid.Axes[^1].Points / width) * width : width;
            if (points % 64 == 0)
                points += 8;
            for (int axis = 0; axis < grid.Rank - 1; axis++)
                points *= keeps(axis) ? grid.Axes[axis].Points : 1;
            return points;
        }

        double Table(Field field) => field.Split is { } split ? split.Parts.Sum(Table) : sizeof(double) * Points(field.DependsOn);

        double state = 16 * Points(_ => true);
        double fields = hamiltonian.Potential.Concat(Compatibility.Gradient(hamiltonian, scheme)).Concat(options.Observables.Select(observable => observable.Field))
            .Append(hamiltonian.Absorber).OfType<Field>().Sum(Table);
        double phases = Schedule.HasTables(hamiltonian) ? state * Math.Min(scheme.Stages, Math.Floor(options.TableBudget / state)) : 0;

        // Twiddles, coordinates and one kinetic table for each drift; twice as long, and with chirps, on a padded axis.
        double axes = 0;
        for (int axis = 0; axis < grid.Rank; axis++)
        {
            int points = grid.Axes[axis].Points;
            bool smooth = RadixPlan.For(points, axis == grid.Rank - 1 ? AxisKind.Row : AxisKind.Strided, Kernels.For(width)) is not null;
            axes += 16.0 * points * (smooth ? scheme.Stages + 4 : 2.2 * scheme.Stages + 20);
        }
        return (long)Math.Min(hamiltonian.Levels * state + fields + phases + axes, long.MaxValue / 4);
    }
}
