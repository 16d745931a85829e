using HpcSplit.Schemes;

namespace HpcSplit;

// A processed scheme is a kernel, whose steps run between a processor and its inverse.
public sealed partial class Scheme
{
    private Scheme? _processed;
    private Substep[]? _scalarProcessor;
    private Substep[]? _generalProcessor;
    private Substep[]? _scalarStep;
    private Substep[]? _generalStep;

    /// <summary>
    /// Whether the steps run between a processor and its inverse. The coefficients and <see cref="Stages"/> are then the
    /// kernel's, and the orders those of the whole. Callers only ever see the physical state.
    /// </summary>
    public bool IsProcessed => Kernel != this;

    /// <summary>The scheme without its processor; itself if it has none.</summary>
    public Scheme Kernel { get; }

    /// <summary>The flows on the way in, where they are given and not derived.</summary>
    internal Substep[]? GivenProcessor { get; }

    /// <summary>
    /// The scheme with a processor that removes all of the leading error that a conjugation can; itself if it has one.
    /// The processor is derived from the order conditions when it is first needed.
    /// </summary>
    public Scheme Processed() =>
        IsProcessed ? this : LazyInitializer.EnsureInitialized(ref _processed, () => new Scheme(this, null, $"processed({Name})"));

    /// <summary>
    /// The kernel with your own processor: the flows on the way in, as lists like the constructor's but with any sums.
    /// The way out is their inverse.
    /// </summary>
    public Scheme WithProcessor(
        IReadOnlyList<Complex> a, IReadOnlyList<Complex> b, Flow first = Flow.Potential, IReadOnlyList<Complex>? c = null) =>
        new(Kernel, [.. Interleave(a, b, first, c)], Name);

    internal static Substep[] Inverse(IEnumerable<Substep> flows) =>
        [.. flows.Reverse().Select(flow => new Substep(flow.Flow, -flow.Weight, -flow.Gradient))];

    /// <summary>The flows on the way in, of which there may be none.</summary>
    /// <param name="scalarPotential">Whether [V,[V,[V,T]]] = 0. A force gradient is only ever used where it is.</param>
    /// <exception cref="ArgumentException">They cannot be derived.</exception>
    internal Substep[] Processor(bool scalarPotential)
    {
        if (!IsProcessed)
            return [];
        bool scalar = scalarPotential || UsesGradient;
        ref Substep[]? derived = ref scalar ? ref _scalarProcessor : ref _generalProcessor;
        return GivenProcessor ?? (derived ??= ProcessorFit.Derive(Kernel, scalar));
    }

    /// <summary>The flows of one step from physical state to physical state.</summary>
    internal Substep[] WholeStep(bool scalarPotential)
    {
        Substep[] processor = Processor(scalarPotential);
        ref Substep[]? whole = ref scalarPotential ? ref _scalarStep : ref _generalStep;
        return whole ??= [.. processor, .. Substeps, .. Inverse(processor)];
    }

    private int ComputeOrder(bool scalarPotential) => IsProcessed && GivenProcessor is null && (scalarPotential || !UsesGradient)
        ? NormalForm.Leading(this, scalarPotential).Order
        : OrderConditions.Leading(this, scalarPotential).Order;

    /// <summary>Changes each flow of the kernel, and of a processor that is given.</summary>
    private Scheme Map(Func<Substep, Substep> change, string name, bool isSwapped = false)
    {
        var kernel = new Scheme([.. Substeps.Select(change)], IsProcessed ? $"kernel({name})" : name) { IsSwapped = isSwapped };
        return IsProcessed ? new Scheme(kernel, GivenProcessor?.Select(change).ToArray(), name) { IsSwapped = isSwapped } : kernel;
    }
}
