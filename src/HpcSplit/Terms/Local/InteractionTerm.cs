using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>Σ g_ab |ψ_b|² on level a, for a symmetric matrix of fields. A matrix of one entry serves every pair of levels.</summary>
internal sealed record InteractionTerm : LocalTerm
{
    private readonly int _order;

    public InteractionTerm(IReadOnlyList<IReadOnlyList<Field>> strengths)
    {
        _order = strengths.Count;
        Strengths = Array.AsReadOnly<IReadOnlyList<Field>>([.. strengths.Select(row => Array.AsReadOnly<Field>([.. row]))]);
    }

    public IReadOnlyList<IReadOnlyList<Field>> Strengths { get; }

    public override string Name => "the interaction term";

    /// <summary>The upper triangle, row by row.</summary>
    public override IReadOnlyList<TermInput> Inputs =>
        [.. Strengths.SelectMany((row, level) => row.Skip(level)).Select(g => new TermInput(g, new FieldRole("interaction")))];

    protected override bool IsOnlyItsInputs => true;

    protected override Traits OwnTraits => Traits.All & ~(Traits.Linear | Traits.Repulsive) & ~(_order > 1 ? Traits.Scalar : Traits.None);

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs)
    {
        if (_order == 1)
        {
            Block strength = sum.Read(inputs[0]);
            for (int level = 0; level < sum.Levels; level++)
                sum.AddEnergy(level, strength, sum.Density());
            return;
        }
        int input = 0;
        for (int row = 0; row < _order; row++)
        {
            for (int column = row; column < _order; column++)
            {
                Block strength = sum.Read(inputs[input++]);
                sum.AddEnergy(row, strength, sum.Density(column));
                if (column != row)
                    sum.AddEnergy(column, strength, sum.Density(row));
            }
        }
    }

    /// <summary>Without symmetry the equation has no energy. Entries that are not the same field are compared on the grid.</summary>
    public void RequireSymmetry(Grid grid)
    {
        for (int row = 0; row < _order; row++)
        {
            for (int column = row + 1; column < _order; column++)
            {
                if (!Agree(Strengths[row][column], Strengths[column][row], grid))
                {
                    throw new ArgumentException($"The interaction matrix must be symmetric, but its entries in row {row + 1}, "
                        + $"column {column + 1} and in row {column + 1}, column {row + 1} differ.");
                }
            }
        }
    }

    private static bool Agree(Field left, Field right, Grid grid)
    {
        const double Rounding = 1e-13;
        if (ReferenceEquals(left, right))
            return true;
        if (!left.Parameters.ToHashSet().SetEquals(right.Parameters))
            return false;

        // Times of many scales, since nothing here knows the length of the run.
        double[] times = left.DependsOnTime || right.DependsOnTime ? [0, 1.3e-15, 1.7e-9, 1.1e-3, 0.37, 2.9, 41, 1009] : [0];
        bool uniform = Enumerable.Range(0, grid.Rank).All(axis => !left.DependsOn(axis) && !right.DependsOn(axis));
        long points = uniform ? 1 : grid.Points;
        double[] first = new double[Math.Min(points, 1 << 13)];
        double[] second = new double[first.Length];
        foreach (double t in times)
        {
            for (long point = 0; point < points; point += first.Length)
            {
                int count = (int)Math.Min(first.Length, points - point);
                FieldSampler.Fill(left, grid, t, first.AsSpan(0, count), point);
                FieldSampler.Fill(right, grid, t, second.AsSpan(0, count), point);
                for (int j = 0; j < count; j++)
                {
                    if (!first[j].Equals(second[j]) && !(Math.Abs(first[j] - second[j]) <= Rounding * Math.Abs(first[j])))
                        return false;
                }
            }
        }
        return true;
    }
}
