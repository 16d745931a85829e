using System.Text.Json.Nodes;

namespace HpcSplit.Runs;

/// <summary>What a caller's own loop starts from.</summary>
internal sealed class InitialResult(Problem problem, Remarks remarks, Complex[]? state) : Result(problem, remarks)
{
    /// <summary>Null if the problem has none.</summary>
    public Complex[]? State => state;

    internal override IEnumerable<NamedArray> Arrays => state is null ? [] : [new("initial", Problem.StateShape, true, [state])];

    public static InitialResult Of(Problem problem, WorkOptions options)
    {
        var remarks = new Remarks(options);
        remarks.NoteAll(problem.Notices);
        if (!problem.HasInitial)
            return new(problem, remarks, null);
        var state = new LocalState(new SingleProcess(), problem.Grid, problem.Levels);
        var settings = new RunSettings { Engine = options.Engine, Cancellation = options.Cancellation };
        problem.Explained(() => problem.WriteInitial(state, settings));
        return new(problem, remarks, state.Values);
    }

    private protected override JsonObject Summarise() => new()
    {
        ["start"] = Problem.StartTime,
        ["end"] = Problem.HasTime ? Problem.Time.End : null,
        ["steps"] = Problem.HasTime ? Problem.Time.Steps : null,
        ["scheme"] = Problem.Scheme.Name,
        ["precision"] = Problem.Precision == Precision.Single ? "single" : "double",
        ["parameters"] = new JsonObject(Problem.Parameters.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))),
    };
}
