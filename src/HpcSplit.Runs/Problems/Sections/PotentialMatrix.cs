namespace HpcSplit.Runs;

/// <summary>system.potential: a function for each pair of levels. One level makes a matrix of one entry.</summary>
internal sealed class PotentialMatrix
{
    private const string Forms = "a formula, a file, or for several levels a list of rows such as [[V11, V12], [V21, V22]]";
    private const string Losses = "Losses go in system.absorber; cutoff clamps only real values.";

    // Row by row.
    private readonly Source[] _entries;

    private PotentialMatrix(Source[] entries)
    {
        _entries = entries;
        Levels = (int)Math.Sqrt(entries.Length);
    }

    public int Levels { get; }

    private Source this[int row, int column] => _entries[row * Levels + column];

    public static PotentialMatrix Read(Setting potential, SourceReader sources) => new(potential.Value switch
    {
        Setting[] rows => Array.ConvertAll(Entries(potential, rows), entry => sources.One(entry)),
        Section file => sources.Files(file, [], orMatrix: true),
        _ => [sources.One(potential)],
    });

    public static string TooManyLevels(long levels) => $"The matrix has {levels} levels, but the most is {Hamiltonian.MaxLevels}.";

    /// <summary>The diagonal, which must be real.</summary>
    public Field[] Energies(PointChecks checks)
    {
        var energies = new Field[Levels];
        for (int level = 0; level < Levels; level++)
            energies[level] = checks.Real(this[level, level], Levels == 1 ? "The potential" : Name(level, level), Losses);
        return energies;
    }

    /// <summary>The entries above the diagonal. Those below must be their conjugates.</summary>
    public List<Coupling> Couplings(PointChecks checks)
    {
        List<Coupling> couplings = [];
        for (int row = 0; row < Levels; row++)
        {
            for (int column = row + 1; column < Levels; column++)
            {
                Source above = this[row, column];
                checks.Conjugate(above, Name(row, column), this[column, row], Name(column, row));
                couplings.Add(new Coupling(row, column, above.Real, above.IsReal ? null : above.Imaginary));
            }
        }
        return couplings;
    }

    private static Setting[] Entries(Setting potential, Setting[] rows)
    {
        if (rows is not [{ Value: Setting[] }, ..])
            throw potential.Expected(Forms);
        if (rows.Length > Hamiltonian.MaxLevels)
            throw potential.Error(TooManyLevels(rows.Length));
        List<Setting> entries = [];
        for (int row = 0; row < rows.Length; row++)
        {
            Setting[] cells = rows[row].AsList($"a list for row {row + 1} of the matrix");
            if (cells.Length != rows.Length)
            {
                throw rows[row].Error($"The matrix has {Counted(rows.Length, "row", "rows")}, but row {row + 1} has "
                    + $"{Counted(cells.Length, "entry", "entries")}. It must be square, with 0 where two levels are not coupled.");
            }
            entries.AddRange(cells);
        }
        return [.. entries];
    }

    private static string Counted(int count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    private string Name(int row, int column) => Levels < 10 ? $"V{row + 1}{column + 1}" : $"V({row + 1}, {column + 1})";
}
