namespace HpcSplit.Runs;

/// <summary>A place in the user's input. Line 0 stands for the whole file.</summary>
internal sealed record Location(string File, int Line = 0, string? Key = null)
{
    /// <summary>What stands for the file of a text or a value that a program has given.</summary>
    public const string Memory = "";

    /// <summary>An option that a program has given beside its problem.</summary>
    public static Location OfOption(string name) => new(Memory, 0, $"options.{name}");

    public InputException Error(string cause, Exception? inner = null) => new(this, cause, inner);

    public override string ToString()
    {
        string place = Line == 0 ? File : File == Memory ? $"line {Line}" : $"{File}:{Line}";
        return Wording.Printable(Key is null ? place : place == "" ? Wording.Short(Key) : $"{place}: {Wording.Short(Key)}");
    }
}
