using HpcSplit.Schemes;

namespace HpcSplit;

/// <summary>Advances the state in place by the exact flow of one part of an equation. The time is complex if the scheme is.</summary>
public delegate void PartialFlow(Complex time, Span<Complex> state);

/// <summary>
/// Applies a scheme to du/dt = A(u) + B(u), given the exact flows of the two parts. Immutable, and as thread-safe as the
/// flows.
/// </summary>
public sealed class Splitter
{
    private readonly PartialFlow _a, _b;
    private readonly Substep[] _wayIn;
    private readonly Substep[] _wayOut;

    /// <summary>
    /// The scheme's a coefficients scale the times of <paramref name="a"/>, and its b coefficients those of
    /// <paramref name="b"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The scheme needs a force gradient, which two flows do not give.</exception>
    public Splitter(Scheme scheme, PartialFlow a, PartialFlow b)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        if (scheme.UsesGradient)
            throw new ArgumentException($"{scheme} needs a force gradient, which two flows do not give. Use rkn4 or bm6.");
        Scheme = scheme;
        _a = a;
        _b = b;
        _wayIn = scheme.Processor(scalarPotential: false);
        _wayOut = Scheme.Inverse(_wayIn);
    }

    /// <summary>The scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>
    /// Whether each step ends by dropping the state's imaginary part, for equations whose solution is real.
    /// It raises a symmetric-conjugate scheme of odd order by one.
    /// </summary>
    public bool ProjectOnRealAxis { get; init; }

    /// <summary>
    /// Takes the steps in place, without allocating. Where one step ends with the flow that the next begins with,
    /// the two are one call, unless a projection lies between them. If a flow throws, the state is left part of the way through a step.
    /// </summary>
    public void Advance(Span<Complex> state, double step, long steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        if (!double.IsFinite(step))
            throw new ArgumentException($"The step must be finite, not {step}.");
        if (ProjectOnRealAxis && Scheme is { IsProcessed: true, IsReal: false })
            throw new InvalidOperationException(
                $"The state inside the complex processor of {Scheme} is not real, so it cannot be projected.");
        if (steps == 0)
            return;
        Apply(_wayIn, step, state);
        TakeSteps(state, step, steps);
        Apply(_wayOut, step, state);
    }

    private void Apply(Substep[] flows, double step, Span<Complex> state)
    {
        foreach (Substep flow in flows)
            (flow.Flow == Flow.Kinetic ? _a : _b)(flow.Weight * step, state);
    }

    private void TakeSteps(Span<Complex> state, double step, long steps)
    {
        Substep[] substeps = Scheme.Substeps;
        bool merge = !ProjectOnRealAxis && substeps[0].Flow == substeps[^1].Flow;
        for (long n = 0; n < steps; n++)
        {
            for (int i = merge && n > 0 ? 1 : 0; i < substeps.Length; i++)
            {
                Complex weight = substeps[i].Weight;
                if (merge && i == substeps.Length - 1 && n < steps - 1)
                    weight += substeps[0].Weight;
                (substeps[i].Flow == Flow.Kinetic ? _a : _b)(weight * step, state);
            }
            if (ProjectOnRealAxis)
            {
                foreach (ref Complex z in state)
                    z = z.Real;
            }
        }
    }
}
