namespace HpcSplit.Runs;

/// <summary>A run without MPI.</summary>
internal class SingleProcess : ProcessGroup
{
    public override int Rank => 0;

    public override int Size => 1;

    public override (int First, int Count) Rows(Grid grid) => (0, grid.Axes[0].Points);

    public override void Sum(Span<double> values) { }

    public override byte[] Broadcast(byte[] bytes, int from) => bytes;

    public override PropagatorOptions Check(Problem problem, PropagatorOptions options) => problem.Check(options, problem.States);

    public override Propagator Plan(Hamiltonian hamiltonian, Scheme scheme, double step, PropagatorOptions options) =>
        new(hamiltonian, scheme, step, options);
}
