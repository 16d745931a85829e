namespace HpcSplit.Runs;

/// <summary>A key that takes one value for all levels, or a list with one for each.</summary>
internal static class LevelList
{
    /// <summary>For a list that has more levels than a plain potential.</summary>
    public const string MoreLevels = "The potential sets the number of levels: two without a coupling need potential = [[V1, 0], [0, V2]].";

    public static Setting[] Items(Setting setting, int levels)
    {
        if (setting.Value is not Setting[] items)
            return [setting];
        if (items.Length == levels)
            return items;
        string advice = levels == 1 && items.Length > 1 ? MoreLevels : "Give one value without brackets, or one for each level.";
        throw setting.Error($"The list has {Counted(items.Length, "value")}, but the potential has {Counted(levels, "level")}. {advice}");
    }

    public static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
