namespace HpcSplit.Build;

/// <summary>What a step waits for. Each includes those before it.</summary>
internal enum Input { Sources, Solution, Command }

/// <summary>A piece of the test run. Several may share a name, and then run side by side.</summary>
/// <param name="Name">What `./build.sh test` calls it.</param>
/// <param name="Run">Its checks.</param>
/// <param name="UsesMSBuild">Such steps share the obj/ folders, so they run one at a time, in the order of the table.</param>
/// <param name="Needs">What is installed for it.</param>
internal sealed record Step(string Name, Action<Tally> Run, bool UsesMSBuild, params Prerequisite[] Needs)
{
    /// <summary>A step that uses MSBuild builds what it needs, unless it says otherwise.</summary>
    public Input Input { get; init; } = UsesMSBuild ? Input.Sources : Input.Command;

    /// <summary>Too slow for CI, or a part of another step.</summary>
    public bool OnlyWhenNamed { get; init; }
}
