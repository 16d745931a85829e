using HpcSplit.Runs;
using HpcSplit.Simd;

namespace HpcSplit.Mpi;

/// <summary>The ranks of an MPI job, as the runner sees them.</summary>
internal sealed class MpiGroup(World world) : ProcessGroup
{
    private readonly MpiDecomposition _decomposition = new(world);

    public override int Rank => world.Rank;

    public override int Size => world.Size;

    public override int Neighbours => world.Neighbours;

    public override (int First, int Count) Rows(Grid grid) => _decomposition.Range(grid.Axes[0].Points, Rank);

    public override void Sum(Span<double> values) => world.Sum(values);

    public override byte[] Broadcast(byte[] bytes, int from) => world.Broadcast(bytes, from);

    public override void Together(Action work) => base.Together(() =>
    {
        try
        {
            work();
        }
        catch (InputException fault) when (!IsRoot)
        {
            throw new InputException(world.Sign(fault.Message));
        }
        catch (Exception fault) when (!IsRoot && fault is (IOException or UnauthorizedAccessException))
        {
            string advice = fault is FileNotFoundException or DirectoryNotFoundException
                ? " All ranks must share the run folder's file system."
                : "";
            throw new IOException(world.Sign(fault.Message + advice), fault);
        }
    });

    public override void CheckAgreement(Problem problem, PropagatorOptions options) => Together(() =>
    {
        // This collective call comes before anything that can throw, so every rank makes it.
        if (Share(problem.Text) != problem.Text)
            throw new InputException($"{problem.Path} is not the problem that rank 0 has read. All ranks need the same file and options.");
        if (options.Threads > 1 && !world.AllowsThreads)
            throw new InputException("This MPI grants only MPI_THREAD_SINGLE, so a rank cannot use threads. "
                + "Leave out --threads, and start more ranks.");
    });

    public override PropagatorOptions Check(Problem problem, PropagatorOptions options)
    {
        Location points = problem.Locate("grid", "points");
        if (problem.Grid.Rank == 1)
            throw points.Error("--mpi needs a grid of two or more axes. Run one axis without it, or give the ranks a [sweep] to share.");
        if (options.Backend == Backend.Fftw)
            throw new InputException("--mpi runs on the fused back end, and takes only the transposes from FFTW. "
                + "Leave out --backend fftw.");
        double others = (problem.States - 1.0) * MemoryLimit.BytesPerValue * problem.StateLength / Size;
        double Bytes(PropagatorOptions own) =>
            world.Neighbours * (others + RankMemory.Bytes(problem.Hamiltonian, problem.Scheme, ForOneRank(own)));
        try
        {
            Propagator.Check(problem.Hamiltonian, problem.Scheme, options);
            options = MemoryLimit.Fit(options, Bytes);
        }
        catch (ArgumentException refusal)
        {
            throw problem.Explain(refusal);
        }
        string what = world.Neighbours == 1 ? "Each rank of this run" : $"This run, for the {world.Neighbours} ranks on one machine,";
        MemoryLimit.Check(Bytes(options), what, points);
        return options;
    }

    public override Propagator Plan(Hamiltonian hamiltonian, Scheme scheme, double step, PropagatorOptions options)
    {
        // States travel in vectors, so all ranks use the widest that every one of them has.
        int width = (int)Gather(Kernels.For(options.VectorWidth).Width).Min();
        return new Propagator(hamiltonian, scheme, step, ForOneRank(options) with { VectorWidth = width });
    }

    /// <summary>The table budget is a machine's, so its ranks share it.</summary>
    private PropagatorOptions ForOneRank(PropagatorOptions options) =>
        options with { Decomposition = _decomposition, TableBudget = options.TableBudget / world.Neighbours };
}
