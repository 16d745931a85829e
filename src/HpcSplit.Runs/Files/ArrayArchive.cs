namespace HpcSplit.Runs;

/// <summary>A file of several named arrays: .npz or HDF5. It is open only while something is read.</summary>
internal abstract class ArrayArchive(string path)
{
    private readonly DateTime _written = File.GetLastWriteTimeUtc(path);

    public Location Where => new(path);

    /// <summary>The arrays of numbers, in the file's order.</summary>
    public abstract IReadOnlyList<Member> Members { get; }

    /// <summary>The archive that the file is, whatever its name; otherwise null.</summary>
    public static ArrayArchive? Open(string path)
    {
        using FileStream file = InputFile.Open(path);
        return !file.CanSeek ? null : NpzFile.Is(file) ? new NpzFile(path) : Hdf5File.Is(file) ? new Hdf5File(path) : null;
    }

    /// <summary>Whether there is anything of that name, even what is no array of numbers.</summary>
    public abstract bool Has(string name);

    public abstract PackedArray Get(string name);

    protected Location WhereIs(string name) => new($"{path}[{Wording.Quote(name)}]");

    protected FileStream Reopen() =>
        File.GetLastWriteTimeUtc(path) == _written ? InputFile.Open(path) : throw Where.Error("The file has changed since it was opened.");

    public sealed record Member(string Name, long[] Shape)
    {
        public override string ToString() => $"{Wording.Quote(Name)} {Wording.Shape(Shape)}";
    }
}
