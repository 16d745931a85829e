namespace HpcSplit.Cli;

/// <summary>How pictures write powers of ten. A label ends with its unit in brackets, if it has one.</summary>
internal static class Notation
{
    private const int LowestPrefix = -24;

    private static readonly string[] Prefixes = ["y", "z", "a", "f", "p", "n", "µ", "m"];

    public static string Superscript(int number) => string.Concat($"{number}".Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    public static bool TakesPrefix(string label) =>
        label.EndsWith(" (m)", StringComparison.Ordinal) || label.EndsWith(" (s)", StringComparison.Ordinal);

    /// <summary>The multiple of 3 to take out of numbers up to this size; 0 if they read well as they are.</summary>
    public static int Power(double size, bool hasPrefix) =>
        size is > 1e-290 and < 1e290 && (size < (hasPrefix ? 0.1 : 2e-3) || size >= 1e5) ? 3 * (int)Math.Floor(Math.Log10(size) / 3) : 0;

    /// <summary>The unit times 10^power, such as "nm" or "10⁻²¹ J".</summary>
    public static string Unit(string unit, int power) => power switch
    {
        0 => unit,
        >= LowestPrefix and < 0 when unit is "m" or "s" => Prefixes[(power - LowestPrefix) / 3] + unit,
        _ => $"10{Superscript(power)} {unit}".TrimEnd(),
    };

    public static string Label(string label, int power)
    {
        if (power == 0)
            return label;
        int bracket = label.EndsWith(')') ? label.LastIndexOf(" (", StringComparison.Ordinal) : -1;
        return bracket < 0 ? $"{label} (×{Unit("", power)})" : $"{label[..bracket]} ({Unit(label[(bracket + 2)..^1], power)})";
    }

    public static string Number(double value, string format = "g4") => value.ToString(format, null).Replace('-', '−');
}
