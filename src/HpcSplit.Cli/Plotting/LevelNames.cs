namespace HpcSplit.Cli;

/// <summary>How pictures name the levels, which the code counts from 0 and the user from 1.</summary>
internal static class LevelNames
{
    public static string Subscript(int level) => string.Concat($"{level + 1}".Select(digit => (char)('₀' + digit - '0')));

    /// <summary>A level's entry on the diagonal of the potential.</summary>
    public static string Potential(int level, int levels) => levels switch
    {
        1 => "V",
        < 10 => $"V{Subscript(level)}{Subscript(level)}",
        _ => $"V{Subscript(level)},{Subscript(level)}",
    };
}
