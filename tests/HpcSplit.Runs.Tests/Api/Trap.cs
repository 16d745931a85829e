namespace HpcSplit.Runs.Tests.Api;

/// <summary>A packet that starts at x = 1 in a harmonic trap, so that its centre is cos t and its energy 1.</summary>
internal static class Trap
{
    public const int Points = 64;

    public const string Text = """
        [grid]
        points = 64
        min = -10
        max = 10
        [system]
        potential = "x^2/2"
        initial = "exp(-(x - 1)^2/2)"
        [time]
        end = 2
        steps = 40
        [output]
        samples = 4
        [observables]
        mean_x = "x"
        """;

    public static Simulation Problem { get; } = Simulation.Parse(Text);

    public static double[] X { get; } = [.. Enumerable.Range(0, Points).Select(j => -10 + 20.0 * j / Points)];

    public static void Near(double tolerance, IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    public static void Refused(Func<object> call, string? key, string cause)
    {
        InputException fault = Assert.Throws<InputException>(call);
        Assert.Equal(key, fault.Key);
        Assert.Contains(cause, fault.Message);
        Assert.Contains(key ?? "", fault.Message);
    }

    public static Dictionary<string, object> Table(params (string Key, object Value)[] entries) =>
        entries.ToDictionary(entry => entry.Key, entry => entry.Value);
}
