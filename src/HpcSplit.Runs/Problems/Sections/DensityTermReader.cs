using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Runs;

/// <summary>Reads the keys of [system] whose terms depend on the density: interaction, nonlinear and nonlocal.</summary>
internal sealed class DensityTermReader(Section system, Grid grid, int levels, SourceReader sources, PointChecks checks)
{
    private const string Losses = "Losses and gain go in system.absorber and system.gain, and cannot depend on the density.";

    /// <summary>g as a number, which has the fastest flow, or else as a matrix. A matrix of one entry serves all levels.</summary>
    public (double Constant, Field[][]? Matrix) Interaction()
    {
        if (system["interaction"] is not Setting interaction)
            return (0, null);
        Field[][] matrix = Symmetric(Entries(interaction));
        if (matrix is not [[{ Expression: { IsConstant: true, Value: double g } }]])
            return (0, matrix);
        return double.IsFinite(g) ? (g + 0.0, null) : throw interaction.Expected("a finite number");
    }

    public Field[]? Nonlinear() =>
        system["nonlinear"] is Setting nonlinear ? Array.ConvertAll(LevelList.Items(nonlinear, levels), InDensities) : null;

    /// <summary>The Fourier transform of W.</summary>
    public Field? Kernel()
    {
        if (system["nonlocal"] is not Setting nonlocal)
            return null;
        FormulaSource source = sources.Formula(nonlocal, FormulaVariables.WaveVectors, "a formula in kx, ky and kz, in quotes");
        Field kernel = checks.Real(source, "The kernel", "The transform of a real, even W is real.");

        Span<double> atOrigin = stackalloc double[1];
        kernel.Evaluate(new Row(new double[grid.Rank - 1], [0], -1), atOrigin);
        if (double.IsFinite(atOrigin[0]))
            return kernel;
        IEnumerable<string> zeros = Enumerable.Range(0, grid.Rank).Select(axis => $"{Names.OfAxis("k", axis, grid.Rank)} == 0");
        throw nonlocal.Error("The kernel is not finite at k = 0. Give its value there, which is the integral of W, "
            + $"as in where({string.Join(" and ", zeros)}, 0, …).");
    }

    /// <summary>Row by row.</summary>
    private Source[] Entries(Setting interaction)
    {
        Source[] entries = interaction.Value switch
        {
            Setting[] rows => [.. rows.SelectMany(row => Cells(row, rows.Length)).Select(cell => sources.One(cell))],
            Section file => sources.Files(file, [], orMatrix: true),
            _ => [sources.One(interaction)],
        };
        if (entries.Length == levels * levels || (entries.Length == 1 && interaction.Value is not Setting[]))
            return entries;
        string rowCount = LevelList.Counted((int)Math.Sqrt(entries.Length), "row");
        string advice = levels == 1 ? LevelList.MoreLevels : "Give a row for each level, or one value without brackets for all.";
        throw interaction.Error($"The matrix has {rowCount}, but the potential has {LevelList.Counted(levels, "level")}. {advice}");
    }

    private static Setting[] Cells(Setting row, int rows) => row.Value is Setting[] cells && cells.Length == rows
        ? cells
        : throw row.Expected($"a row of {LevelList.Counted(rows, "value")} in a square matrix, such as [[g11, g12], [g12, g22]]");

    private Field[][] Symmetric(Source[] entries)
    {
        int order = entries.Length == 1 ? 1 : levels;
        Field[] values = Array.ConvertAll(entries, entry => checks.Real(entry, "The interaction", Losses));
        for (int row = 0; row < order; row++)
        {
            for (int column = row + 1; column < order; column++)
            {
                int above = row * order + column;
                int below = column * order + row;
                if (checks.Mismatch(entries[above], entries[below]) is (string place, Complex a, Complex b))
                {
                    throw entries[below].Where.Error($"The matrix must be symmetric, but at {place}, g({row + 1}, {column + 1}) is "
                        + $"{Wording.Number(a)} and g({column + 1}, {row + 1}) is {Wording.Number(b)}.");
                }
                values[below] = values[above];
            }
        }
        return [.. values.Chunk(order)];
    }

    private Field InDensities(Setting setting)
    {
        const FormulaVariables Allowed = FormulaVariables.Positions | FormulaVariables.Time | FormulaVariables.Densities;
        Formula formula = sources.Formula(setting, Allowed, "a formula in the density n, in quotes", levels).Formula;

        // sqrt(1 - n) is real for the states that matter, so only what is complex at all scales of density is refused here.
        double uniform = 1 / (grid.CellVolume * grid.Points);
        string?[] faults = Array.ConvertAll([1, 1e-3, 1e9], scale => checks.NotReal(formula.AtDensity(scale * uniform)));
        if (Array.TrueForAll(faults, fault => fault is not null))
            throw setting.Error($"For n = {uniform:G3}, the nonlinear term {faults[0]}. {Losses}");
        return formula.AsReal();
    }
}
