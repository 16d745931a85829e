using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>
/// The sums of one pass over a state. Each unit of work has its own compensated sums, which are added in order at the
/// end, so the result does not depend on which thread did what.
/// </summary>
internal abstract unsafe class Tally
{
    protected readonly Kernels Kernels;
    protected readonly int Levels;

    /// <summary>A field that is 0 everywhere.</summary>
    protected readonly Block Zero;

    private readonly Sampler[] _observables;
    private readonly CompensatedSum* _sums;
    private readonly int _own, _slots;
    private int _units;

    protected Tally(Space space, int levels, int ownSlots, Sampler[] observables)
    {
        (Kernels, Levels, _own, _observables, _slots) = (space.Workspace.Kernels, levels, ownSlots, observables, ownSlots + observables.Length);
        Zero = new Block(space.Workspace.Arena.Doubles(Kernels.Width), 0);
        _sums = space.Workspace.Arena.Take<CompensatedSum>((long)_slots * new Shares(int.MaxValue, space.Region.Points).Units);
    }

    public int Slots => _slots;

    [MethodImpl(Hot.Inline)]
    public void SetTime(double t)
    {
        foreach (Sampler observable in _observables)
            observable.SetTime(t);
    }

    [MethodImpl(Hot.Inline)]
    public void Begin(int units)
    {
        _units = units;
        for (int i = 0; i < units * _slots; i++)
            _sums[i] = default;
    }

    public abstract void Add(in Stretch stretch, double* psi, nint step, nint level, int unit, int worker);

    /// <summary>Writes the tally's own sums and then the observables', each times the weight.</summary>
    [MethodImpl(Hot.Inline)]
    public void End(double weight, double* totals)
    {
        for (int slot = 0; slot < _slots; slot++)
        {
            CompensatedSum total = _units > 0 ? _sums[slot] : default;
            for (int unit = 1; unit < _units; unit++)
                total.Add(_sums[unit * _slots + slot].Value);
            totals[slot] = weight * total.Value;
        }
    }

    [MethodImpl(Hot.Inline)]
    protected CompensatedSum* Sums(int unit) => _sums + unit * _slots;

    [MethodImpl(Hot.Inline)]
    protected void AddObservables(in Stretch stretch, double* psi, nint step, nint level, CompensatedSum* sums, int worker)
    {
        for (int i = 0; i < _observables.Length; i++)
        {
            Block f = _observables[i].Read(stretch, worker);
            for (int l = 0; l < Levels; l++)
                sums[_own + i].Add(Kernels.Weigh(psi + l * level, step, stretch.Count, f, Zero).Weighted);
        }
    }
}

/// <summary>Populations, potential energy, Σ|ψ|⁴ and observables of position.</summary>
internal sealed unsafe class PositionTally(Hamiltonian hamiltonian, PotentialTerms terms, Sampler[] observables)
    : Tally(terms.Space, hamiltonian.Levels, OwnSlots, observables)
{
    public const int Population = 0, Potential = 2, SquaredDensity = 3, OwnSlots = 4;

    private readonly bool _nonlinear = hamiltonian.Interaction != 0;

    [MethodImpl(Hot.Path)]
    public override void Add(in Stretch stretch, double* psi, nint step, nint level, int unit, int worker)
    {
        CompensatedSum* sums = Sums(unit);
        for (int l = 0; l < Levels; l++)
        {
            (double density, double energy) = Kernels.Weigh(psi + l * level, step, stretch.Count, terms.Potential(l, stretch, worker), Zero);
            sums[Population + l].Add(density);
            sums[Potential].Add(energy);
        }
        if (Levels == 2)
            sums[Potential].Add(Kernels.SumCoupling(psi, step, stretch.Count, level, terms.Potential(2, stretch, worker), terms.Potential(3, stretch, worker)));
        if (_nonlinear)
            sums[SquaredDensity].Add(Kernels.SumSquaredDensity(psi, step, stretch.Count, Levels == 2 ? level : 0));
        AddObservables(stretch, psi, step, level, sums, worker);
    }
}

/// <summary>The spectral norm, kinetic energy and observables of momentum.</summary>
internal sealed unsafe class MomentumTally(Hamiltonian hamiltonian, Space space, Sampler[] observables)
    : Tally(space, hamiltonian.Levels, OwnSlots, observables)
{
    public const int Density = 0, Kinetic = 1, OwnSlots = 2;

    // T in two parts, so that neither table is as large as the grid.
    private readonly TableSampler _first = new(new KineticEnergy(hamiltonian, 0, 1), space, null);
    private readonly TableSampler _rest = new(new KineticEnergy(hamiltonian, 1, hamiltonian.Grid.Rank), space, null);

    [MethodImpl(Hot.Path)]
    public override void Add(in Stretch stretch, double* psi, nint step, nint level, int unit, int worker)
    {
        CompensatedSum* sums = Sums(unit);
        for (int l = 0; l < Levels; l++)
        {
            (double density, double energy) = Kernels.Weigh(psi + l * level, step, stretch.Count, _first.Read(stretch, worker), _rest.Read(stretch, worker));
            sums[Density].Add(density);
            sums[Kinetic].Add(energy);
        }
        AddObservables(stretch, psi, step, level, sums, worker);
    }

    private sealed class KineticEnergy(Hamiltonian hamiltonian, int firstAxis, int endAxis) : Field
    {
        internal override bool DependsOn(int axis) => axis >= firstAxis && axis < endAxis;

        internal override void Evaluate(in Row row, Span<double> values)
        {
            values.Clear();
            for (int axis = firstAxis; axis < endAxis; axis++)
            {
                for (int j = 0; j < values.Length; j++)
                    values[j] += hamiltonian.Kinetic(axis, axis < row.Leading.Length ? row.Leading[axis] : row.Last[j]);
            }
        }
    }
}
