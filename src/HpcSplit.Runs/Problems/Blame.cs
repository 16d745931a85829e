namespace HpcSplit.Runs;

/// <summary>Finds the key of [system] that one of the engine's refusals is about.</summary>
internal static class Blame
{
    /// <summary>What the engine calls each term. Where a refusal names two, the rarer one comes first.</summary>
    private static readonly (string Word, string Key)[] Terms =
    [
        ("exchange", "exchange"), ("particles", "particles"),
        ("magnetic", "magnetic_field"), ("rotati", "rotation"), ("nonlocal", "nonlocal"), ("dispersion", "kinetic"),
        ("nonlinear", "nonlinear"), ("interaction", "interaction"), ("absorber", "absorber"), ("gain", "gain"),
        ("gradient", "gradient"), ("damping", "damping"),
    ];

    /// <summary>Null if the refusal names no term that the file gives.</summary>
    public static Setting? SettingOf(ArgumentException refusal, Section system)
    {
        string text = refusal is FieldValueException fault ? fault.FieldName : refusal.Message;
        foreach ((string word, string key) in Terms)
        {
            if (text.Contains($" {word}", StringComparison.OrdinalIgnoreCase) || text.StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                if (system[key] is Setting setting)
                    return setting;
            }
        }
        return null;
    }
}
