using HpcSplit.Formulas;
using HpcSplit.Hints;
using HpcSplit.Schemes;

namespace HpcSplit;

public sealed partial class Scheme
{
    // Each scheme is built on first use, with its orders given, so that a run pays for one table and no analysis.
    // The tests compare these orders with the computed ones.
    private static readonly Entry[] Catalog =
    [
        new("lie", 1, 1, Coefficients.Lie),
        new("strang", 2, 2, Coefficients.Strang),
        new("yoshida4", 4, 4, Coefficients.Yoshida4),
        new("sc3c", 3, 3, Coefficients.Sc3c),
        new("sc4c", 4, 4, Coefficients.Sc4c),
        new("p4c", 4, 4, Coefficients.P4c),
        new("sc3r", 3, 3, Coefficients.Sc3r),
        new("sc4r", 4, 4, Coefficients.Sc4r),
        new("p4r", 4, 4, Coefficients.P4r),
        new("xi-sc4r", 4, 4, Coefficients.XiSc4r),
        new("xi-p4r", 4, 4, Coefficients.XiP4r),
        new("rkn4", 4, 4, Coefficients.Rkn4),
        new("rkn6", 6, 4, Coefficients.Rkn6),
        new("rkn8", 8, 4, Coefficients.Rkn8),
        new("bm6", 6, 6, Coefficients.Bm6),
        new("sc5r-rkn", 5, 3, Coefficients.Sc5rRkn),
        new("sc6r-rkn", 6, 3, Coefficients.Sc6rRkn),
        new("sc6r", 6, 6, Coefficients.Sc6r),
        new("bccm4", 4, 4, Coefficients.Bccm4),
        new("bccm6", 6, 6, Coefficients.Bccm6),
        new("chin4", 4, 2, Coefficients.Chin4),
        new("omf6", 6, 2, Coefficients.Omf6),
        new("omf4v", 4, 2, Coefficients.Omf4v),
        new("omf6v", 6, 2, Coefficients.Omf6v),
        new("pmlf4", 4, 2, Coefficients.Pmlf4),
        new("pmlf6", 6, 2, Coefficients.Pmlf6),
        new("hpc6", 6, 2, Coefficients.Hpc6),
        new("hpc7c", 7, 2, Coefficients.Hpc7c),
    ];

    /// <summary>Lie–Trotter, V then T: order 1, 1 stage.</summary>
    public static Scheme Lie => Named("lie");

    /// <summary>Strang, with V outside: order 2, 1 stage.</summary>
    public static Scheme Strang => Named("strang");

    /// <summary>Yoshida's real triple jump S[4]: order 4, 3 stages.</summary>
    public static Scheme Yoshida4 => Named("yoshida4");

    /// <summary>Ψ_SC,c[3], symmetric-conjugate with complex a: order 3, 2 stages.</summary>
    public static Scheme Sc3c => Named("sc3c");

    /// <summary>Ψ_SC,c[4], symmetric-conjugate with complex a: order 4, 3 stages.</summary>
    public static Scheme Sc4c => Named("sc4c");

    /// <summary>Ψ_P,c[4], palindromic with complex a: order 4, 3 stages.</summary>
    public static Scheme P4c => Named("p4c");

    /// <summary>Ψ_SC,r[3], symmetric-conjugate with real a: order 3, 3 stages.</summary>
    public static Scheme Sc3r => Named("sc3r");

    /// <summary>Ψ_SC,r[4], symmetric-conjugate with real a: order 4, 5 stages.</summary>
    public static Scheme Sc4r => Named("sc4r");

    /// <summary>Ψ_P,r[4], palindromic with real a: order 4, 4 stages.</summary>
    public static Scheme P4r => Named("p4r");

    /// <summary>Ξ_SC,r[4], the conjugate of <see cref="P4r"/> and then itself: order 4, 8 stages.</summary>
    public static Scheme XiSc4r => Named("xi-sc4r");

    /// <summary>Ξ_P,r[4], the conjugate of <see cref="Sc3r"/> and then itself: order 4, 6 stages.</summary>
    public static Scheme XiP4r => Named("xi-p4r");

    /// <summary>Ψ_RKN[4] of Blanes and Moan, real: order 4, 6 stages.</summary>
    public static Scheme Rkn4 => Named("rkn4");

    /// <summary>Blanes and Moan's real scheme for scalar potentials: order 6, 11 stages.</summary>
    public static Scheme Rkn6 => Named("rkn6");

    /// <summary>Blanes, Casas and Escorihuela-Tomàs's real scheme for scalar potentials: order 8, 19 stages.</summary>
    public static Scheme Rkn8 => Named("rkn8");

    /// <summary>Blanes and Moan's real scheme for any two operators: order 6, 10 stages.</summary>
    public static Scheme Bm6 => Named("bm6");

    /// <summary>Symmetric-conjugate with real a, for scalar potentials: order 5, 8 stages.</summary>
    public static Scheme Sc5rRkn => Named("sc5r-rkn");

    /// <summary>Symmetric-conjugate with real a, for scalar potentials: order 6, 11 stages.</summary>
    public static Scheme Sc6rRkn => Named("sc6r-rkn");

    /// <summary>Symmetric-conjugate with real a, for any two operators: order 6, 15 stages.</summary>
    public static Scheme Sc6r => Named("sc6r");

    /// <summary>Palindromic with positive real parts, for imaginary time: order 4, 4 stages.</summary>
    public static Scheme Bccm4 => Named("bccm4");

    /// <summary>Palindromic with positive real parts, for imaginary time: order 6, 16 stages.</summary>
    public static Scheme Bccm6 => Named("bccm6");

    /// <summary>Chin's real force-gradient scheme: order 4, 2 stages.</summary>
    public static Scheme Chin4 => Named("chin4");

    /// <summary>Omelyan, Mryglod and Folk's real force-gradient scheme: order 6, 5 stages.</summary>
    public static Scheme Omf6 => Named("omf6");

    /// <summary>This project's processed force-gradient scheme for long runs in a smooth potential: order 6, 6 stages.</summary>
    public static Scheme Hpc6 => Named("hpc6");

    /// <summary>Every built-in scheme.</summary>
    public static IReadOnlyList<Scheme> All => [.. Catalog.Select(entry => entry.Scheme)];

    /// <summary>The names of the built-in schemes, without building them.</summary>
    internal static IEnumerable<string> Names => Catalog.Select(entry => entry.Name);

    /// <summary>The built-in scheme of this name, in any letter case. "processed(NAME)" gives it <see cref="Processed"/>.</summary>
    /// <exception cref="ArgumentException">There is none. The message gives the nearest name.</exception>
    public static Scheme Named(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        const string Wrapper = "processed(";
        if (name.Trim() is [.., ')'] whole && whole.StartsWith(Wrapper, StringComparison.OrdinalIgnoreCase))
            return BuiltIn(whole[Wrapper.Length..^1]).Processed();
        return BuiltIn(name);
    }

    private static Scheme BuiltIn(string name)
    {
        foreach (Entry entry in Catalog)
        {
            if (name.AsSpan().Trim().Equals(entry.Name, StringComparison.OrdinalIgnoreCase))
                return entry.Scheme;
        }
        throw new ArgumentException($"There is no scheme named '{name}'. "
            + (Spelling.Nearest(name, Names) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : $"The schemes are {string.Join(", ", Names)}."));
    }

    private sealed class Entry(string name, int order, int generalOrder, Func<Scheme> build)
    {
        private Scheme? _scheme;

        public string Name => name;

        public Scheme Scheme
        {
            get
            {
                if (_scheme is null)
                    Interlocked.CompareExchange(ref _scheme, Build(), null);
                return _scheme;
            }
        }

        private Scheme Build()
        {
            Scheme scheme = build().WithName(name);
            scheme._order = order + 1;
            scheme._generalOrder = generalOrder + 1;
            return scheme;
        }
    }
}
