using HpcSplit.Schemes;

namespace HpcSplit;

public sealed partial class Scheme
{
    /// <summary>
    /// Applies each scheme in turn for its fraction of the step. The fractions must sum to 1, and may be complex.
    /// A processed scheme takes part with its kernel.
    /// </summary>
    public static Scheme Compose(params IReadOnlyList<(Scheme Scheme, Complex Fraction)> parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        Complex[] fractions = new Complex[parts.Count];
        List<Substep> substeps = [];
        for (int i = 0; i < parts.Count; i++)
        {
            (Scheme scheme, Complex fraction) = parts[i];
            ArgumentNullException.ThrowIfNull(scheme, nameof(parts));
            fractions[i] = fraction;
            foreach ((Flow flow, Complex weight, Complex gradient) in scheme.Substeps)
                substeps.Add(new(flow, weight * fraction, gradient * fraction * fraction * fraction));
        }
        CheckList(fractions, nameof(fractions));
        CheckSum(fractions, "fractions");
        var composition = new Scheme(substeps, "composition");
        CheckList(composition.A, "a");
        return composition;
    }

    /// <summary>Applies this scheme once for each fraction of the step, in order. The fractions must sum to 1.</summary>
    public Scheme Repeat(params IReadOnlyList<Complex> fractions)
    {
        ArgumentNullException.ThrowIfNull(fractions);
        var parts = new (Scheme, Complex)[fractions.Count];
        for (int i = 0; i < parts.Length; i++)
            parts[i] = (this, fractions[i]);
        return Compose(parts);
    }

    /// <summary>Half a step of this scheme, then half a step of the next.</summary>
    public Scheme Then(Scheme next) => Compose((this, 0.5), (next, 0.5));

    /// <summary>The scheme with every coefficient conjugated.</summary>
    public Scheme Conjugate() => Map(substep => substep.Conjugate(), $"conjugate({Name})");

    /// <summary>The inverse of a step of −h, which is the same flows in the opposite order.</summary>
    public Scheme Adjoint()
    {
        string name = $"adjoint({Name})";
        if (!IsProcessed)
            return new([.. Enumerable.Reverse(Substeps)], name);
        return new(Kernel.Adjoint(), GivenProcessor is null ? null : [.. Enumerable.Reverse(Inverse(GivenProcessor))], name);
    }

    /// <summary>The scheme with T and V in each other's places.</summary>
    /// <exception cref="InvalidOperationException">The scheme uses the force gradient, which only V has.</exception>
    public Scheme Swap() => UsesGradient
        ? throw new InvalidOperationException($"T and V cannot be swapped in {Name}, because its force-gradient terms belong to V.")
        : Map(substep =>
            substep with { Flow = substep.Flow == Flow.Kinetic ? Flow.Potential : Flow.Kinetic }, $"swap({Name})", isSwapped: true);

    /// <summary>The same scheme under another name.</summary>
    public Scheme WithName(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return Map(substep => substep, name);
    }
}
