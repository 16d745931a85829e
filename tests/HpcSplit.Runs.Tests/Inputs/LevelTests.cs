namespace HpcSplit.Runs.Tests.Inputs;

/// <summary>Matrix potentials of more than two levels in the problem file.</summary>
public sealed class LevelTests : IDisposable
{
    private const string Three = "system.initial=[1, 0, 0]";

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(16)]
    public void FormulasAndArraysGiveTheMatrixThatTheySpell(int levels)
    {
        static Complex Entry(int row, int column, double x) => new(row * column + x * (row + column), row - column);
        static Complex Part(int level, double x) => new(level + 1, x);
        static string List(int count, Func<int, string> item) => $"[{string.Join(", ", Enumerable.Range(0, count).Select(item))}]";
        string matrix = List(levels, row => List(levels, column => $"'{row * column} + x*{row + column} + i*({row - column})'"));
        string state = List(levels, level => $"'{level + 1} + i*x'");
        Problem formulas = Desk.Parse($"system.potential={matrix}", $"system.initial={state}", "system.normalize=false");

        Axis axis = formulas.Grid.Axes[0];
        double[] xs = [.. Enumerable.Range(0, axis.Points).Select(axis.Position)];
        IEnumerable<int> all = Enumerable.Range(0, levels);
        Complex[] entries = [.. from row in all from column in all from x in xs select Entry(row, column, x)];
        Complex[] psi = [.. from level in all from x in xs select Part(level, x)];
        Npy.Write(_desk.PathOf("v.npy"), entries, [levels, levels, xs.Length]);
        Npy.Write(_desk.PathOf("psi.npy"), psi, [levels, xs.Length]);
        Problem arrays = _desk.Load("system.potential={ file = 'v.npy' }", "system.initial={ file = 'psi.npy' }", "system.normalize=false");

        // The kinetic energy acts within a level, so a constant on one level shows a column of the matrix.
        foreach (Problem problem in (Problem[])[formulas, arrays])
        {
            Assert.Equal(psi, problem.NewInitial());
            using var propagator = new Propagator(problem.Hamiltonian, Scheme.Strang, 0.1);
            var image = new Complex[psi.Length];
            foreach (int column in all)
            {
                propagator.ApplyHamiltonian([.. from level in all from x in xs select level == column ? Complex.One : 0], image);
                Assert.Equal(from row in all from x in xs select Entry(row, column, x), image, (a, b) => (a - b).Magnitude < 1e-12);
            }
        }
    }

    [Theory]
    [InlineData("[[0, 1, 0], [1, 0], [0, 0, 0]]", "3 rows, but row 2 has 2 entries")]
    [InlineData("[[0, 1, 0], [1, 0, 0]]", "2 rows, but row 1 has 3 entries")]
    [InlineData("[[0, 1, 0], [1, 0, 0], 0]", "a list for row 3")]
    [InlineData("[[0, 1, 0], [1, 0, 'i'], [0, 'i', 0]]", "V23 is 0+1i and V32 is 0+1i")]
    [InlineData("[[0, 0, 't'], [0, 0, 0], [0, 0, 0]]", "V31 is 0")]
    [InlineData("[[0, 0, 0], [0, 0, 0], [0, 0, '-i']]", "V33 is 0-1i")]
    [InlineData("[]", "a list of rows")]
    public void AMatrixThatIsRaggedOrNotHermitianIsRefused(string matrix, string cause) =>
        Desk.Refused(() => Desk.Parse($"system.potential={matrix}", Three), "system.potential", cause);

    [Fact]
    public void SeventeenLevelsAreRefused()
    {
        Desk.Refused(() => Desk.Parse(Zeros(17)), "system.potential", "17 levels, but the most is 16");
        long points = Desk.Parse().Grid.Points;
        Npy.Write(_desk.PathOf("v.npy"), new double[17 * 17 * points], [17, 17, points]);
        Desk.Refused(() => _desk.Load("system.potential={ file = 'v.npy' }"), "system.potential", "17 levels, but the most is 16");
    }

    [Fact]
    public void TheStateNeedsAPartForEachLevel() =>
        Desk.Refused(() => Desk.Parse(Zeros(4), Three), "system.initial", "4 parts, not 3");

    [Fact]
    public void AnObservableMayBeNamedLikeAPopulationThatTheSeriesLacks()
    {
        Assert.Contains(Desk.Parse("observables.population_3=x").Observables, observable => observable.Name == "population_3");
        Desk.Refused(() => Desk.Parse(Zeros(3), Three, "observables.population_3=x"), "observables.population_3", "of its own");
    }

    private static string Zeros(int levels)
    {
        string row = $"[{string.Join(", ", new int[levels])}]";
        return $"system.potential=[{string.Join(", ", Enumerable.Repeat(row, levels))}]";
    }
}
