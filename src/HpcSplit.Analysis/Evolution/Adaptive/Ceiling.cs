namespace HpcSplit.Analysis;

/// <summary>
/// Keeps the step below one that was refused, since the trend of shorter steps cannot see a resonance. It gives way
/// ever faster while the step presses on it, in case the cause has passed.
/// </summary>
/// <param name="Step">The longest unsigned step.</param>
/// <param name="Span">The span of the <see cref="Landscape"/> in which it holds.</param>
/// <param name="Lift">The share by which it rises next.</param>
internal readonly record struct Ceiling(double Step, int Span, double Lift = 0.005)
{
    public static Ceiling None => new(0, Span: -1);

    public static Ceiling From(IReadOnlyDictionary<string, double> numbers) => numbers.TryGetValue("ceiling", out double step)
        ? new(step, (int)numbers["ceiling_span"], numbers["ceiling_lift"])
        : None;

    public void Save(Dictionary<string, double> numbers)
    {
        numbers["ceiling"] = Step;
        numbers["ceiling_span"] = Span;
        numbers["ceiling_lift"] = Lift;
    }

    public Ceiling Lifted() => new(Step * (1 + Lift), Span, Math.Min(1, 1.4 * Lift));
}
