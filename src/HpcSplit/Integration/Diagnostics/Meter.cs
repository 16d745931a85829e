using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>Turns a pass in position space, one in momentum space and one in each other basis that is needed into a measurement.</summary>
internal sealed unsafe class Meter
{
    // In place of an observable's index: a part of the kinetic energy, and one that the potential energy must give up to it.
    private const int Rotational = -1;
    private const int Diamagnetic = -2;

    private readonly BoundHamiltonian _bound;
    private readonly Decomposition? _decomposition;
    private readonly AxisSet _allAxes;
    private readonly PositionTally _position;
    private readonly MomentumTally _momentum;
    private readonly MixedTally[] _mixed = [];
    private readonly double[] _totals;
    private SamplerSet[] _samplers = [];

    // Where each part lies among the totals, and what it belongs to.
    private (int Slot, int Owner)[] _parts = [];
    private int _slots;

    public Meter(BoundHamiltonian bound, PropagatorOptions options)
    {
        _bound = bound;
        _decomposition = options.Decomposition;
        _allAxes = AxisSet.All(bound.Hamiltonian.Grid.Rank);
        List<Summand> summands = Summands(bound.Hamiltonian, options.Observables);

        List<Summand> parts = Take(summands, default);
        _position = new PositionTally(bound.Terms[0], Sample(parts, bound.Samplers[0].Space));
        Place(parts, _position);

        parts = Take(summands, new Basis(_allAxes, default));
        _momentum = new MomentumTally(bound.ModeEnergies, parts.Count == 0 ? [] : Sample(parts, SpaceOf(bound.Stepper, _allAxes)));
        Place(parts, _momentum);

        while (summands is [{ Basis: Basis basis }, ..])
        {
            Grid unwalled = bound.Hamiltonian.Grid.Periodic(basis.Unwalled);
            Stepper stepper = basis.Unwalled.IsEmpty ? bound.Stepper : bound.PlanCompanion(unwalled, bound.Hamiltonian.Levels);
            AxisSet places = stepper.Regions[0].Order.PlacesOf(basis.Transformed);
            stepper.Prepare(places);
            Space space = SpaceOf(stepper, places);
            parts = Take(summands, basis);
            _mixed = [.. _mixed, new MixedTally(stepper, places, space, Sample(parts, space))];
            Place(parts, _mixed[^1]);
        }
        _totals = new double[_slots];
    }

    /// <inheritdoc cref="Sampler.Refresh"/>
    public void Refresh(string parameter)
    {
        foreach (SamplerSet samplers in _samplers)
            samplers.Refresh(parameter);
    }

    [MethodImpl(Hot.Inline)]
    public Measurement Measure(StateView psi, double t, Span<double> observables)
    {
        _bound.Samplers[0].SetTime(t);
        foreach (SamplerSet samplers in _samplers)
            samplers.SetTime(t);
        _bound.MeanField?.Survey(psi);
        _bound.Stepper.Measure(psi, _position, _allAxes, _momentum);

        Grid grid = _bound.Hamiltonian.Grid;
        Span<double> position = _totals.AsSpan(0, _position.Slots);
        Span<double> momentum = _totals.AsSpan(_position.Slots, _momentum.Slots);
        _position.End(grid.CellVolume, position);
        _momentum.End(grid.CellVolume / grid.Points, momentum);
        int first = position.Length + momentum.Length;
        foreach (MixedTally tally in _mixed)
        {
            tally.Measure(psi, _totals.AsSpan(first, tally.Slots));
            first += tally.Slots;
        }
        _decomposition?.Sum(_totals);

        observables.Clear();
        foreach ((int slot, int owner) in _parts)
        {
            if (owner < 0)
                momentum[MomentumTally.Kinetic] += _totals[slot];
            else if (owner < observables.Length)
                observables[owner] += _totals[slot];
            if (owner == Diamagnetic)
                position[PositionTally.LinearEnergy] -= _totals[slot];
        }
        return new Measurement(position.Slice(PositionTally.FirstPopulation, _bound.Hamiltonian.Levels))
        {
            SpectralNorm = Math.Sqrt(momentum[MomentumTally.Density]),
            Kinetic = momentum[MomentumTally.Kinetic],
            Potential = position[PositionTally.LinearEnergy] + position[PositionTally.NonlinearEnergy],
            Interaction = position[PositionTally.NonlinearEnergy],
        };
    }

    private static List<Summand> Summands(Hamiltonian hamiltonian, IReadOnlyList<Observable> observables)
    {
        List<Summand> summands = [];
        void Add(ObservablePart part, int owner) => summands.Add(new Summand(part.Field, Basis.Of(part, hamiltonian), owner));
        for (int index = 0; index < observables.Count; index++)
        {
            foreach (ObservablePart part in observables[index].Parts)
                Add(part, index);
        }
        if (hamiltonian.Rotator is not { } rotator)
            return summands;
        foreach (ObservablePart part in rotator.Parts)
            Add(part, Rotational);
        foreach (DiamagneticTerm term in hamiltonian.Terms.OfType<DiamagneticTerm>())
            Add(new ObservablePart(term.Energy, MomentumAxes: 0), Diamagnetic);
        return summands;
    }

    private static List<Summand> Take(List<Summand> summands, Basis basis)
    {
        List<Summand> taken = summands.FindAll(summand => summand.Basis == basis);
        summands.RemoveAll(summand => summand.Basis == basis);
        return taken;
    }

    private Space SpaceOf(Stepper stepper, AxisSet axes) =>
        _bound.SpaceOf(stepper.Regions[^1], axes, stepper.Mode, _bound.Hamiltonian.Hbar);

    private Sampler[] Sample(List<Summand> parts, Space space)
    {
        if (parts.Count == 0)
            return [];
        var samplers = new SamplerSet(space);
        _samplers = [.. _samplers, samplers];
        return [.. parts.Select(part => samplers.Add(part.Field, part.Owner < 0 ? null : new FieldRole($"observable {part.Owner}")))];
    }

    /// <summary>Gives a tally the next slots among the totals.</summary>
    private void Place(List<Summand> parts, Tally tally)
    {
        for (int index = 0; index < parts.Count; index++)
            _parts = [.. _parts, (_slots + tally.ObservableSlot(index), parts[index].Owner)];
        _slots += tally.Slots;
    }

    private sealed record Summand(Field Field, Basis Basis, int Owner);
}
