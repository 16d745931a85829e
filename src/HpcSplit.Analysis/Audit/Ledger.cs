namespace HpcSplit.Analysis;

/// <summary>All that an audit remembers, as named numbers, so that a checkpoint can hold it. A missing one is 0.</summary>
internal sealed class Ledger
{
    public Dictionary<string, double> Entries { get; } = [];

    public double this[string name]
    {
        get => Entries.TryGetValue(name, out double known) ? known : 0;
        set => Entries[name] = double.IsFinite(value) ? value : double.MaxValue;
    }

    public bool Has(string name) => Entries.ContainsKey(name);

    /// <summary>True only the first time that it is asked for this name.</summary>
    public bool Once(string name) => Entries.TryAdd(name, 1);
}
