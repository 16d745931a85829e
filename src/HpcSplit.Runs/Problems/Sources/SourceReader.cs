using HpcSplit.Formulas;

namespace HpcSplit.Runs;

/// <summary>Reads a setting that gives a function on the grid: a number, a formula, { file = … } or an array in memory.</summary>
internal sealed class SourceReader(Grid grid, Scope scope, InputFiles files, List<string> notices)
{
    private const FormulaVariables PositionsAndTime = FormulaVariables.Positions | FormulaVariables.Time;

    private static readonly string[] TableKeys = ["column", "x_column", "interpolate", "decimal"];

    /// <param name="setting">The setting.</param>
    /// <param name="momenta">Whether a formula may use momenta.</param>
    /// <param name="complex">Whether it is a state, for which two columns of a table can be Re and Im.</param>
    public Source One(Setting setting, bool momenta = false, bool complex = false) => setting.Value switch
    {
        Section file => Files(file, [], complex: complex)[0],
        _ => Formula(setting, PositionsAndTime | (momenta ? FormulaVariables.Momenta : 0), "a formula in quotes, or { file = \"…\" }"),
    };

    /// <summary>A number or a formula. Anything else is an error that says what is <paramref name="expected"/>.</summary>
    public FormulaSource Formula(Setting setting, FormulaVariables allowed, string expected, int levels = 1) =>
        setting.Value is string or Numeral
            ? new FormulaSource(setting.Where, grid, scope.Parse(setting, allowed, levels: levels))
            : throw setting.Expected(expected);

    /// <summary>One level of an initial state, which may name eigenstates.</summary>
    public Source Level(Setting setting, StateWords words) => setting.Value is string
        ? new FormulaSource(setting.Where, grid, scope.Parse(setting, PositionsAndTime, words))
        : One(setting, complex: true);

    /// <summary>The components that a file holds along its leading axes. A text table gives one.</summary>
    /// <param name="file">The table that names the file.</param>
    /// <param name="components">The leading axes.</param>
    /// <param name="orMatrix">Whether two leading axes of the same length, a matrix of levels, will also do.</param>
    /// <param name="complex">Whether it is a state.</param>
    public Source[] Files(Section file, long[] components, bool orMatrix = false, bool complex = false)
    {
        if (file["file"] is Setting { Value: NumberArray } given)
            return MemorySource.Open(file.Where, grid, files.Hold(given), components, orMatrix);
        file.Allow(["file", ArchiveReader.Key, "index", .. TableKeys]);
        string path = files.Resolve(file.Required("file", "\"v.npy\""));
        try
        {
            if (ArrayArchive.Open(path) is ArrayArchive archive)
                return Packed(file, new ArchiveReader(archive, grid), components, orMatrix);
            if (file[ArchiveReader.Key] is Setting name)
                throw name.Error($"This key picks an array of a .npz or HDF5 file, and {new Location(path)} is neither.");
            return Npy.Is(path) ? Arrays(file, path, components, orMatrix) : [Table(file, path, complex)];
        }
        catch (InputException e) when (e.Where is { Key: null })
        {
            throw file.Where.Error(e.Message, e);
        }
    }

    private Source[] Parts(Section file, Func<NpyFile> open, long[] components, bool orMatrix)
    {
        foreach (string key in TableKeys)
        {
            if (file[key] is Setting { Value: not false } setting)
                throw setting.Error("This key is for text tables. An array must have the grid's shape.");
        }
        int? index = file["index"] is Setting given ? (int)scope.Count(given, 0, int.MaxValue) : null;
        return NpySource.Open(file.Where, grid, open, index, components, orMatrix);
    }

    private Source[] Packed(Section file, ArchiveReader archive, long[] components, bool orMatrix)
    {
        PackedArray array = archive.Choose(file[ArchiveReader.Key]);
        Source[] parts = Parts(file, array.Open, components, orMatrix);
        if (archive.Doubt(array) is string doubt)
            notices.Add($"{file.Where}: {doubt}");
        return parts;
    }

    private Source[] Arrays(Section file, string path, long[] components, bool orMatrix)
    {
        Source[] parts = Parts(file, () => Npy.Open(path), components, orMatrix);
        if (files.ProblemBeside(path) is string origin && GridReader.TryRead(origin) is Grid other && !other.Axes.SequenceEqual(grid.Axes))
            notices.Add($"{file.Where}: The array may be from another box: {new Location(origin)} has other limits or boundaries. "
                + "Its values are used point by point.");
        return parts;
    }

    private TableSource Table(Section file, string path, bool complex)
    {
        if (file["index"] is Setting index)
            throw index.Error("This key is for .npy arrays. A table takes column.");
        char? mark = file["decimal"]?.AsChoice(".", ",")[0];
        TextTable table = TextTable.Read(path, mark);
        if (grid.Rank > 1)
            throw new Location(path).Error("A text table serves only a 1D grid. "
                + $"Save an array of shape {Wording.Shape(Npy.StateShape(grid, 1))} with numpy.save.");
        if (table.Notice is string notice)
            notices.Add(notice);
        (double[]? x, Complex[] values) = new TableColumns(table, file, new Location(path)).Choose(complex);
        var fit = new TableFit(grid.Axes[0], table.Lines, new Location(path), notices);
        if (x is null && file["x_column"] is null && fit.ArePositions(values))
            throw new Location(path).Error("The table has the grid's x, but no column of values. "
                + "If these are the values, add x_column = false beside the file's name.");
        return new TableSource(file.Where, grid, fit.Fit(x, values, file["interpolate"]));
    }
}
