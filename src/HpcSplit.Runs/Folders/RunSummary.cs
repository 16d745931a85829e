using System.Text.Json.Nodes;

namespace HpcSplit.Runs;

internal static class RunStatus
{
    /// <summary>Also what a killed run leaves behind.</summary>
    public const string Running = "running";

    public const string Done = "done", Diverged = "diverged", Interrupted = "interrupted", Failed = "failed";

    /// <summary>Any other word would pass for an unfinished run, which --resume may start afresh.</summary>
    public static string Parse(string status) => status is Running or Done or Diverged or Interrupted or Failed
        ? status
        : throw new FormatException();
}

/// <summary>What summary.json holds. The runner keeps it up to date as the run goes.</summary>
internal sealed class RunSummary
{
    public const int Format = 1;

    public string Status { get; set; } = RunStatus.Running;

    /// <summary>Why the run stopped early.</summary>
    public string? Message { get; set; }

    public string Scheme { get; set; } = "";

    public required long[] Shape { get; init; }

    public long Steps { get; set; }

    public double Step { get; set; }

    public int Stages { get; set; }

    public required double Start { get; init; }

    /// <summary>Whether the exact solution keeps the norm, so that a change is an error.</summary>
    public required bool ConservesNorm { get; set; }

    public required bool ConservesEnergy { get; set; }

    public required IReadOnlyDictionary<string, string> Problem { get; init; }

    public string Backend { get; set; } = "";

    public string InstructionSet { get; set; } = "";

    public string Plan { get; set; } = "";

    public int Threads { get; set; }

    public int Ranks { get; set; }

    public long StepsDone { get; set; }

    public double Time { get; set; }

    public double Norm { get; set; } = double.NaN;

    public double Energy { get; set; } = double.NaN;

    public double MaxNormError { get; set; }

    public double MaxEnergyError { get; set; }

    /// <summary>Time spent stepping, sampling and saving, over all the processes that continued the run.</summary>
    public double Seconds { get; set; }

    public List<string> Warnings { get; init; } = [];

    /// <summary>One word for each of <see cref="Warnings"/>.</summary>
    public List<string> Causes { get; } = [];

    /// <summary>Whether a warning already accounts for large errors in the norm and the energy.</summary>
    public bool ExplainsErrors => Causes.Contains(Analysis.Causes.Step) || Causes.Contains(Analysis.Causes.Units);

    /// <summary>The keys that only some problems have, such as "absorbed".</summary>
    public JsonObject Extras { get; init; } = [];

    /// <summary>The FFT pairs of <see cref="Steps"/>.</summary>
    public double FftPairs { get; set; }

    /// <summary>
    /// The FFT pairs of all other work: probes, error estimates and steps that were thrown away. Whoever spends some adds
    /// them.
    /// </summary>
    public double OverheadFftPairs { get; set; }

    public double TotalFftPairs => FftPairs + OverheadFftPairs;

    /// <summary>The share of the run that is done. It is not saved.</summary>
    public double Progress { get; set; }

    /// <summary>Text that is not a run's summary throws <see cref="InvalidDataException"/>.</summary>
    public static RunSummary Parse(string json) => JsonText.Read(json, From);

    public static RunSummary From(JsonNode json)
    {
        if ((int)json.Required("format") > Format)
            throw new InputException($"The run folder has format {json["format"]}, and this hpcsplit reads format {Format}. "
                + "Use the version that wrote it.");
        double Number(string key) => (double?)json[key] ?? double.NaN;
        var summary = new RunSummary
        {
            Status = RunStatus.Parse(json.Required("status").GetValue<string>()),
            Message = (string?)json["message"],
            Scheme = json.Required("scheme").GetValue<string>(),
            Backend = json.Required("backend").GetValue<string>(),
            InstructionSet = json.Required("instruction_set").GetValue<string>(),
            Threads = (int)json.Required("threads"),
            Ranks = (int)json.Required("ranks"),
            Plan = json.Required("plan").GetValue<string>(),
            Shape = [.. json.Required("shape").Items().Select(size => (long)size)],
            Steps = (long)json.Required("steps"),
            Step = Number("step"),
            Stages = (int)json.Required("stages"),
            FftPairs = Number("fft_pairs"),
            OverheadFftPairs = (double?)json["total_fft_pairs"] - Number("fft_pairs") ?? 0,
            Start = Number("start"),
            StepsDone = (long)json.Required("steps_done"),
            Time = Number("time"),
            Norm = Number("norm"),
            Energy = Number("energy"),
            MaxNormError = Number("max_norm_error"),
            MaxEnergyError = Number("max_energy_error"),
            ConservesNorm = (bool)json.Required("conserves_norm"),
            ConservesEnergy = (bool)json.Required("conserves_energy"),
            Seconds = Number("seconds"),
            Warnings = [.. json.Required("warnings").Items().Select(warning => warning.GetValue<string>())],
            Problem = json.Required("problem").AsObject().ToDictionary(key => key.Key, key => key.Value.Required().GetValue<string>()),
        };

        // The first folders have warnings without causes.
        summary.Causes.AddRange(json["causes"] is JsonArray causes
            ? causes.GetValues<string>()
            : summary.Warnings.Select(Analysis.Causes.Of));
        JsonObject known = summary.ToJson();
        foreach ((string key, JsonNode? value) in json.AsObject().Where(member => !known.ContainsKey(member.Key)))
            summary.Extras[key] = value?.DeepClone();
        return summary;
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["format"] = Format,
            ["status"] = Status,
            ["message"] = Message,
            ["scheme"] = Scheme,
            ["backend"] = Backend,
            ["instruction_set"] = InstructionSet,
            ["threads"] = Threads,
            ["ranks"] = Ranks,
            ["plan"] = Plan,
            ["shape"] = new JsonArray(Array.ConvertAll(Shape, size => (JsonNode?)size)),
            ["steps"] = Steps,
            ["step"] = Step,
            ["stages"] = Stages,
            ["fft_pairs"] = FftPairs,
            ["total_fft_pairs"] = TotalFftPairs,
            ["start"] = Start,
            ["steps_done"] = StepsDone,
            ["time"] = Time,
            ["norm"] = Norm,
            ["energy"] = Energy,
            ["max_norm_error"] = MaxNormError,
            ["max_energy_error"] = MaxEnergyError,
            ["conserves_norm"] = ConservesNorm,
            ["conserves_energy"] = ConservesEnergy,
            ["seconds"] = Seconds,
        };
        foreach ((string key, JsonNode? value) in Extras)
            json[key] = value?.DeepClone();
        json["warnings"] = JsonText.Array(Warnings);
        json["causes"] = JsonText.Array(Causes);
        var problem = new JsonObject();
        foreach ((string key, string value) in Problem)
            problem[key] = value;
        json["problem"] = problem;
        return json;
    }

    public void Save(string path, bool toDisk) => AtomicFile.Write(path, JsonText.Of(ToJson()), toDisk);
}
