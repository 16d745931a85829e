using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>Turns one pass in position space and one in momentum space into a measurement.</summary>
internal sealed unsafe class Meter
{
    private readonly BoundHamiltonian _bound;
    private readonly Decomposition? _decomposition;
    private readonly SamplerSet _ofPosition;
    private readonly SamplerSet _ofMomentum;
    private readonly PositionTally _position;
    private readonly MomentumTally _momentum;
    private readonly double[] _totals;

    // Where each observable lies among the totals.
    private readonly int[] _slots;

    public Meter(BoundHamiltonian bound, PropagatorOptions options)
    {
        _bound = bound;
        _decomposition = options.Decomposition;
        Space momenta = Space.OfMomenta(bound.Stepper.Regions[^1], bound.Workspace, bound.Stepper.Mode, bound.Hamiltonian.Hbar);
        _ofPosition = new SamplerSet(bound.Samplers[0].Space);
        _ofMomentum = new SamplerSet(momenta with { Parameters = bound.Parameters });

        IReadOnlyList<Observable> observables = options.Observables;
        int[] inPosition = [.. Enumerable.Range(0, observables.Count).Where(i => !observables[i].InMomentum)];
        int[] inMomentum = [.. Enumerable.Range(0, observables.Count).Where(i => observables[i].InMomentum)];
        Sampler[] Sample(int[] indices, SamplerSet samplers) =>
            Array.ConvertAll(indices, i => samplers.Add(observables[i].Field, new FieldRole($"observable {i}")));
        _position = new PositionTally(bound.Terms[0], Sample(inPosition, _ofPosition));
        _momentum = new MomentumTally(bound.Hamiltonian, _ofMomentum.Space, Sample(inMomentum, _ofMomentum));

        _totals = new double[_position.Slots + _momentum.Slots];
        _slots = new int[observables.Count];
        for (int i = 0; i < inPosition.Length; i++)
            _slots[inPosition[i]] = _position.ObservableSlot(i);
        for (int i = 0; i < inMomentum.Length; i++)
            _slots[inMomentum[i]] = _position.Slots + _momentum.ObservableSlot(i);
    }

    /// <inheritdoc cref="Sampler.Refresh"/>
    public void Refresh(string parameter)
    {
        _ofPosition.Refresh(parameter);
        _ofMomentum.Refresh(parameter);
    }

    [MethodImpl(Hot.Inline)]
    public Measurement Measure(Complex* psi, double t, Span<double> observables)
    {
        _bound.Samplers[0].SetTime(t);
        _ofPosition.SetTime(t);
        _ofMomentum.SetTime(t);
        _bound.Stepper.Measure(psi, _position, _momentum);

        Grid grid = _bound.Hamiltonian.Grid;
        Span<double> position = _totals.AsSpan(0, _position.Slots);
        Span<double> momentum = _totals.AsSpan(_position.Slots);
        _position.End(grid.CellVolume, position);
        _momentum.End(grid.CellVolume / grid.Points, momentum);
        _decomposition?.Sum(_totals);

        for (int i = 0; i < observables.Length; i++)
            observables[i] = _totals[_slots[i]];
        return new Measurement(position.Slice(PositionTally.FirstPopulation, _bound.Hamiltonian.Levels))
        {
            SpectralNorm = Math.Sqrt(momentum[MomentumTally.Density]),
            Kinetic = momentum[MomentumTally.Kinetic],
            Potential = position[PositionTally.LinearEnergy] + position[PositionTally.NonlinearEnergy],
            Interaction = position[PositionTally.NonlinearEnergy],
        };
    }
}
