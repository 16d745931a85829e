namespace HpcSplit.Analysis;

/// <summary>Keeps the number of particles in each group of a row: the whole state, or each level.</summary>
internal sealed class ParticleConstraint
{
    private readonly SearchSpace _space;
    private readonly double[] _squaredNorms, _chemicalPotentials;

    public ParticleConstraint(SearchSpace space, IReadOnlyList<double> particles)
    {
        _space = space;
        _squaredNorms = [.. particles.Select(number => number / space.Hamiltonian.Grid.CellVolume)];
        _chemicalPotentials = new double[particles.Count];
        Norm = Math.Sqrt(_squaredNorms.Sum());
    }

    /// <summary>That of a row that meets the constraint.</summary>
    public double Norm { get; }

    /// <summary>The mean over the particles, as of the last <see cref="FindResidual"/>.</summary>
    public double ChemicalPotential { get; private set; }

    private int Groups => _squaredNorms.Length;

    public void Normalize(MatrixView psi)
    {
        for (int group = 0; group < Groups; group++)
        {
            Span<double> part = Group(psi, group);
            RowKernels.Scale(part, _squaredNorms[group] > 0 ? Math.Sqrt(_squaredNorms[group]) / RowKernels.Norm(part) : 0);
        }
    }

    /// <summary>Writes Hψ − μψ, with each group's own μ.</summary>
    public void FindResidual(MatrixView psi, MatrixView residual)
    {
        _space.Apply(psi, residual);
        ChemicalPotential = 0;
        for (int group = 0; group < Groups; group++)
        {
            _chemicalPotentials[group] = RemoveState(psi, residual, group);
            if (_squaredNorms[group] > 0)
                ChemicalPotential += _chemicalPotentials[group] * (_squaredNorms[group] / _squaredNorms.Sum());
        }
    }

    /// <summary>Leaves the part of a change that keeps the numbers of particles, to first order.</summary>
    public void Project(MatrixView psi, MatrixView change)
    {
        for (int group = 0; group < Groups; group++)
            RemoveState(psi, change, group);
    }

    /// <summary>The largest share of any group's norm that a change amounts to.</summary>
    public double LargestShare(MatrixView change)
    {
        double largest = 0;
        for (int group = 0; group < Groups; group++)
        {
            if (_squaredNorms[group] > 0)
                largest = Math.Max(largest, RowKernels.Norm(Group(change, group)) / Math.Sqrt(_squaredNorms[group]));
        }
        return largest;
    }

    /// <summary>The state of the last <see cref="FindResidual"/>, as a result.</summary>
    public Eigenstate Result(MatrixView psi, MatrixView residual)
    {
        Complex[] state = _space.Load(psi).ToArray();
        return new Eigenstate(state, _space.Measure(state).Energy, ChemicalPotential, RowKernels.Norm(residual.Row(0)) / Norm)
        {
            ChemicalPotentials = [.. _chemicalPotentials],
        };
    }

    private Span<double> Group(MatrixView row, int group) => row.Row(0).Slice(row.Width / Groups * group, row.Width / Groups);

    /// <summary>Subtracts from one group of a row its part along the state, and returns that part's weight.</summary>
    private double RemoveState(MatrixView psi, MatrixView row, int group)
    {
        Span<double> state = Group(psi, group), part = Group(row, group);
        if (_squaredNorms[group] == 0)
        {
            part.Clear();
            return double.NaN;
        }
        double weight = RowKernels.Dot(state, part) / RowKernels.Dot(state, state);
        RowKernels.Add(part, -weight, state);
        return weight;
    }
}
