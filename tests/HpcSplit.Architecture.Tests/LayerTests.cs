namespace HpcSplit.Architecture.Tests;

/// <summary>The layers of docs/architecture.md.</summary>
public sealed class LayerTests
{
    private const string Engine = "HpcSplit";

    /// <summary>Each folder of the engine, and those directly below it. It may use them, and all that they may use.</summary>
    private static readonly Dictionary<string, string[]> s_below = new()
    {
        ["Hints"] = [],
        ["Simd"] = [],
        ["Memory"] = ["Hints", "Simd"],
        ["Grids"] = ["Memory"],
        ["Transforms"] = ["Grids"],
        ["Backends"] = ["Transforms"],
        ["Formulas"] = ["Grids"],
        ["Fields"] = ["Formulas"],
        ["Schemes"] = ["Grids"],
        ["Terms"] = ["Backends", "Fields", "Schemes"],
        ["Integration"] = ["Terms"],
        ["Propagation"] = ["Integration"],
        ["Running"] = ["Propagation"],
        ["Splitting"] = ["Schemes"],
        ["Su2"] = ["Schemes"],
    };

    /// <summary>The folders of the engine whose internal types each other project may use.</summary>
    private static readonly Dictionary<string, string[]> s_open = new()
    {
        ["HpcSplit.Analysis"] = ["Memory", "Grids", "Formulas", "Fields", "Schemes", "Terms", "Integration", "Running"],
        ["HpcSplit.Runs"] = ["Hints", "Simd", "Formulas", "Fields", "Schemes", "Terms", "Running"],
        ["HpcSplit.Mpi"] = ["Simd", "Grids", "Integration"],
        ["HpcSplit.Cli"] = ["Hints", "Backends", "Fields", "Schemes", "Terms", "Su2"],
        ["HpcSplit.Native"] = ["Formulas", "Fields"],
    };

    private static readonly LayerGraph s_graph = new([.. s_open.Keys.Prepend(Engine).Select(project => $"src/{project}")]);

    private static IEnumerable<Declaration> EngineTypes => s_graph.Declarations.Where(type => type.Layer.Project == Engine);

    [Fact]
    public void EveryFolderOfTheEngineIsALayer() =>
        Assert.Equal(s_below.Keys.Order(), EngineTypes.Select(type => type.Layer.Folder).Distinct().Order());

    [Fact]
    public void ALayerUsesOnlyThoseBelowIt() => AssertNone(
        from use in s_graph.Uses
        where use.User.Layer.Project == Engine
        where !LayerGraph.Reachable(use.User.Layer.Folder, folder => s_below[folder]).Contains(use.Used.Layer.Folder)
        select use);

    [Fact]
    public void NoProjectHasACycleOfFolders() => AssertNone(s_graph.Cyclic());

    [Fact]
    public void OtherProjectsSeeOnlyTheLayersThatAreOpenToThem() => AssertNone(
        from use in s_graph.Uses
        where use.User.Layer.Project != Engine && use.Used is { Layer.Project: Engine, IsPublic: false }
        where !s_open[use.User.Layer.Project].Contains(use.Used.Layer.Folder)
        select use);

    [Fact]
    public void AnInternalTypeOfTheEngineHasItsFoldersNamespaceAndAPublicOneTheRoot() =>
        AssertNone(EngineTypes.Where(type => type.Namespace != (type.IsPublic ? Engine : $"{Engine}.{type.Layer.Folder}")));

    [Fact]
    public void EveryOtherProjectHasOneNamespace() =>
        AssertNone(s_graph.Declarations.Except(EngineTypes).Where(type => type.Namespace != type.Layer.Project));

    [Fact]
    public void ACycleIsFoundHoweverItIsWritten()
    {
        IEnumerable<string> found =
            from use in new LayerGraph("tests/HpcSplit.Architecture.Tests").Cyclic()
            where use.User.Layer.Folder == "Lower"
            select use.User.Name;
        string[] expected = ["ByArray", "ByCall", "ByField", "ByIterator", "ByLambda", "ByLocalFunction", "ByNestedType", "ByTypeArgument"];
        Assert.Equal(expected, found.Distinct().Order(StringComparer.Ordinal));
    }

    private static void AssertNone<T>(IEnumerable<T> faults)
    {
        string[] lines = [.. faults.Select(fault => $"{fault}").Order(StringComparer.Ordinal)];
        Assert.True(lines.Length == 0, string.Join('\n', lines));
    }
}
