using HpcSplit.Grids;
using HpcSplit.Integration;
using HpcSplit.Simd;

namespace HpcSplit.Mpi;

/// <summary>The memory of the fullest rank, from the description alone.</summary>
internal static class RankMemory
{
    /// <summary>Its slabs of the state and of the working copy, each field by slabs and by columns, its tables and one panel.</summary>
    public static double Bytes(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        Decomposition decomposition = options.Decomposition!;
        int width = Kernels.For(options.VectorWidth).Width;
        Box whole = Box.Whole(hamiltonian.Grid, width);
        double ShareOf(int axis) => (double)decomposition.Range(whole.Count[axis], 0).Count / whole.Count[axis];
        double slabs = ShareOf(0), columns = ShareOf(1);

        double state = 16.0 * hamiltonian.Levels * hamiltonian.Grid.Points;
        double plan = Propagator.EstimateBytes(hamiltonian, scheme, options with { Decomposition = null, TableBudget = 0 });
        double panel = sizeof(double) * hamiltonian.Levels * (double)new Panels(whole, width, decomposition).One(2 * width).Size;

        // With an odd number of stages, each kick falls in the slabs and in the columns by turns.
        (double wholeTable, int distinct) = Footprint.WantedTables(hamiltonian, scheme, options);
        double table = wholeTable * Math.Max(slabs, columns);
        double tables = distinct == 0 ? 0 : table * Math.Min(distinct * (1 + scheme.Stages % 2), Math.Floor(options.TableBudget / table));
        return slabs * (state + plan) + columns * (plan - state) + tables + panel;
    }
}
