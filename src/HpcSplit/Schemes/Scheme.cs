using System.Globalization;
using HpcSplit.Schemes;

namespace HpcSplit;

/// <summary>
/// A splitting scheme. In order of application, a step is V(B[0]) T(A[0]) V(B[1]) … T(A[s−1]) V(B[s]), where
/// T(a) = exp(−i h a T) and V(b) = exp(−i h (b V − c h² W)) with W = Σ (∂V/∂x)² / mass. Immutable, and
/// equal only to itself; a built-in scheme is always the same object.
/// </summary>
public sealed partial class Scheme
{
    /// <summary>The most coefficients in one list.</summary>
    internal const int MaxCoefficients = 1024;

    // Zero until computed, and one more than the order after that, since an inconsistent scheme has order 0.
    private int _order, _generalOrder;

    /// <summary>A scheme from its coefficients, in order of application.</summary>
    /// <param name="a">The coefficients of T. They must sum to 1.</param>
    /// <param name="b">The coefficients of V. They must sum to 1.</param>
    /// <param name="first">The operator that is applied first. Its list is as long as the other, or one longer.</param>
    /// <param name="c">Force-gradient coefficients, one for each of <paramref name="b"/>.</param>
    /// <param name="name">The name in reports; "custom" by default.</param>
    public Scheme(IReadOnlyList<Complex> a, IReadOnlyList<Complex> b, Flow first = Flow.Potential,
        IReadOnlyList<Complex>? c = null, string? name = null)
        : this(Interleave(a, b, first, c), name)
    {
        CheckSum(A, "a coefficients");
        CheckSum(B, "b coefficients");
    }

    // Merges neighbouring flows of one operator and drops empty ones, so that no transform is wasted.
    private Scheme(List<Substep> substeps, string? name)
    {
        List<Substep> merged = [];
        foreach (Substep substep in substeps)
        {
            Substep next = substep;
            if (merged.Count > 0 && merged[^1].Flow == next.Flow)
            {
                next = new(next.Flow, merged[^1].Weight + next.Weight, merged[^1].Gradient + next.Gradient);
                merged.RemoveAt(merged.Count - 1);
            }
            if (next.Weight != 0 || next.Gradient != 0)
                merged.Add(next);
        }
        Substeps = [.. merged];

        int skip = Substeps is [{ Flow: Flow.Kinetic }, ..] ? 1 : 0, kinetic = (Substeps.Length + skip) / 2;
        Complex[] a = new Complex[kinetic], b = new Complex[kinetic + 1], c = new Complex[kinetic + 1];
        for (int i = 0; i < Substeps.Length; i++)
        {
            (Flow flow, Complex weight, Complex gradient) = Substeps[i];
            int j = (i + skip) / 2;
            if (flow == Flow.Kinetic)
                a[j] = weight;
            else
            {
                b[j] = weight;
                c[j] = gradient;
            }
            HasComplexA |= flow == Flow.Kinetic && weight.Imaginary != 0;
            HasComplexB |= flow == Flow.Potential && (weight.Imaginary != 0 || gradient.Imaginary != 0);
            UsesGradient |= gradient != 0;
            HasNegativeRealPart |= weight.Real < 0;
        }
        A = Array.AsReadOnly(a);
        B = Array.AsReadOnly(b);
        C = Array.AsReadOnly(c);
        Name = name ?? "custom";
        First = skip == 1 ? Flow.Kinetic : Flow.Potential;
        Stages = Substeps.Length / 2;
        Kernel = this;
    }

    // Without flows, the processor is derived.
    private Scheme(Scheme kernel, Substep[]? processor, string name) : this([.. kernel.Substeps], name)
    {
        Kernel = kernel;
        IsSwapped = kernel.IsSwapped;
        if (processor is null)
            return;
        var flows = new Scheme([.. processor], name);
        GivenProcessor = flows.Substeps;
        HasComplexA |= flows.HasComplexA;
        HasComplexB |= flows.HasComplexB;
        UsesGradient |= flows.UsesGradient;
    }

    /// <summary>The name in reports.</summary>
    public string Name { get; }

    /// <summary>The coefficients of T.</summary>
    public IReadOnlyList<Complex> A { get; }

    /// <summary>The coefficients of V: one more than <see cref="A"/>, with 0 at an end where T comes first or last.</summary>
    public IReadOnlyList<Complex> B { get; }

    /// <summary>The force-gradient coefficients, aligned with <see cref="B"/>; all 0 unless <see cref="UsesGradient"/>.</summary>
    public IReadOnlyList<Complex> C { get; }

    /// <summary>The operator that is applied first.</summary>
    public Flow First { get; }

    /// <summary>FFT pairs in each step of a long run. A scheme that starts and ends with T counts those two flows once.</summary>
    public int Stages { get; }

    /// <summary>Whether the scheme needs the gradient of the potential.</summary>
    public bool UsesGradient { get; }

    /// <summary>The order when [V,[V,[V,T]]] = 0, as with a scalar potential.</summary>
    public int Order => (_order > 0 ? _order : _order = 1 + ComputeOrder(scalarPotential: true)) - 1;

    /// <summary>The order for any two operators, with the force-gradient terms left out.</summary>
    public int GeneralOrder => (_generalOrder > 0 ? _generalOrder : _generalOrder = 1 + ComputeOrder(scalarPotential: false)) - 1;

    /// <summary>Whether <see cref="Swap"/> made this scheme.</summary>
    internal bool IsSwapped { get; private init; }

    internal bool HasComplexA { get; }

    /// <summary>Whether any b or c is complex.</summary>
    internal bool HasComplexB { get; }

    /// <summary>Whether every coefficient is real, which makes the step unitary.</summary>
    internal bool IsReal => !HasComplexA && !HasComplexB;

    /// <summary>Whether any a or b runs backwards, which a diffusion cannot.</summary>
    internal bool HasNegativeRealPart { get; }

    /// <summary>Whether the flows read the same backwards, which makes the scheme time-symmetric.</summary>
    internal bool IsPalindromic => Mirrors(conjugate: false);

    /// <summary>Whether the flows read backwards are their own conjugates.</summary>
    internal bool IsSymmetricConjugate => Mirrors(conjugate: true);

    /// <summary>The exponentials of one step in order of application. None is empty, and they alternate.</summary>
    internal Substep[] Substeps { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>A scheme whose sums are not checked, so that analysis can report order 0. Never run one.</summary>
    internal static Scheme Unchecked(IReadOnlyList<Complex> a, IReadOnlyList<Complex> b, Flow first,
        IReadOnlyList<Complex>? c = null, string? name = null) =>
        new(Interleave(a, b, first, c), name);

    /// <summary>Flows as the lists of a scheme, with no sums checked. Never run one.</summary>
    internal static Scheme OfFlows(IEnumerable<Substep> flows, string? name = null) => new([.. flows], name);

    private bool Mirrors(bool conjugate)
    {
        for (int i = 0; i < Substeps.Length; i++)
        {
            Substep left = Substeps[i], right = conjugate ? Substeps[^(i + 1)].Conjugate() : Substeps[^(i + 1)];
            if (left.Flow != right.Flow || (left.Weight - right.Weight).Magnitude + (left.Gradient - right.Gradient).Magnitude > 1e-14)
                return false;
        }
        return true;
    }

    private static List<Substep> Interleave(IReadOnlyList<Complex> a, IReadOnlyList<Complex> b, Flow first, IReadOnlyList<Complex>? c)
    {
        CheckList(a, nameof(a));
        CheckList(b, nameof(b));
        if (first is not (Flow.Potential or Flow.Kinetic))
            throw new ArgumentException($"The first flow must be Potential or Kinetic, not {first}.");
        (string leader, int extra) = first == Flow.Potential ? ("b", b.Count - a.Count) : ("a", a.Count - b.Count);
        if (extra is not (0 or 1))
            throw new ArgumentException($"There are {a.Count} a and {b.Count} b coefficients. "
                + $"They alternate from {leader}, so {leader} needs as many as the other, or one more.");
        if (c is not null)
        {
            CheckList(c, nameof(c));
            if (c.Count != b.Count)
                throw new ArgumentException($"There are {c.Count} c and {b.Count} b coefficients, but each b needs its own c.");
        }

        List<Substep> substeps = [];
        for (int i = 0; i < a.Count + b.Count; i++)
            substeps.Add(i % 2 == 0 == (first == Flow.Potential)
                ? new(Flow.Potential, b[i / 2], c?[i / 2] ?? 0)
                : new(Flow.Kinetic, a[i / 2]));
        return substeps;
    }

    private static void CheckList(IReadOnlyList<Complex> list, string name)
    {
        ArgumentNullException.ThrowIfNull(list, name);
        if (list.Count is 0 or > MaxCoefficients)
            throw new ArgumentException($"A scheme needs 1 to {MaxCoefficients} coefficients in {name}, not {list.Count}.");
        for (int i = 0; i < list.Count; i++)
        {
            if (!Complex.IsFinite(list[i]))
                throw new ArgumentException($"Coefficient {i + 1} of {name} is not finite.");
        }
    }

    private static void CheckSum(IReadOnlyList<Complex> list, string what)
    {
        Complex sum = 0;
        for (int i = 0; i < list.Count; i++)
            sum += list[i];
        if (!((sum - 1).Magnitude <= OrderConditions.Tolerance(degree: 1)))
            throw new ArgumentException($"The {what} sum to {Format(sum)}, not 1, so the scheme has order 0 and does not converge.");
    }

    /// <summary>A coefficient with round-trip digits, as a problem file takes it.</summary>
    internal static string Format(Complex z) => z.Imaginary == 0
        ? z.Real.ToString(CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{z.Real}{(z.Imaginary < 0 ? '-' : '+')}{Math.Abs(z.Imaginary)}i");
}
