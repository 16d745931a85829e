using HpcSplit.Grids;

namespace HpcSplit.Mpi;

/// <summary>The engine's exchanges, on FFTW-MPI.</summary>
internal sealed unsafe class MpiDecomposition(World world) : Decomposition(world.Rank, world.Size)
{
    public override void Transpose(double* blocks, int length) => world.Transpose(blocks, length);

    public override void Sum(Span<double> values) => world.Sum(values);
}
