namespace HpcSplit.Runs;

/// <summary>Reads time.precision.</summary>
internal static class PrecisionReader
{
    public const string Key = "precision";

    public static Precision Read(Section time)
    {
        if (time[Key] is not Setting setting)
            return Precision.Double;
        return (setting.Value as string)?.Trim().ToLowerInvariant() switch
        {
            "double" or "float64" or "complex128" => Precision.Double,
            "single" or "float32" or "complex64" => Precision.Single,
            _ => throw setting.Expected("\"double\" or \"single\""),
        };
    }
}
