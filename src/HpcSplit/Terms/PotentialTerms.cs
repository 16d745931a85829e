using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>The terms of a Hamiltonian that are pointwise in position, sampled on one region, and their exact flow.</summary>
internal sealed unsafe class PotentialTerms
{
    private readonly Hamiltonian _hamiltonian;
    private readonly Kernels _kernels;
    private readonly Sampler[] _potential, _forces = [], _moving;
    private readonly Sampler? _absorber;
    private readonly double[] _masses;
    private readonly Block _squaredForce;
    private readonly Layout? _densityLayout;
    private readonly double* _frozenDensity;

    public PotentialTerms(Hamiltonian hamiltonian, IReadOnlyList<Field> gradient, bool freezesDensity, Space space)
    {
        (_hamiltonian, Space, _kernels, _masses) = (hamiltonian, space, space.Workspace.Kernels, [.. hamiltonian.Masses]);
        var role = new FieldRole("potential", hamiltonian.Cutoff);
        _potential = [.. hamiltonian.Potential.Select(part => Sampler.For(part, space, role))];
        if (hamiltonian.Absorber is { } absorber)
            _absorber = Sampler.For(absorber, space, new FieldRole("absorber", Floor: 0));
        if (gradient.Count > 0)
        {
            // A force may be infinite where the cutoff makes it unused.
            role = new FieldRole("gradient", double.IsFinite(hamiltonian.Cutoff) ? double.MaxValue : double.PositiveInfinity);
            _forces = [.. gradient.Select(force => Sampler.For(force, space, role))];
            _squaredForce = space.Workspace.Scratch(Block.MaxPoints);
        }
        if (freezesDensity)
        {
            _densityLayout = Layout.Padded(space.Region.Box.Count, _kernels.Width, _ => true);
            _frozenDensity = space.Workspace.Arena.Doubles(_densityLayout.Size);
        }
        _moving = [.. _potential.Concat(_forces).Append(_absorber).OfType<TimeSampler>()];
    }

    public Space Space { get; }

    public bool DependsOnTime => _moving.Length > 0;

    [MethodImpl(Hot.Path)]
    public void SetTime(double t)
    {
        foreach (Sampler sampler in _moving)
            sampler.SetTime(t);
    }

    /// <summary>Frees the static fields. There must be no flow after it.</summary>
    public void Release()
    {
        foreach (TableSampler table in _potential.Concat(_forces).Append(_absorber).OfType<TableSampler>())
            table.Release();
    }

    /// <summary>V, or one of V₁₁, V₂₂, Re V₁₂ and Im V₁₂.</summary>
    [MethodImpl(Hot.Inline)]
    public Block Potential(int part, in Stretch stretch, int worker) =>
        _potential[part] is TableSampler table ? table.Read(stretch, worker) : _potential[part].Read(stretch, worker);

    [MethodImpl(Hot.Path)]
    public void Flow(in FlowWeights weights, in Stretch stretch, double* psi, nint step, nint level, int worker)
    {
        FlowFields fields = default;
        fields.Potential = Potential(0, stretch, worker);
        if (_absorber is not null)
            fields.Absorber = _absorber.Read(stretch, worker);
        if (_densityLayout is not null)
            fields.Extra = new Block(_frozenDensity + _densityLayout.Offset(stretch), _densityLayout.Step(stretch));
        else if (_forces.Length > 0 && weights.Extra != default)
            fields.Extra = SquaredForce(stretch, fields.Potential, worker);

        if (_potential.Length == 1)
        {
            _kernels.Flow(psi, step, stretch.Count, fields, weights);
            return;
        }
        (fields.Second, fields.CouplingRe, fields.CouplingIm) = (Potential(1, stretch, worker), Potential(2, stretch, worker), Potential(3, stretch, worker));
        _kernels.TwoLevelFlow(psi, step, stretch.Count, level, fields, weights);
    }

    /// <summary>Holds |ψ|² fixed for the flows that follow, which makes imaginary time linear.</summary>
    public void FreezeDensity(ReadOnlySpan<Complex> psi)
    {
        Region region = Space.Region;
        for (int item = 0; _densityLayout is not null && item < region.Stretches.Items; item++)
        {
            Stretch stretch = region.Stretch(item);
            double* density = _frozenDensity + _densityLayout.Offset(stretch);
            for (int j = 0, start = (int)region.Start(stretch), points = region.PointsIn(stretch); j < points; j++)
                density[j] = Density(psi, start + j);
        }
    }

    /// <summary>Writes (V + g|ψ|²) ψ.</summary>
    public void Multiply(ReadOnlySpan<Complex> psi, Span<Complex> result)
    {
        Region region = Space.Region;
        int width = region.Width, second = psi.Length / 2;
        Span<Block> parts = stackalloc Block[_potential.Length];
        Span<double> v = stackalloc double[_potential.Length];
        for (int item = 0; item < region.Stretches.Items; item++)
        {
            Stretch stretch = region.Stretch(item);
            for (int part = 0; part < parts.Length; part++)
                parts[part] = Potential(part, stretch, 0);
            for (int j = 0, at = (int)region.Start(stretch), points = region.PointsIn(stretch); j < points; j++, at++)
            {
                for (int part = 0; part < parts.Length; part++)
                    v[part] = parts[part].At(j / width)[j % width];
                double mean = _hamiltonian.Interaction * Density(psi, at);
                result[at] = (v[0] + mean) * psi[at];
                if (parts.Length == 1)
                    continue;
                result[at] += new Complex(v[2], v[3]) * psi[second + at];
                result[second + at] = (v[1] + mean) * psi[second + at] + new Complex(v[2], -v[3]) * psi[at];
            }
        }
    }

    private double Density(ReadOnlySpan<Complex> psi, int point)
    {
        double density = 0;
        for (int level = _potential.Length == 1 ? psi.Length : psi.Length / 2; point < psi.Length; point += level)
            density += psi[point].Real * psi[point].Real + psi[point].Imaginary * psi[point].Imaginary;
        return density;
    }

    /// <summary>Σ (∂V/∂x)² / mass.</summary>
    [MethodImpl(Hot.Path)]
    private Block SquaredForce(in Stretch stretch, Block potential, int worker)
    {
        double* sum = _squaredForce.At(worker);
        _kernels.Clear(sum, (stretch.Count + 1) / 2);
        for (int axis = 0; axis < _forces.Length; axis++)
            _kernels.AddSquaredForce(sum, stretch.Count, _forces[axis].Read(stretch, worker), 1 / _masses[axis], potential, _hamiltonian.Cutoff);
        return new Block(sum, _kernels.Width);
    }
}
