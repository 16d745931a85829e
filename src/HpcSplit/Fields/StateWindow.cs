using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>Lets formulas read a state, or a stretch of one, that is supplied after they were parsed.</summary>
internal sealed class StateWindow(Grid grid, int levels)
{
    private Complex[] _values = [];
    private long _firstPoint;

    /// <summary>Shows equally many consecutive points of each level, one level after the other. They are not copied.</summary>
    public void Show(Complex[] values, long firstPoint = 0)
    {
        _values = values;
        _firstPoint = firstPoint;
    }

    public ComplexExpression Level(int level) =>
        new(new Part(this, grid, level, isImaginary: false).Expression, new Part(this, grid, level, isImaginary: true).Expression);

    private ReadOnlySpan<Complex> At(int level, long point, int count) =>
        _values.AsSpan(checked((int)(_values.Length / levels * level + point - _firstPoint)), count);

    private sealed class Part(StateWindow window, Grid home, int level, bool isImaginary) : GridField(home)
    {
        protected override void Read(long point, Span<double> values)
        {
            ReadOnlySpan<Complex> psi = window.At(level, point, values.Length);
            for (int j = 0; j < values.Length; j++)
                values[j] = isImaginary ? psi[j].Imaginary : psi[j].Real;
        }
    }
}
