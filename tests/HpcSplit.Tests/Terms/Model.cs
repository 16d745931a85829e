using HpcSplit.Tests.Propagation;

namespace HpcSplit.Tests.Terms;

/// <summary>
/// An equation named by words, written once for the engine and once by hand. A shape such as "7wx8x5n" marks walls
/// and Neumann boundaries.
/// </summary>
internal sealed class Model
{
    private const double Omega = 0.6;
    private const double B = -0.7;

    private readonly string[] _words;
    private readonly double[] _masses;

    public Model(string shape, string words)
    {
        _words = words.Split(' ');
        Levels = Has("levels") || Has("coupled") ? 2 : 1;
        Grid = new Grid([.. shape.Split('x').Select(AxisOf)]);
        Waves = new Waves(Grid);
        _masses = HasDispersion ? [.. Grid.Axes.Select(_ => 1.0)] : [.. Grid.Axes.Select((_, axis) => 1 + 0.2 * axis)];
    }

    public Grid Grid { get; }

    public Waves Waves { get; }

    public int Levels { get; }

    public double Hbar => Has("hbar") ? 0.8 : 1;

    public bool Turns => Has("rotation") || Has("magnetic");

    public bool Conserves => !(Has("absorber") || Has("damping") || Has("driven"));

    private bool HasDispersion => Has("odd") || Has("negative") || Has("root") || Has("levels");

    /// <summary>A rotation is exact only on states that vanish at the sides of the box and of the spectrum.</summary>
    public Complex[] Start()
    {
        Complex Packet(double[] r, int level) =>
            Complex.Exp(new Complex(-r.Select(x => (x - 0.2) * (x - 0.2)).Sum() / 2, 0.3 * r[0] - level * 0.2 * r[1]));
        int points = (int)Grid.Points;
        return Turns
            ? [.. Enumerable.Range(0, Levels * points).Select(j => 0.25 * Packet(Waves.Coordinates(j % points), j / points))]
            : Textbook.Noise(Levels * points, 1);
    }

    public Hamiltonian Hamiltonian()
    {
        Field[] energies = [.. Enumerable.Range(0, Levels).Select(level => Field.OfPoint(r => Potential(r, level)))];
        if (Has("driven"))
            energies[0] += Field.OfTime(Math.Sin) * Field.Coordinate(0) / 4;
        return new Hamiltonian(Grid, energies, Has("coupled") ? [new Coupling(0, 1, 0.4, 0.3)] : [])
        {
            Rotation = Has("rotation") ? Omega : 0,
            MagneticField = Has("magnetic") ? B : 0,
            Dispersion = HasDispersion ? [.. Enumerable.Range(0, Has("levels") ? 2 : 1).Select(DispersionFormula)] : null,
            Masses = _masses,
            Hbar = Hbar,
            Interaction = Has("contact") ? 0.7 : 0,
            Nonlocal = Has("nonlocal") ? Field.ParseInWaveVectors($"2*exp(-(0{Sum(axis => $"k{axis + 1}")})^2/8)", Grid.Rank) : null,
            Absorbers = Has("absorber") ? [.. Enumerable.Range(0, Levels).Select(level => Field.OfPoint(r => Absorber(r, level)))] : null,
            Damping = Has("damping") ? 0.05 : 0,
        };
    }

    public Equation Equation()
    {
        Func<Complex[], Complex[]> kernel =
            Waves.Operator(-1, k => 2 * Math.Exp(-Math.Pow(k.Where((_, axis) => IsPeriodic(axis)).Sum(), 2) / 8));
        return new Equation(Grid, Levels, Local, Hbar)
        {
            Motion = [.. Enumerable.Range(0, Levels).Select(Motion)],
            MeanField = Has("nonlocal") ? kernel : null,
            Damping = Has("damping") ? 0.05 : 0,
        };
    }

    /// <summary>K(p) without the rotation.</summary>
    public double Dispersion(double[] k, int level)
    {
        double[] p = [.. k.Select(wavenumber => Hbar * wavenumber)];
        double square = p.Sum(momentum => momentum * momentum);
        if (!HasDispersion)
            return p.Select((momentum, axis) => momentum * momentum / (2 * _masses[axis])).Sum();
        double energy = Has("root") ? Math.Sqrt(16 + 4 * square) : square / 2;
        energy += Has("odd") ? p.Where((_, axis) => IsPeriodic(axis)).Sum(momentum => 0.3 * momentum + 0.02 * Math.Pow(momentum, 3)) : 0;
        energy -= Has("negative") ? 0.8 * p[0] * p[0] : 0;
        return Has("levels") ? energy / (1 + level) : energy;
    }

    /// <summary>All of H that holds momenta or the magnetic field, on one level.</summary>
    public Func<Complex[], Complex[]> Motion(int level)
    {
        Func<Complex[], Complex[]> kinetic = Waves.Operator(-1, k => Dispersion(k, level));
        if (!Turns)
            return kinetic;
        double omega = Has("rotation") ? Omega : 0;
        double b = Has("magnetic") ? B : 0;
        double Beyond(double p, double a, double mass) => ((p - a) * (p - a) - p * p) / (2 * mass);
        Func<Complex[], Complex[]> alongX =
            Waves.Operator(0b01, c => omega * c[1] * Hbar * c[0] + Beyond(Hbar * c[0], -b * c[1] / 2, _masses[0]));
        Func<Complex[], Complex[]> alongY =
            Waves.Operator(0b10, c => -omega * c[0] * Hbar * c[1] + Beyond(Hbar * c[1], b * c[0] / 2, _masses[1]));
        return psi => [.. kinetic(psi).Zip(alongX(psi), alongY(psi)).Select(parts => parts.First + parts.Second + parts.Third)];
    }

    public bool Has(string word) => _words.Contains(word);

    private static double Absorber(ReadOnlySpan<double> r, int level) => 0.3 + 0.2 * Math.Sin(0.4 * r[0] + level);

    private double Potential(ReadOnlySpan<double> r, int level) => Has("free") ? 0 : Math.Cos(0.5 * r[0] + 0.3 * r[^1] + level);

    private bool IsPeriodic(int axis) => Grid.Axes[axis].Boundary == Boundary.Periodic;

    private string Sum(Func<int, string> term) =>
        string.Concat(Enumerable.Range(0, Grid.Rank).Where(IsPeriodic).Select(axis => "+" + term(axis)));

    private Axis AxisOf(string text, int axis)
    {
        int points = int.Parse(text.TrimEnd('w', 'n'), null);
        double length = Turns && axis < 2 ? Math.Sqrt(2 * Math.PI * points) : 0.9 * points;
        Boundary boundary = text[^1] switch { 'w' => Boundary.Wall, 'n' => Boundary.Neumann, _ => Boundary.Periodic };
        return new Axis(points, -0.49 * length, 0.51 * length, boundary);
    }

    private Field DispersionFormula(int level)
    {
        string square = string.Join('+', Enumerable.Range(1, Grid.Rank).Select(axis => $"p{axis}^2"));
        string formula = Has("root") ? $"sqrt(16 + 4*({square}))" : $"({square})/2";
        formula += Has("odd") ? Sum(axis => $"0.3*p{axis + 1} + 0.02*p{axis + 1}^3") : "";
        formula += Has("negative") ? "- 0.8*p1^2" : "";
        return Field.ParseInMomenta($"({formula})/{1 + level}", Grid.Rank);
    }

    private Complex Local(int row, int column, double[] r, double t, double[] densities)
    {
        if (row != column)
            return Has("coupled") ? new Complex(0.4, 0.3 * (column - row)) : 0;
        double energy = Potential(r, row) + (Has("contact") ? 0.7 * densities.Sum() : 0);
        energy += Has("driven") && row == 0 ? Math.Sin(t) * r[0] / 4 : 0;
        return new Complex(energy, Has("absorber") ? -Absorber(r, row) : 0);
    }
}
