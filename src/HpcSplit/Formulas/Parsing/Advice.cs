using HpcSplit.Hints;

namespace HpcSplit.Formulas;

/// <summary>
/// What to write in place of a word that formulas do not know. Following a hint must never change a formula's meaning, and in
/// mathematics near names mean different things: sec and sech, psi and pi, V1 and V2. So only a sure slip is corrected.
/// </summary>
internal static class Advice
{
    /// <summary>What other languages' functions are here, with u, v and w for their arguments.</summary>
    public static IReadOnlyDictionary<string, string> Equivalents { get; } = new Dictionary<string, string>
    {
        ["sec(u)"] = "1/cos(u)",
        ["csc(u)"] = "1/sin(u)",
        ["cosec(u)"] = "1/sin(u)",
        ["cot(u)"] = "1/tan(u)",
        ["csch(u)"] = "1/sinh(u)",
        ["coth(u)"] = "1/tanh(u)",
        ["sgn(u)"] = "sign(u)",
        ["arg(u)"] = "angle(u)",
        ["re(u)"] = "real(u)",
        ["im(u)"] = "imag(u)",
        ["square(u)"] = "u^2",
        ["cbrt(u)"] = "sign(u)*abs(u)^(1/3)",
        ["exp2(u)"] = "2^u",
        ["expm1(u)"] = "2*exp(u/2)*sinh(u/2)",
        ["log1p(u)"] = "2*atanh(u/(u + 2))",
        ["erfcx(u)"] = "exp(u^2)*erfc(u)",
        ["lgamma(u)"] = "log(abs(gamma(u)))",
        ["gammaln(u)"] = "log(abs(gamma(u)))",
        ["j0(u)"] = "besselj(0, u)",
        ["j1(u)"] = "besselj(1, u)",
        ["trunc(u)"] = "sign(u)*floor(abs(u))",
        ["clip(u, v, w)"] = "min(max(u, v), w)",
        ["if(u, v, w)"] = "where(u, v, w)",
        ["logical_and(u, v)"] = "u and v",
        ["logical_or(u, v)"] = "u or v",
    };

    /// <summary>For a name that is followed by a bracket.</summary>
    public static string ForFunction(string name)
    {
        foreach ((string call, string equivalent) in Equivalents)
        {
            if (call.StartsWith($"{name}(", StringComparison.OrdinalIgnoreCase))
                return $"for {call} write {equivalent}";
        }
        return name.ToLowerInvariant() switch
        {
            "sqr" => "write sqrt(…) for a root, or (…)^2 for a square",
            "step" or "theta" => "the unit step is heaviside(…)",
            "rand" or "random" or "randn" => "the only random numbers are those of noise(), which are normal and not uniform",
            _ when Spelling.SureSlip(name, Function.All.Keys) is string meant => $"did you mean '{meant}'?",
            _ => $"the functions are {string.Join(' ', Function.All.Keys)}",
        };
    }

    /// <summary>For a name that stands for a value.</summary>
    public static string ForValue(string name, Vocabulary vocabulary, IReadOnlyCollection<string> usable)
    {
        bool Allows(FormulaVariables kind) => vocabulary.Allowed.HasFlag(kind);
        int rank = vocabulary.Rank;
        string Components(string prefix) => string.Join(", ", Enumerable.Range(0, rank).Select(axis => Names.OfAxis(prefix, axis, rank)));
        string Modulus(string prefix) => $"{(rank == 1 ? "abs" : "hypot")}({Components(prefix)})";

        return name switch
        {
            "e" when vocabulary.Constants.ContainsKey("qe") =>
                "write exp(…) for a power of Euler's number, or qe for the elementary charge",
            "e" => "write exp(…) for a power of Euler's number, or define a parameter",
            "j" => "the imaginary unit is i",
            "nan" or "NaN" => "a formula must have a value at every point",
            "hbar" or "ħ" => "ħ is 1, unless a problem gives system.units or system.hbar, which also define hbar",
            StateWords.NoiseName => "write noise(), with brackets",
            StateWords.PsiName or "ψ" => "the state stands only in `apply` of a sequence, and its density is n in system.nonlinear",
            "r" when Allows(FormulaVariables.Positions) => $"the distance from the origin is {Modulus("")}",
            "p" when Allows(FormulaVariables.Momenta) => ForVector("momentum", "p"),
            "k" when Allows(FormulaVariables.WaveVectors) => ForVector("wave vector", "k"),
            "k" or "kx" or "ky" or "kz" when Allows(FormulaVariables.Momenta) =>
                "this formula is in the momentum p = ħk, as px, py and pz",
            ['n', >= '0' and <= '9', ..] when Allows(FormulaVariables.Densities) =>
                $"the levels' densities run from n1 to n{vocabulary.Levels}",
            _ when Spelling.SureSlip(name, usable) is string meant => $"did you mean '{meant}'?",
            _ when UnitSystem.SI.Constants.ContainsKey(name) =>
                "define it as a parameter, or set system.units for the constant of that name",
            _ when name.Length is 2 or 3 && name.All(letter => usable.Contains($"{letter}")) =>
                $"define it as a parameter, or write {string.Join('*', name.ToCharArray())} if it is a product",
            _ => "define it as a parameter",
        };

        string ForVector(string what, string prefix) => rank == 1
            ? $"the {what} is {prefix}x"
            : $"the {what} has the components {Components(prefix)}, and the length {Modulus(prefix)}";
    }

    /// <summary>For a value that follows another with no operator between them.</summary>
    public static string ForJuxtaposition(Token before, Token after) => (before.Kind, after.Kind, after.Text) switch
    {
        (TokenKind.Number, TokenKind.Number, _) or (TokenKind.Number, TokenKind.Name, ['_', >= '0' and <= '9', ..]) =>
            "a number has nothing between its digits",
        (TokenKind.Number, TokenKind.Name, ['d' or 'D' or 'e' or 'E', .. string digits]) when digits.All(char.IsAsciiDigit) =>
            "a power of ten is written as in 1e-3, and a product with *",
        (_, _, "if") => "write where(condition, a, b) for a choice",
        (_, _, "mod") => "write mod(a, b) for a remainder",
        (_, _, "xor") => "write (a) != (b) for exactly one of two conditions",
        _ => "write * to multiply",
    };

    /// <summary>For a call with more arguments than the function takes, or null.</summary>
    public static string? ForExtraArguments(string name, string call) => name.ToLowerInvariant() switch
    {
        "log" or "ln" => "decimals are written with a point, and the logarithm to base b is log(…)/log(b)",
        "atan" or "arctan" => "decimals are written with a point, and the angle of a point is atan2(y, x)",
        "round" => "decimals are written with a point, and round(100*x)/100 keeps two of them",
        "airy" or "legendre" or "besselj" or "hermite" => null,
        _ => HasCommaBetweenDigits(call) ? "decimals are written with a point" : null,
    };

    private static bool HasCommaBetweenDigits(string text) => Enumerable.Range(1, text.Length - 2)
        .Any(k => text[k] == ',' && char.IsAsciiDigit(text[k - 1]) && char.IsAsciiDigit(text[k + 1]));
}
