using HpcSplit.Formulas;

namespace HpcSplit.Runs;

// What differs between the members of a sweep: adjustable parameters, and the seed of noise().
internal sealed partial class Scope
{
    public const long MaxSeed = 1L << 53;

    /// <summary>The parameters that a sweep sets, and those that depend on them.</summary>
    private readonly HashSet<string> _varying = [];

    /// <summary>How often noise() has been written under each key.</summary>
    private readonly Dictionary<string, int> _noises = [];

    private Grid? _noiseGrid;

    /// <summary>The scope of one member, in which nothing is adjustable. Only the parameters that vary are worked out again.</summary>
    private Scope(Scope template, IReadOnlyDictionary<string, double> swept)
    {
        _section = template._section;
        _rank = template._rank;
        _givenHbar = template._givenHbar;
        Units = template.Units;
        foreach ((string name, double value) in template._values)
        {
            if (!template._varying.Contains(name))
                _values[name] = value;
            else if (swept.TryGetValue(name, out double own) && template.Swept.Contains(name))
                _values[name] = own;
        }
        foreach (Section.Entry entry in _section.Entries)
            Resolve(entry);
    }

    /// <summary>Whether a parameter that varies has gone into a plain number, which no propagator can adjust.</summary>
    public bool HasFixedAnAdjustable { get; private set; }

    public long Seed { get; private set; }

    /// <summary>How often noise() has been written.</summary>
    public int NoiseMentions { get; private set; }

    /// <summary>The parameters that a formula has mentioned.</summary>
    public IEnumerable<string> Used => _used.Select(entry => entry.Name);

    /// <summary>The parameters that vary only because they depend on a swept one.</summary>
    public IEnumerable<string> Followers => _varying.Except(Swept);

    private IReadOnlyCollection<string> Swept { get; } = [];

    /// <summary>The parameters in a member that has these values.</summary>
    public IReadOnlyDictionary<string, double> AdjustableAt(IReadOnlyDictionary<string, double> swept) =>
        _varying.Count == Swept.Count ? swept.Where(pair => Swept.Contains(pair.Key)).ToDictionary() : new Scope(this, swept).Parameters;

    /// <summary>Lets formulas of position use noise(). The seed is 0 unless it is given.</summary>
    public void AllowNoise(Grid grid, Setting? seed)
    {
        _noiseGrid = grid;
        Seed = seed is null ? 0 : Count(seed, 0, MaxSeed);
    }

    /// <summary>Counts parameters as used, because another scope has used them.</summary>
    public void MarkUsed(IReadOnlySet<string> names) => _used.UnionWith(_section.Entries.Where(entry => names.Contains(entry.Name)));

    /// <summary>FNV-1a, which unlike a string's own hash is the same in every process.</summary>
    private static long StreamOf(string place)
    {
        ulong hash = 0xcbf29ce484222325;
        foreach (char character in place)
            hash = (hash ^ character) * 0x100000001b3;
        return (long)hash;
    }

    private StateWords WithNoise(StateWords words, Setting setting, FormulaVariables allowed) =>
        _noiseGrid is Grid grid && allowed.HasFlag(FormulaVariables.Positions)
            ? words with { Noise = () => NextNoise(grid, setting) }
            : words;

    /// <summary>A place is a key and a count within it, so editing one formula leaves the noise of all others alone.</summary>
    private Expression NextNoise(Grid grid, Setting setting)
    {
        string key = (setting.Where.Key ?? "").ToLowerInvariant();
        int earlier = _noises.GetValueOrDefault(key);
        _noises[key] = earlier + 1;
        NoiseMentions++;
        return Field.Noise(grid, Seed, StreamOf($"{key}#{earlier}")).Expression;
    }

    private void NoteMention(Section.Entry parameter, bool inNumber)
    {
        if (!_varying.Contains(parameter.Name))
            return;
        if (_pending is [.., Section.Entry dependent])
        {
            _varying.Add(dependent.Name);
            return;
        }
        HasFixedAnAdjustable |= inNumber;
    }
}
