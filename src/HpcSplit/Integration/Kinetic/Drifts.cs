using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>All terms that hold momenta, on a back end: an exact flow for each distinct coefficient, and the energies for Hψ.</summary>
/// <remarks>Masses go into the shears of a rotation. Any other K follows them, as its mean over the turn.</remarks>
internal sealed class Drifts
{
    private readonly BoundHamiltonian _bound;
    private readonly KineticTerm _kinetic;
    private readonly DriftForm _form;
    private readonly Dictionary<Complex, Drift> _flows = [];
    private readonly AxisFactors _axes;
    private readonly Shears? _shears;
    private readonly FactorFormula _spectrum;
    private readonly FactorFormula _flowingSpectrum;

    // For each level, where the rotation changes K.
    private readonly TurningEnergy[] _turning = [];
    private Drift[] _energies = [];
    private double _unit = 1;
    private Complex _tau;

    public Drifts(BoundHamiltonian bound)
    {
        Hamiltonian hamiltonian = bound.Hamiltonian;
        _bound = bound;
        _kinetic = hamiltonian.KineticTerm;
        _form = FormOf(hamiltonian);
        _axes = new AxisFactors(bound);
        _shears = hamiltonian.Rotator is null ? null : new Shears(bound, massive: _form == DriftForm.Sheared);
        _spectrum = bound.ModeEnergies.NewFormula();
        _flowingSpectrum = _spectrum;
        if (!TurnsDispersion(hamiltonian))
            return;
        Space momenta = bound.ModeEnergies.Samplers.Space;
        _turning = [.. _kinetic.Symbols.Select(energy => new TurningEnergy(energy, momenta))];
        Sampler zero = new TableSampler(0, momenta, null);
        _flowingSpectrum = new FactorFormula(_turning, [.. _turning.Select(_ => zero)], bound.Workspace.Kernels);
    }

    public static DriftForm FormOf(Hamiltonian hamiltonian)
    {
        if (hamiltonian.Has(Traits.Separable))
            return DriftForm.Separable;
        return hamiltonian.Has(Traits.Massive) ? DriftForm.Sheared : DriftForm.Spectral;
    }

    /// <summary>Whether a rotation changes K. The drift then exists only for real times.</summary>
    public static bool TurnsDispersion(Hamiltonian hamiltonian) => hamiltonian.Rotator is not null
        && !hamiltonian.KineticTerm.Symbols.All(energy => Symbol.IsIsotropic(energy, hamiltonian.Grid, hamiltonian.Hbar));

    /// <summary>exp(τ·coefficient·T), which is usable after the next <see cref="Refill"/>.</summary>
    public Drift By(Complex coefficient)
    {
        if (_flows.TryGetValue(coefficient, out Drift? drift))
            return drift;
        drift = new Drift(_bound.Stepper, _form, _kinetic.Levels);
        if (_shears is not null)
            drift.Prelude = _form == DriftForm.Sheared ? drift : new Drift(_bound.Stepper, DriftForm.Sheared);
        _flows[coefficient] = drift;
        return drift;
    }

    public void Refill(Complex tau)
    {
        _tau = tau;
        foreach ((Complex coefficient, Drift drift) in _flows)
            Fill(drift, tau * coefficient);
    }

    /// <summary>Takes up the new value of an adjustable parameter.</summary>
    public void Refresh(string parameter)
    {
        bool used = false;
        for (int level = 0; level < _kinetic.Symbols.Count; level++)
            used |= _kinetic.Symbols[level].UsesParameter(parameter);
        if (!used)
            return;
        Refill(_tau);
        FillEnergies();
    }

    /// <summary>Parts whose sum is T, in a unit that is a power of two and brings it below 1, where a padded axis is fastest.</summary>
    public (Drift[] Parts, double Unit) Energies()
    {
        if (_form != DriftForm.Spectral || _bound.Workspace.Kernels.IsSingle)
            _unit = _bound.KineticUnit();
        _energies = [new Drift(_bound.Stepper, _form, _kinetic.Levels)];
        if (_shears is not null && _form != DriftForm.Sheared)
            _energies = [.. _energies, new Drift(_bound.Stepper, DriftForm.Sheared)];
        FillEnergies();
        return (_energies, _unit);
    }

    private void Fill(Drift drift, Complex rate)
    {
        if (_form == DriftForm.Separable)
        {
            _axes.FillExponentials(drift, rate);
            return;
        }
        if (_shears is not null)
        {
            int parts = _shears.Parts(rate);
            bool massive = _form == DriftForm.Sheared;
            drift.Preludes = massive ? parts - 1 : parts;
            _shears.FillExponentials(drift.Prelude!, rate / parts);
            _axes.FillExponentials(drift.Prelude!, massive ? rate / parts : 0);
        }
        foreach (TurningEnergy turning in _turning)
        {
            turning.Angle = -rate.Imaginary * _bound.Hamiltonian.Hbar * _bound.Hamiltonian.Rotation;
            turning.Arcs = drift.Preludes;
        }
        if (_form == DriftForm.Spectral)
            _flowingSpectrum.FillExponentials(drift.AlongX!, rate, rate);
    }

    private void FillEnergies()
    {
        foreach (Drift part in _energies)
        {
            if (part.Form == DriftForm.Spectral)
            {
                _spectrum.FillSums(part.AlongX!, 1 / _unit, 1 / _unit);
                continue;
            }
            _axes.FillEnergies(part, part.Form == _form ? 1 / _unit : 0);
            _shears?.FillEnergies(part, 1 / _unit);
        }
    }
}
