using System.Collections.Concurrent;
using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Backends;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>What a command was asked, and its ways to answer: results on standard output, all else on standard error.</summary>
internal sealed class CommandContext(ParseResult parsed, SharedOptions shared, Terminal terminal, Interrupts interrupts)
{
    private readonly ConcurrentDictionary<string, bool> _warned = [];

    public bool Json => Get(shared.Json);

    public bool Quiet => Get(shared.Quiet);

    public bool Force => Get(shared.Force);

    public bool Plots => !Get(shared.NoPlots);

    /// <summary>Each --set, as typed.</summary>
    public IReadOnlyList<string> Overrides => Get(shared.Set) ?? [];

    public int? GivenThreads => Get(shared.Threads);

    public int Threads => GivenThreads ?? Environment.ProcessorCount;

    /// <summary>The back end, threads, table budget and FFTW's planning.</summary>
    public PropagatorOptions EngineOptions
    {
        get
        {
            var options = new PropagatorOptions { Backend = Get(shared.Backend), Threads = Threads, FftwWisdomFile = Get(shared.Wisdom) };
            if (options.Backend == Backend.Fftw && FftwWisdom.Doubt(options.FftwWisdomFile) is { } doubt)
                Warn(doubt);
            return options with
            {
                GivenTableBudget = Get(shared.TableBudget),
                FftwPlanningLimit = Get(shared.PlanningLimit) is double seconds ? TimeSpan.FromSeconds(seconds) : options.FftwPlanningLimit,
            };
        }
    }

    /// <summary>Reading this promises to watch the token. Until then, Ctrl-C ends the process at once.</summary>
    public CancellationToken Cancellation => interrupts.Watch();

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>A result for people. It is left out under --json and --quiet.</summary>
    public void Print(string text = "")
    {
        if (!Json && !Quiet)
            terminal.Out.WriteLine(text);
    }

    /// <summary>The result for scripts, printed only under --json. Numbers that are not finite become null.</summary>
    public void PrintJson(JsonNode result)
    {
        if (Json)
            terminal.Out.Write(JsonText.Of(result));
    }

    /// <summary>A remark on how the work goes. It is left out under --quiet.</summary>
    public void Note(string text)
    {
        if (!Quiet)
            terminal.Say(text);
    }

    /// <summary>Each warning is given once, however many parts of the work come upon it.</summary>
    public void Warn(string text)
    {
        if (_warned.TryAdd(text, true))
            terminal.Say($"warning: {text}");
    }

    /// <summary>Says why the command is about to return a code other than 0.</summary>
    public void Error(string text) => terminal.Say($"error: {text}");

    /// <summary>Silences this process for good, as all MPI ranks but the first must be.</summary>
    public void Mute() => terminal.Mute();

    /// <summary>Shows progress until disposed, which must happen before results are printed.</summary>
    public ProgressDisplay Progress(string title) => new(Quiet ? null : terminal, title);

    /// <summary>Creates and locks a folder for results. One that holds anything is refused without --force.</summary>
    public OutputFolder ClaimFolder(string path) => OutputFolder.Claim(path, Force);

    /// <summary>The same, or without a path a new folder runs/NAME-VERB.</summary>
    public OutputFolder ClaimFolder(string? path, Problem problem, string verb) => path is not null
        ? ClaimFolder(path)
        : OutputFolder.ClaimFresh(Path.Combine("runs", $"{Path.GetFileNameWithoutExtension(problem.Path)}-{verb}"));

    /// <summary>Draws panels side by side into a PNG, unless --no-plots was given. A failure is only a warning.</summary>
    public bool Draw(string path, params Chart[] panels) => Draw(path, panels.Length, panels);

    /// <summary>Draws panels in rows of <paramref name="columns"/>.</summary>
    public bool Draw(string path, int columns, IReadOnlyList<Chart> panels)
    {
        if (!Plots)
            return false;
        try
        {
            AtomicFile.Write(path, ChartRenderer.Png(panels, columns));
            return true;
        }
        catch (Exception exception)
        {
            Warn($"Could not draw {path}: {exception.GetBaseException().Message}");
            return false;
        }
    }
}
