namespace HpcSplit.Fields;

/// <summary>A summand of an observable. Where bit i of the axes is set, the field's coordinate i stands for the momentum.</summary>
internal sealed record ObservablePart(Field Field, int MomentumAxes)
{
    /// <summary>For a function of the momenta alone, on a grid of any rank.</summary>
    public const int AllAxes = (1 << Grid.MaxRank) - 1;
}
