using System.Security.Cryptography;
using HpcSplit.Hints;

namespace HpcSplit.Runs;

/// <summary>The data files that a problem names: where they are, what they hold, and their copies in a run folder.</summary>
internal sealed class InputFiles(string problemPath)
{
    /// <summary>The folder of the copies, inside the run folder.</summary>
    public const string Folder = "inputs";

    private readonly List<Entry> _entries = [];
    private readonly Dictionary<Setting, Entry> _bySetting = [];

    public IReadOnlyList<string> Paths => [.. _entries.Select(entry => entry.FullPath).OfType<string>()];

    /// <summary>The path of the existing file that the setting names.</summary>
    public string Resolve(Setting setting)
    {
        string name = setting.AsText("a file's name in quotes");
        if (name.Any(char.IsControl))
            throw setting.Error($"{Wording.Quote(name)} holds a control character. In \"…\" a backslash starts an escape: "
                + "write / or use '…'.");
        if (name.Trim().Length == 0)
            throw setting.Expected("a file's name");

        string beside = Path.GetDirectoryName(problemPath) ?? "";
        string? path = Existing(beside, name);
        if (Overrides.Gave(setting) && Existing("", name) is string here)
        {
            path = path is null || Path.GetFullPath(path) == Path.GetFullPath(here) ? here
                : throw setting.Error($"{Wording.Quote(name)} is both in the current folder and beside the problem file. "
                    + "Give its full path.");
        }
        if (path is null)
            throw setting.Error(NotFound(Path.Combine(beside, name)));

        string full = Path.GetFullPath(path);
        if (_entries.Find(known => known.FullPath == full) is not Entry entry)
            _entries.Add(entry = new Entry(full, FreeName(Path.GetFileName(full))));
        _bySetting[setting] = entry;
        return path;
    }

    /// <summary>The array in memory that the setting holds. It has a copy and a hash as a file would.</summary>
    public NumberArray Hold(Setting setting)
    {
        var array = (NumberArray)setting.Value;
        if (!_bySetting.ContainsKey(setting))
        {
            string name = string.Concat(setting.Where.Key!.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
            _entries.Add(_bySetting[setting] = new Entry(null, FreeName($"{name}.npy"), array));
        }
        return array;
    }

    /// <summary>The saved problem of the run folder that a data file is in, if it is in one other than this problem's.</summary>
    public string? ProblemBeside(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (Path.GetFileName(folder) == "snapshots")
            folder = Path.GetDirectoryName(folder)!;
        string saved = Path.Combine(folder, Problem.FileName);
        bool isOwn = problemPath != Location.Memory && folder == Path.GetDirectoryName(Path.GetFullPath(problemPath));
        return !isOwn && File.Exists(saved) ? saved : null;
    }

    /// <summary>The copy's path from the run folder, if the setting names a file.</summary>
    public string? CopyOf(Setting setting) => _bySetting.TryGetValue(setting, out Entry? entry) ? $"{Folder}/{entry.Name}" : null;

    /// <summary>The SHA-256 of the file, if the setting names one.</summary>
    public string? HashOf(Setting setting) => _bySetting.TryGetValue(setting, out Entry? entry) ? entry.Hash : null;

    public void CopyTo(string runFolder)
    {
        // One copy may replace the original of another, so all are made before any takes its place.
        List<(string Draft, string Target)> copies = [];
        try
        {
            foreach (Entry entry in _entries)
            {
                string target = Path.Combine(Directory.CreateDirectory(Path.Combine(runFolder, Folder)).FullName, entry.Name);
                if (target == entry.FullPath)
                    continue;
                copies.Add((target + AtomicFile.Partial, target));
                using var to = new OutputFile(copies[^1].Draft);
                entry.WriteTo(to);
                to.Sync();
            }
            copies.ForEach(copy => Disk.Rename(copy.Draft, copy.Target));
        }
        finally
        {
            copies.ForEach(copy => AtomicFile.Discard(copy.Draft));
        }
    }

    /// <summary>Also finds a file whose name was written on Windows, with backslashes or in another letter case.</summary>
    private static string? Existing(string folder, string name)
    {
        if (name.StartsWith("~/", StringComparison.Ordinal))
            name = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), name[2..]);
        string path = Path.Combine(folder, name);
        if (File.Exists(path))
            return path;
        path = Path.Combine(folder, name.Trim().Replace('\\', '/'));
        return File.Exists(path) ? path
            : Array.FindAll(Neighbours(path), other =>
                other.Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase)) is [string only]
            ? Path.Combine(Path.GetDirectoryName(path)!, only) : null;
    }

    private static string[] Neighbours(string path)
    {
        try
        {
            return [.. new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path).EnumerateFiles()
                .Take(10_000).Select(file => file.Name)];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private string NotFound(string path) =>
        Directory.Exists(path) ? $"{new Location(path)} is a folder. Name a file in it, such as final.npy."
        : $"There is no file {new Location(Wording.Short(path, 300))}. "
            + (Spelling.Nearest(Path.GetFileName(path), Neighbours(path)) is string nearest
                ? $"Did you mean {Wording.Quote(nearest)}?"
                : $"Paths start from the {(problemPath == Location.Memory ? "current" : "problem file's")} folder.");

    private string FreeName(string name)
    {
        string free = name;
        for (int n = 2; _entries.Exists(entry => entry.Name.Equals(free, StringComparison.OrdinalIgnoreCase)); n++)
            free = $"{Path.GetFileNameWithoutExtension(name)}-{n}{Path.GetExtension(name)}";
        return free;
    }

    /// <summary>A file, or else an array in memory.</summary>
    private sealed class Entry(string? fullPath, string name, NumberArray? array = null)
    {
        public string? FullPath => fullPath;

        public string Name => name;

        public string Hash => field ??= Digest();

        public void WriteTo(Stream target)
        {
            if (array is not null)
            {
                array.Write(target);
                return;
            }
            using FileStream file = InputFile.Open(fullPath!);
            file.CopyTo(target, 1 << 18);
        }

        private string Digest()
        {
            OpenSsl.Require("the checksums of data files");
            using var sha = SHA256.Create();
            using (var sink = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write))
                WriteTo(sink);
            return Convert.ToHexStringLower(sha.Hash!);
        }
    }
}
