using HpcSplit.Formulas;
using HpcSplit.Integration;
using HpcSplit.Propagation;

namespace HpcSplit;

// Changes to a plan, which refill its tables in place.
public sealed partial class Propagator
{
    /// <summary>Goes on from the present <see cref="Time"/> with another step. <see cref="StepIndex"/> starts again at 0.</summary>
    /// <exception cref="ArgumentException">The step is zero, or not finite.</exception>
    public void SetStep(double step) => SetStep(step, Time);

    /// <summary>Goes on from the given time with another step. <see cref="StepIndex"/> starts again at 0.</summary>
    /// <exception cref="ArgumentException">The step is zero, or a value is not finite.</exception>
    public void SetStep(double step, double time)
    {
        CheckStep(step, Options);
        if (!double.IsFinite(time))
            throw new ArgumentException($"The time must be finite, not {time}.", nameof(time));
        using Claim claim = Begin();
        if (step < 0 != Step < 0)
            Warnings = WarningsAt(step);
        if (step != Step)
            _schedule.SetStep(step);
        ClockStart = time;
        StepIndex = 0;
    }

    /// <summary>The present value of an adjustable parameter.</summary>
    /// <exception cref="ArgumentException">No field has it.</exception>
    public double GetParameter(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return _bound.Parameters[name];
    }

    /// <summary>
    /// Gives an adjustable parameter (see <see cref="Field.Parameter"/>) a new value in every field and observable of this
    /// propagator. The <see cref="Hamiltonian"/> itself keeps the initial value. If the call throws, the old value stays.
    /// </summary>
    /// <exception cref="ArgumentException">No field has the parameter, or the value is not finite.</exception>
    /// <exception cref="FieldValueException">A field is unusable with this value.</exception>
    public void SetParameter(string name, double value)
    {
        using Claim claim = Begin();
        double old = GetParameter(name);
        if (value == old)
            return;
        _bound.Parameters[name] = value;
        try
        {
            Refresh(name);
        }
        catch
        {
            _bound.Parameters[name] = old;
            Refresh(name);
            throw;
        }
    }

    /// <summary>Makes the flows take the fields at the nearer of these times wherever a stage falls outside them.</summary>
    internal void ConfineFlows(double earliest, double latest) => _bound.Window = (earliest, latest);

    /// <summary>
    /// Sets those of the values whose parameters it has, and refills the kicks once. No field sees a mixture of old and
    /// new values. If the call throws, the propagator is good only for disposing.
    /// </summary>
    internal void SetParameters(IReadOnlyDictionary<string, double> values)
    {
        using Claim claim = Begin();
        ParameterValues parameters = _bound.Parameters;
        string[] changed = [.. parameters.Names.Where(name => values.TryGetValue(name, out double value) && value != parameters[name])];
        foreach (string name in changed)
            parameters[name] = values[name];
        foreach (string name in changed)
        {
            _bound.Refresh(name);
            _meter.Refresh(name);
        }
        if (changed.Length > 0)
            _schedule.RefillKicks();
    }

    private void Refresh(string parameter)
    {
        _bound.Refresh(parameter);
        _meter.Refresh(parameter);
        _schedule.RefillKicks();
    }

    private IReadOnlyList<string> WarningsAt(double step)
    {
        IReadOnlyList<string> warnings = Compatibility.Warnings(Hamiltonian, Scheme, step);
        return _ignoredWisdom is null ? warnings : [.. warnings, _ignoredWisdom];
    }

    private ParameterValues InitialParameters()
    {
        IEnumerable<Field> fields = Hamiltonian.Terms.SelectMany(term => term.Inputs).Select(input => input.Field)
            .Concat(Hamiltonian.Terms.SelectMany(term => term.Symbols))
            .Concat(Hamiltonian.Gradient ?? [])
            .Concat(Options.Observables.SelectMany(observable => observable.Parts).Select(part => part.Field));
        return new ParameterValues(fields.SelectMany(field => field.Parameters));
    }
}
