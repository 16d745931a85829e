using HpcSplit.Fields;

namespace HpcSplit.Analysis;

/// <summary>Bounds on the linear part of a Hamiltonian.</summary>
/// <param name="Floor">The potential's least eigenvalue at any point.</param>
/// <param name="Ceiling">Its greatest.</param>
/// <param name="LeastKinetic">The least kinetic energy above zero.</param>
/// <param name="MostKinetic">The greatest kinetic energy.</param>
/// <param name="IsReal">Whether H has no imaginary coupling, so that its eigenstates can be real.</param>
internal readonly record struct EnergyRange(double Floor, double Ceiling, double LeastKinetic, double MostKinetic, bool IsReal)
{
    private const int ChunkPoints = 1 << 13;

    public double Width => Ceiling - Floor + MostKinetic;

    /// <summary>Points where the potential is not finite are left for the propagator to name.</summary>
    public static EnergyRange Of(Hamiltonian hamiltonian, double t)
    {
        Grid grid = hamiltonian.Grid;
        double[][] parts = [.. hamiltonian.Potential.Select(_ => new double[Math.Min(ChunkPoints, grid.Points)])];
        (double floor, double ceiling, bool real) = (double.MaxValue, double.MinValue, true);
        for (long first = 0; first < grid.Points; first += ChunkPoints)
        {
            int count = (int)Math.Min(ChunkPoints, grid.Points - first);
            for (int k = 0; k < parts.Length; k++)
                FieldSampler.Fill(hamiltonian.Potential[k], grid, t, parts[k].AsSpan(0, count), first);
            for (int j = 0; j < count; j++)
            {
                double mean = At(0, j), split = 0;
                if (parts.Length > 1)
                {
                    (mean, split) = ((mean + At(1, j)) / 2, double.Hypot((mean - At(1, j)) / 2, double.Hypot(At(2, j), At(3, j))));
                    real &= At(3, j) == 0;
                }
                if (double.IsFinite(mean + split))
                    (floor, ceiling) = (Math.Min(floor, mean - split), Math.Max(ceiling, mean + split));
            }
        }
        IEnumerable<double> Kinetic(Func<Axis, int> mode) => grid.Axes.Select((along, axis) => hamiltonian.Kinetic(axis, along.Momentum(mode(along))));
        return new(floor, Math.Max(floor, ceiling), Kinetic(_ => 1).Min(), Kinetic(along => along.Points / 2).Sum(), real);

        double At(int part, int point) => Math.Clamp(parts[part][point], -hamiltonian.Cutoff, hamiltonian.Cutoff);
    }
}
