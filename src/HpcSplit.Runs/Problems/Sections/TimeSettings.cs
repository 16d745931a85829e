using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>The interval of a run and how it is divided.</summary>
internal sealed record TimeSettings
{
    public const long MaxSteps = 1_000_000_000_000_000;

    /// <summary>A few roundings of a double: how far a step may miss dividing the interval and still count as doing so.</summary>
    private const double Rounding = 1e-15;

    public required double Start { get; init; }

    public required double End { get; init; }

    /// <summary>The steps of the problem's own scheme; null if <see cref="Tolerance"/> leaves them to the engine.</summary>
    public long? Steps { get; init; }

    public long? FftPairs { get; init; }

    /// <summary>Null with fixed steps, and for a method without steps that is to be as close as rounding allows.</summary>
    public double? Tolerance { get; init; }

    public Method Method { get; init; }

    /// <summary>The signed step that covers the interval in so many steps.</summary>
    public double StepOf(long steps) => (End - Start) / steps;

    public long? StepsFor(Scheme scheme) => FftPairs is long pairs ? pairs / scheme.Stages : Steps;

    public static double ReadStart(Section time, Scope scope) => time["start"] is Setting start ? scope.Real(start) : 0;

    /// <summary>
    /// The settings, or null and the error for a command that needs them if keys are missing. Those that are given must
    /// be valid.
    /// </summary>
    public static TimeSettings? Read(Section time, Scope scope, Scheme scheme, List<string> notices, out InputException? missing)
    {
        (string key, Setting? given) = StepKey(time);
        double start = ReadStart(time, scope), end = time["end"] is Setting last ? scope.Real(last) : double.NaN;
        double value = given is null ? 0 : key switch
        {
            "step" => scope.Real(given),
            "tolerance" => scope.Positive(given),
            _ => scope.Count(given, 1, MaxSteps),
        };
        missing = double.IsNaN(end) ? time.Missing("end", "10") : null;
        if (missing is not null)
            return null;
        if (end == start || !double.IsFinite(end - start))
            throw time["end"]!.Error(
                $"The run needs an interval of finite length other than 0, but it starts at {start} and ends at {end}.");

        var interval = new TimeSettings { Start = start, End = end, Method = MethodReader.Named(time) ?? Method.Splitting };
        if (given is null)
        {
            bool leavesTheChoice = time["scheme"] is null && !SchemeReader.IsAltered(time);
            bool isSingle = PrecisionReader.Read(time) == Precision.Single;
            return interval with
            {
                Tolerance = isSingle ? SingleRounding.DefaultTolerance : EvolutionOptions.DefaultTolerance,
                Method = leavesTheChoice ? Method.Auto : interval.Method,
            };
        }
        if (interval.Method != Method.Splitting && key != "tolerance")
            return interval.WithoutSteps(key, given, notices);
        TimeSettings settings = key switch
        {
            "steps" => interval with { Steps = (long)value },
            "step" => interval with { Steps = interval.Divide(value, given, notices) },
            "fft_pairs" => interval with { Steps = (long)value / scheme.Stages, FftPairs = (long)value },
            _ => interval with { Tolerance = value },
        };
        if (settings.Steps == 0)
            throw given.Error($"One step of {scheme.Name} takes {scheme.Stages} FFT pairs, so {value} are too few.");
        if (settings.Steps is long steps && settings.StepOf(steps) is double step && (start + step == start || end - step == end))
            throw given.Error($"A step of {step} is too small to change the time in double precision.");
        return settings;
    }

    private static (string Key, Setting? Given) StepKey(Section time)
    {
        (string Key, Setting? Given) found = ("", null);
        foreach (string key in Schema.StepKeys)
        {
            if (time[key] is Setting setting)
                found = found.Given is null
                    ? (key, setting)
                    : throw setting.Error($"Give exactly one of {Wording.List(Schema.StepKeys)}, not both {found.Key} and {key}.");
        }
        return found;
    }

    private TimeSettings WithoutSteps(string key, Setting given, List<string> notices)
    {
        if (Method == Method.Auto)
            throw given.Error($"The scheme auto chooses its own steps. Give a tolerance in place of {key}, or name a scheme such as rkn4.");
        notices.Add($"{given.Where}: {MethodReader.Word(Method)} needs no {key}, and runs as close as rounding allows.");
        return this;
    }

    private long Divide(double step, Setting setting, List<string> notices)
    {
        if (step == 0 || (step < 0 && End > Start))
            throw setting.Error("The step must be above 0. To run backwards, put end before start.");
        double ratio = Math.Abs((End - Start) / step), nearest = Math.Round(ratio);
        if (ratio > MaxSteps)
            throw setting.Error($"This takes {ratio:G3} steps, more than the limit of {(double)MaxSteps:G3}.");

        // Decimal fractions are inexact, and the ends lend the interval their own rounding errors.
        if (nearest >= 1 && Math.Abs(ratio - nearest) <= Math.Min(Rounding * (Math.Abs(Start) + Math.Abs(End)) / Math.Abs(step), 0.01))
            return (long)nearest;
        long steps = Math.Max(1, (long)Math.Ceiling(ratio));
        notices.Add($"{setting.Where}: {Math.Abs(step)} does not divide the interval, "
            + $"so the step shrinks to {Math.Abs(StepOf(steps))} ({steps} {(steps == 1 ? "step" : "steps")}).");
        return steps;
    }
}
