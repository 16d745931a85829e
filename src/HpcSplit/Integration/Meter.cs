using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>Turns one pass in position space and one in momentum space into a measurement.</summary>
internal sealed unsafe class Meter
{
    private readonly Stepper _stepper;
    private readonly PotentialTerms _terms;
    private readonly Decomposition? _decomposition;
    private readonly double _cell, _spectralCell, _interaction;
    private readonly double* _totals;

    // Where each observable lies among the totals.
    private readonly int[] _slots;

    public Meter(Hamiltonian hamiltonian, PropagatorOptions options, Stepper stepper, PotentialTerms terms)
    {
        (_stepper, _terms, _decomposition, _interaction) = (stepper, terms, options.Decomposition, hamiltonian.Interaction);
        (_cell, _spectralCell) = (hamiltonian.Grid.CellVolume, hamiltonian.Grid.CellVolume / hamiltonian.Grid.Points);
        Space momenta = Space.Of(stepper.Regions[^1], terms.Space.Workspace, stepper.Mode);
        List<Sampler> ofPosition = [], ofMomentum = [];
        _slots = new int[options.Observables.Count];
        int firstOfMomentum = PositionTally.OwnSlots + options.Observables.Count(observable => !observable.InMomentum) + MomentumTally.OwnSlots;
        for (int i = 0; i < _slots.Length; i++)
        {
            Observable observable = options.Observables[i];
            _slots[i] = observable.InMomentum ? firstOfMomentum + ofMomentum.Count : PositionTally.OwnSlots + ofPosition.Count;
            (observable.InMomentum ? ofMomentum : ofPosition).Add(
                Sampler.For(observable.Field, observable.InMomentum ? momenta : terms.Space, new FieldRole($"observable {i}")));
        }
        Position = new PositionTally(hamiltonian, terms, [.. ofPosition]);
        Momentum = new MomentumTally(hamiltonian, momenta, [.. ofMomentum]);
        _totals = terms.Space.Workspace.Arena.Doubles(Position.Slots + Momentum.Slots);
    }

    public PositionTally Position { get; }

    public MomentumTally Momentum { get; }

    [MethodImpl(Hot.Inline)]
    public Measurement Measure(Complex* psi, double t, Span<double> observables)
    {
        if (_terms.DependsOnTime)
            _terms.SetTime(t);
        Position.SetTime(t);
        Momentum.SetTime(t);
        _stepper.Measure(psi, this);
        double* position = _totals, momentum = _totals + Position.Slots;
        Position.End(_cell, position);
        Momentum.End(_spectralCell, momentum);
        _decomposition?.Sum(new Span<double>(_totals, Position.Slots + Momentum.Slots));

        for (int i = 0; i < observables.Length; i++)
            observables[i] = _totals[_slots[i]];
        double first = position[PositionTally.Population], second = position[PositionTally.Population + 1];
        double interaction = _interaction / 2 * position[PositionTally.SquaredDensity];
        return new Measurement
        {
            Norm = Math.Sqrt(first + second),
            SpectralNorm = Math.Sqrt(momentum[MomentumTally.Density]),
            Kinetic = momentum[MomentumTally.Kinetic],
            Potential = position[PositionTally.Potential] + interaction,
            Interaction = interaction,
            Population1 = first,
            Population2 = second,
        };
    }
}
