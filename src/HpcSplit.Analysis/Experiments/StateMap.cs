using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Analysis;

/// <summary>Replaces a state, point by point, with a formula for each level in psi, psi1, psi2 and so on. Immutable.</summary>
internal sealed class StateMap
{
    /// <summary>Points done at a time, which bounds the memory beside a large state.</summary>
    private const int ChunkPoints = 1 << 13;

    private readonly Grid _grid;

    /// <param name="grid">The grid.</param>
    /// <param name="levels">The number of levels.</param>
    /// <param name="parse">Parses the formula of the words' own level.</param>
    public StateMap(Grid grid, int levels, Func<StateWords, Formula> parse)
    {
        _grid = grid;
        var words = new StateWords { Levels = [.. Enumerable.Range(0, levels).Select(level => StatePart.Both(grid, level, null))] };
        Formulas = [.. Enumerable.Range(0, levels).Select(level => parse(words with { OwnLevel = level }))];
    }

    public IReadOnlyList<Formula> Formulas { get; }

    /// <summary>Maps consecutive points, given for one level after the other.</summary>
    /// <param name="psi">The values.</param>
    /// <param name="firstPoint">The index of the first of them in the grid.</param>
    /// <param name="t">The time.</param>
    /// <param name="replaceLeaf">Gives other leaves of the formulas their values.</param>
    /// <exception cref="ArgumentException">A value is not finite.</exception>
    public void Apply(Span<Complex> psi, long firstPoint, double t, Func<Expression, Expression>? replaceLeaf = null)
    {
        int levels = Formulas.Count;
        int length = psi.Length / levels;
        var old = new Chunk(levels, Math.Min(ChunkPoints, length));
        Expression Bind(Expression leaf) =>
            leaf.Source is StatePart { State: null } part ? part.Of(old.Values).Expression : replaceLeaf?.Invoke(leaf) ?? leaf;
        Formula[] formulas = [.. Formulas.Select(formula => formula.Substitute(Bind))];
        for (int done = 0; done < length; done += ChunkPoints)
        {
            int count = Math.Min(ChunkPoints, length - done);
            old.FirstPoint = firstPoint + done;
            for (int level = 0; level < levels; level++)
                psi.Slice(level * length + done, count).CopyTo(old.Levels[level]);
            for (int level = 0; level < levels; level++)
            {
                Span<Complex> values = psi.Slice(level * length + done, count);
                formulas[level].Sample(_grid, t, values, old.FirstPoint);
                RequireFinite(values, old.FirstPoint);
            }
        }
    }

    private void RequireFinite(ReadOnlySpan<Complex> values, long firstPoint)
    {
        for (int j = 0; j < values.Length; j++)
        {
            if (!Complex.IsFinite(values[j]))
                throw new ArgumentException($"The new state is not finite at {FieldSampler.Describe(_grid, firstPoint + j)}.");
        }
    }

    private sealed class Chunk(int levels, int points)
    {
        public Complex[][] Levels { get; } = [.. Enumerable.Range(0, levels).Select(_ => new Complex[points])];

        public long FirstPoint { get; set; }

        public ReadOnlySpan<Complex> Values(int level, long point) => Levels[level].AsSpan((int)(point - FirstPoint));
    }
}
