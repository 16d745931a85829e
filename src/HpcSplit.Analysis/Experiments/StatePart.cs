using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Analysis;

/// <summary>A level's values from a point of the grid on.</summary>
internal delegate ReadOnlySpan<Complex> StateValues(int level, long point);

/// <summary>The real or imaginary part of one level of a state, as a part of a formula.</summary>
internal sealed class StatePart : GridField
{
    private readonly int _level;
    private readonly bool _isImaginary;

    private StatePart(Grid grid, int level, bool isImaginary, StateValues? state) : base(grid)
    {
        _level = level;
        _isImaginary = isImaginary;
        State = state;
    }

    /// <summary>Null in a part that stands for a state to come.</summary>
    public StateValues? State { get; }

    public static ComplexExpression Both(Grid grid, int level, StateValues? state) =>
        new(new StatePart(grid, level, false, state).Expression, new StatePart(grid, level, true, state).Expression);

    public StatePart Of(StateValues state) => new(Home, _level, _isImaginary, state);

    protected override void Read(long point, Span<double> values)
    {
        ReadOnlySpan<Complex> psi = State!(_level, point);
        for (int j = 0; j < values.Length; j++)
            values[j] = _isImaginary ? psi[j].Imaginary : psi[j].Real;
    }
}
