namespace HpcSplit.Runs;

/// <summary>Refuses a grid that is too large, before anything of its size is allocated.</summary>
internal static class MemoryLimit
{
    public const int BytesPerValue = 16;

    /// <summary>The machine's memory, or the container's limit.</summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void CheckState(long values, Location points)
    {
        Check((double)BytesPerValue * values, "The state alone", points);
        if (values > Array.MaxLength)
            throw points.Error($"The state has {values} values, but one process holds at most {Array.MaxLength}. "
                + "Use fewer points, or --mpi.");
    }

    /// <summary>The options with a default table budget shrunk until the bytes fit. A budget that the user chose stays.</summary>
    public static PropagatorOptions Fit(PropagatorOptions options, Func<PropagatorOptions, double> bytes)
    {
        const long LeastBudget = 1 << 20;
        while (options.GivenTableBudget is null && options.TableBudget > 0 && !Fits(bytes(options)))
            options = options with { UsualTableBudget = options.TableBudget < LeastBudget ? 0 : options.TableBudget / 4 * 3 };
        return options;
    }

    public static void Check(double bytes, string what, Location where, string advice = "Use fewer points, or --mpi on several machines.")
    {
        if (!Fits(bytes))
            throw where.Error($"{what} needs {Wording.Bytes(bytes)} of memory, but {Wording.Bytes(Available)} is available. {advice}");
    }

    // Asking the runtime takes longer than a small problem's whole check.
    public static bool Fits(double bytes) => bytes <= 1 << 24 || bytes <= Available;
}
