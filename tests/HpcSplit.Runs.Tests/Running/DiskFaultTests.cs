using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Microsoft.Win32.SafeHandles;

namespace HpcSplit.Runs.Tests;

/// <summary>A disk that fails, and the order in which a run trusts it.</summary>
public sealed partial class DiskFaultTests : IDisposable
{
    private readonly RunBench _bench = new();

    public void Dispose()
    {
        Disk.Observer = null;
        _bench.Dispose();
    }

    [Theory]
    [InlineData(RunBench.Driven, "time.steps=3", "output.spectrum=true")]
    [InlineData(Lab.Sequence, "sequence.1.relax=false", "time.step=0.2")]
    [InlineData(Lab.Sweep, "sweep.trap=[1, 2]")]
    [Trait("Tier", "Full")]
    public void AnErrorAtEachWriteSyncAndRenameIsReportedAndTheRunResumes(string text, params string[] overrides)
    {
        Problem problem = Lab.Parse(text, overrides);
        List<(DiskChange Change, string Name)> changes = ChangesOf("whole", problem);
        Assert.All(Enum.GetValues<DiskChange>(), kind => Assert.Contains(changes, change => change.Change == kind));
        for (int fault = 0; fault < changes.Count; fault++)
        {
            int count = 0;
            Disk.Observer = (_, _) =>
            {
                if (count++ == fault)
                    throw new IOException("Input/output error", 5);
            };
            IOException failure = Assert.Throws<IOException>(() => _bench.Run($"fault{fault}", problem));
            Disk.Observer = null;
            Assert.Matches("Input/output error.*--resume", failure.Message);
            _bench.Resume($"fault{fault}", problem);
            _bench.AssertSameResults("whole", $"fault{fault}");
        }
    }

    /// <summary>Windows cannot sync a folder.</summary>
    [LinuxTheory]
    [InlineData("run")]
    public void TheFolderIsSyncedBeforeACheckpointIsSetAsideOrDeleted(string name)
    {
        List<(DiskChange Change, string Name)> changes = ChangesOf(name, _bench.Load());
        int[] rotations = [.. Enumerable.Range(0, changes.Count).Where(k => changes[k] == (DiskChange.Rename, "checkpoint.previous.npy"))];
        Assert.NotEmpty(rotations);
        Assert.All(rotations, k => Assert.Equal(
            [(DiskChange.Sync, "checkpoint.npy.partial"), (DiskChange.Sync, "snapshots"), (DiskChange.Sync, name)], changes[(k - 3)..k]));
        Assert.Equal([(DiskChange.Sync, "summary.json.partial"), (DiskChange.Rename, "summary.json"), (DiskChange.Sync, name)], changes[^3..]);
    }

    [LinuxTheory]
    [InlineData("file")]
    public void ASyncThatTheSystemRefusesThrows(string name)
    {
        // Linux refuses to sync a file that was opened for its path alone.
        const int PathOnly = 0x200000;
        string path = _bench.Folder(name).Path;
        File.WriteAllText(path, "");
        using var file = new SafeFileHandle(Open(path, PathOnly), ownsHandle: true);
        Assert.Contains("on syncing", Assert.Throws<IOException>(() => Disk.Sync(file, path)).Message);
    }

    [Fact]
    public void ARecordWithAnyValueMissingIsReadOrRefusedWithoutANullReference()
    {
        JsonNode record = JsonNode.Parse(Checkpoint.ReadJson(_bench.Interrupt("run", 20).Checkpoint))!;
        int refused = 0;
        foreach (JsonNode node in Descendants(record).ToArray())
        {
            JsonNode parent = node.Parent!;
            int index = parent is JsonObject members ? members.IndexOf(node.GetPropertyName()) : node.GetElementIndex();
            parent[index] = null;
            Exception? failure = Record.Exception(() => Checkpoint.Parse(record.ToJsonString()));
            Assert.True(failure is null or InvalidDataException, failure?.ToString());
            refused += failure is null ? 0 : 1;
            parent[index] = node;
        }
        Assert.True(refused > 20);
        Assert.Throws<InvalidDataException>(() => Checkpoint.Parse("null"));
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        IEnumerable<JsonNode?> children = node switch
        {
            JsonObject members => members.Select(member => member.Value),
            JsonArray items => items,
            _ => [],
        };
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    private List<(DiskChange Change, string Name)> ChangesOf(string name, Problem problem)
    {
        List<(DiskChange Change, string Name)> changes = [];
        Disk.Observer = (change, path) => changes.Add((change, Path.GetFileName(path)));
        _bench.Run(name, problem);
        Disk.Observer = null;
        return changes;
    }
}
