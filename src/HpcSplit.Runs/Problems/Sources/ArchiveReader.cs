using HpcSplit.Hints;

namespace HpcSplit.Runs;

/// <summary>Finds the array that { file = …, name = … } means in a .npz or HDF5 file, and checks the coordinates beside it.</summary>
internal sealed class ArchiveReader(ArrayArchive archive, Grid grid)
{
    public const string Key = "name";

    private const int MostShown = 12;

    /// <summary>As a share of the spacing. Coordinates in single precision pass, and linspace with its end point does not.</summary>
    private const double Slack = 0.01;

    private IEnumerable<string> AxisNames => Enumerable.Range(0, grid.Rank).Select(grid.AxisName);

    /// <summary>Without a name, it is the only array that is neither one number nor an axis.</summary>
    public PackedArray Choose(Setting? given)
    {
        if (given is null)
        {
            ArrayArchive.Member[] arrays = [.. archive.Members.Where(member => Npy.Length(member.Shape) > 1)];
            if (arrays.Length > 1)
                arrays = Array.FindAll(arrays, member => member.Shape.Length > 1 || !AxisNames.Contains(member.Name.Split('/')[^1]));
            return arrays is [var only] ? archive.Get(only.Name)
                : throw archive.Where.Error(Contents() + (arrays is [] ? "" : $" Add {Key} = \"…\" beside the file's name to pick one."));
        }

        string name = given.AsText("an array's name in quotes").TrimStart('/');
        if (name.Length > 0 && archive.Has(name))
            return archive.Get(name);
        string hint = Spelling.Nearest(name, [.. archive.Members.Select(member => member.Name)]) is string nearest
            ? $"Did you mean {Wording.Quote(nearest)}?"
            : Contents();
        throw given.Error($"{archive.Where} has no array {Wording.Quote(name)}. {hint}");
    }

    /// <summary>What to say if the file has points for an axis, beside the array or above it, that are not the grid's.</summary>
    public string? Doubt(PackedArray array)
    {
        string group = array.Name[..(array.Name.LastIndexOf('/') + 1)];
        foreach ((int index, string axisName) in AxisNames.Index())
        {
            Axis axis = grid.Axes[index];
            string[] places = [group + axisName, axisName, $"coordinates/{axisName}"];
            if (places.Select(place => Points(place, axis.Points)).FirstOrDefault(found => found is not null) is not Complex[] points)
                continue;
            double slack = Slack * (axis.Position(1) - axis.Position(0));
            if (points.Index().Any(point => !((point.Item - axis.Position(point.Index)).Magnitude <= slack)))
                return $"The array may be from another box: {axisName} in {archive.Where} runs from {points[0].Real:G6} to "
                    + $"{points[^1].Real:G6}, and the grid's from {axis.Position(0):G6} to {axis.Position(axis.Points - 1):G6}. "
                    + "Its values are used point by point.";
        }
        return null;
    }

    private Complex[]? Points(string name, int count)
    {
        try
        {
            using NpyFile? file = archive.Has(name) ? archive.Get(name).Open().Squeeze() : null;
            if (file is null || !file.Shape.SequenceEqual([count]))
                return null;
            var points = new Complex[count];
            file.Read([], 0, count, points);
            return points;
        }
        catch (InputException)
        {
            // The problem does not need this array, whatever it is.
            return null;
        }
    }

    private string Contents()
    {
        // The largest first, since an export has many columns beside its states.
        IReadOnlyList<ArrayArchive.Member> members = archive.Members;
        List<string> shown = [.. members.OrderByDescending(member => member.Shape.Length).ThenBy(member => member.Name.Count('/'))
            .Take(MostShown).Select(member => member.ToString())];
        if (members.Count > MostShown)
            shown.Add($"{members.Count - MostShown} more");
        return shown is [] ? "It holds no arrays of numbers." : $"It holds {Wording.List(shown)}.";
    }
}
