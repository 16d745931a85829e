using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Reads how many particles there are, and of which kind.</summary>
internal static class ParticleReader
{
    /// <summary>Σ|ψ|² dV, as one total or one for each level; null if the file gives none.</summary>
    public static double[]? Numbers(Section system, Scope scope, int levels)
    {
        if (system["particles"] is not Setting particles)
            return null;
        if (system["normalize"] is Setting normalize && !normalize.AsFlag())
            throw particles.Error("This scales the state, but normalize = false keeps it as it is. Give only one of the two.");
        double[] numbers = Array.ConvertAll(LevelList.Items(particles, levels), item => Number(item, scope));
        double total = numbers.Sum();
        return double.IsNormal(total) ? numbers : throw particles.Expected("a total above 0, and within double precision");
    }

    public static Exchange Symmetry(Section system, Grid grid)
    {
        if (system["exchange"] is not Setting exchange)
            return Exchange.None;
        Exchange symmetry = exchange.AsChoice("bosons", "fermions") == "bosons" ? Exchange.Bosons : Exchange.Fermions;
        if (grid.Axes.Take(grid.Rank / 2).SequenceEqual(grid.Axes.Skip(grid.Rank / 2)))
            return symmetry;
        throw exchange.Error("The first half of the axes is one particle and the second half the other, so the grid needs 2, 4 or 6 "
            + "axes, and both halves the same points, limits and boundaries.");
    }

    private static double Number(Setting setting, Scope scope) =>
        scope.Real(setting) is >= 0 and double number ? number : throw setting.Expected("a number that is not negative");
}
