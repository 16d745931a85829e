using HpcSplit.Analysis;
using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Runs;

/// <summary>One member of a sweep, as the values that it gives to a problem that was read for all of them.</summary>
internal sealed class Member(Sweep sweep, int index)
{
    private readonly Dictionary<string, double> _values = sweep.Values(index);

    public int Index => index;

    /// <summary>As messages name it.</summary>
    public string Name => $"Member {index} ({string.Join(", ", _values.Select(pair => $"{pair.Key} = {pair.Value:G15}"))})";

    /// <summary>Whether a field of such a problem differs between members.</summary>
    public static bool Changes(Field field, bool seedVaries) => field.Expression.UsesParameters || (seedVaries && HasNoise(field));

    public static bool HasNoise(Field field) => field.Expression.InOrder().Exists(part => part.Source is NoiseField);

    /// <summary>
    /// The adjustable parameters of the problem or of one of its entries, those that follow from the swept ones
    /// included.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters(Problem part) => part.Scope.AdjustableAt(_values);

    /// <summary>Puts the member's values and noise into the leaves of a formula.</summary>
    public Func<Expression, Expression> Leaves(Problem part)
    {
        IReadOnlyDictionary<string, double> parameters = Parameters(part);
        return leaf => leaf.Source switch
        {
            AdjustableParameter parameter => parameters[parameter.Name],
            NoiseField noise when _values.TryGetValue(SweepReader.Seed, out double seed) => noise.WithSeed((long)seed).Expression,
            _ => leaf,
        };
    }

    /// <summary>The member as a problem of its own, exactly as --set would make it.</summary>
    public Problem Read(Problem whole)
    {
        Section root = whole.Root.Copy();
        Section parameters = root.Detach("parameters");
        foreach ((string key, double value) in _values)
        {
            Setting setting = SweepReader.Number(value, whole.Locate(SweepReader.Name, key));
            if (key == SweepReader.Seed)
                root.Detach("system").Set(key, setting);
            if (parameters.Exactly(key) is not null)
                parameters.Set(key, setting, exactly: true);
        }
        Problem own = ProblemFile.Read(root, new Reading(whole.Path, default));
        return own.StateShape.AsSpan().SequenceEqual(whole.StateShape) ? own : throw whole.Locate("grid", "points").Error(
            "All members of a sweep need the same points, since their states make one array. `hpcsplit check` tries a finer grid.");
    }
}
