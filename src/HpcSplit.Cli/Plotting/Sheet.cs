namespace HpcSplit.Cli;

/// <summary>How the panels of a state or a series share a picture.</summary>
internal static class Sheet
{
    /// <summary>A few curves stand above each other, a density stays beside its phase, and three planes make a row.</summary>
    public static int Columns(IReadOnlyList<Chart> panels)
    {
        bool areMaps = panels[0].Map is not null;
        bool arePairs = panels.ElementAtOrDefault(1)?.Map?.Waves is not null;
        return panels.Count switch
        {
            > 12 => 4,
            > 6 when arePairs => 4,
            <= 3 when !areMaps => 1,
            _ when panels.Count % 3 == 0 && (areMaps ? !arePairs : panels.Count > 6) => 3,
            _ => Math.Min(panels.Count, 2),
        };
    }
}
