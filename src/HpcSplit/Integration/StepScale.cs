using HpcSplit.Schemes;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>What turns a scheme's coefficients into the weights of its flows, for one size of step.</summary>
internal readonly struct StepScale
{
    private readonly double _hbar;
    private readonly double _shift;
    private readonly double _lossCap;

    public StepScale(Hamiltonian hamiltonian, Scheme scheme, double step, PropagatorOptions options)
    {
        _hbar = hamiltonian.Hbar;
        _shift = options.EnergyShift + hamiltonian.ChemicalPotential;
        _lossCap = LossCap(hamiltonian, scheme, step) * _hbar;
        double scaled = step / _hbar;
        Tau = options.ImaginaryTime ? -scaled : new Complex(-hamiltonian.Damping * scaled, -scaled);
    }

    /// <summary>The whole step is exp(τH).</summary>
    public Complex Tau { get; }

    /// <summary>
    /// The greatest Γ/ħ that the flows apply. A kick backwards in time turns the absorber into growth, which would blow
    /// up rounding errors deep in the layer. Capping that growth at e leaves the absorber alone wherever the step resolves it.
    /// </summary>
    public static double LossCap(Hamiltonian hamiltonian, Scheme scheme, double step)
    {
        double backwards = 0;
        for (int i = 0; i < scheme.B.Count; i++)
            backwards = Math.Max(backwards, -scheme.B[i].Real);

        // Each kick of a processor runs backwards on one of its two ways.
        foreach (Substep flow in Compatibility.Processor(hamiltonian, scheme))
            backwards = Math.Max(backwards, flow.Flow == Flow.Potential ? Math.Abs(flow.Weight.Real) : 0);
        return 1 / (Math.Abs(backwards) * Math.Abs(step));
    }

    public FlowWeights Weights(LocalFlow flow, KickCoefficients coefficients) => new()
    {
        Rate = Tau * coefficients.B,
        ForceRate = Tau * _hbar * (Tau * _hbar) * Tau * coefficients.C,
        Shift = flow.Shifts ? _shift : 0,
        LossCap = _lossCap,
    };
}
