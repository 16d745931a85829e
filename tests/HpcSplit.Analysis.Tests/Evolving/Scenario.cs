using HpcSplit.Analysis.Tests.Physics;

namespace HpcSplit.Analysis.Tests.Evolving;

/// <summary>A problem for a tolerance, in parts that both the engine and <see cref="Unsplit"/> can read.</summary>
internal sealed record Scenario(Grid Grid, double End, string Initial, params string[] Potentials)
{
    public static readonly Dictionary<string, Scenario> Small = new()
    {
        ["quartic"] = new(Line(64, 8), 10, "exp(-x^2/2)", "-x^2/2 + x^4/20"),
        ["poschl-teller"] = new(Line(64, 8), 20, "exp(-x^2/2)", "-5*sech(x)^2"),
        ["morse, backwards"] = new(Line(64, 8), -6, "exp(-(x - 1)^2)", "8*(1 - exp(-x/4))^2"),
        ["late collision"] = new(Line(128, 24), 8, "exp(-(x + 14)^2/4 + 3*i*x)", "5*exp(-2*x^2)"),
        ["square well"] = new(Line(64, 8), 5, "exp(-x^2/2)", "-10*(abs(x) < 1.1)"),
        ["kink"] = new(Line(64, 8), 4, "exp(-x^2/2)", "3*abs(x - 0.1)"),
        ["late wall"] = new(Line(128, 24), 6, "exp(-(x + 14)^2/4 + 3*i*x)", "40*(abs(x) < 0.5)"),
        ["faint step on a trap"] = new(Line(64, 8), 10, "exp(-(x - 2)^2/2)", "x^2/2 + 1e-5*(x > 0.3)"),
        ["driven"] = new(Line(64, 10), 12, "exp(-x^2/2)", "x^2/2") { Drive = ("x", "sin(2*t)", t => Math.Sin(2 * t)) },
        ["chirp"] = new(Line(64, 8), 10, "exp(-x^2/2)", "x^4/20") { Drive = ("x", "sin(t^2)", t => Math.Sin(t * t)) },
        ["quench"] = new(Line(64, 8), 6, "exp(-x^2/2)", "x^2/2") { Drive = ("x^2", "(t > 3)", t => t > 3 ? 1 : 0), Breaks = [3] },
        ["square wave"] = new(Line(64, 8), 5.5, "exp(-x^2/2)", "x^2/2")
        {
            Drive = ("x/2", "sign(sin(pi*t))", t => Math.Sign(Math.Sin(Math.PI * t))),
            Breaks = [1, 2, 3, 4, 5],
        },
        ["pulse"] = new(Line(64, 8), 10, "exp(-x^2/2)", "x^2/2")
        {
            Drive = ("x", "100*exp(-((t - 4.37)/0.005)^2)", t => 100 * Math.Exp(-Math.Pow((t - 4.37) / 0.005, 2))),
            Breaks = [4.33, 4.35, 4.37, 4.39, 4.41],
        },
        ["driven kink"] = new(Line(64, 8), 4, "exp(-x^2/2)", "2*abs(x)") { Drive = ("x", "cos(3*t)", t => Math.Cos(3 * t)) },
        ["soliton"] = new(Line(128, 16), 8, "sech(x + 2)*exp(i*x/2)", "0") { Interaction = -2 },
        ["breather, bright"] = new(Line(128, 12), 2, "sech(x)", "0") { Interaction = -8e-8, Norm = 1e4 },
        ["condensate"] = new(Line(64, 8), 6, "exp(-(x - 1)^2/4)", "x^2/2") { Interaction = 10 },
        ["collision, faint"] = new(Line(128, 16), 6, "sech(x + 5)*exp(i*x) + sech(x - 5)*exp(-i*x)", "0")
        {
            Interaction = -4e16,
            Norm = 1e-8,
        },
        ["absorbed"] = new(Line(128, 16), 8, "exp(-x^2/2 + 2*i*x)", "0") { Absorber = "max(abs(x) - 8, 0)^2/4" },
        ["lossy condensate"] = new(Line(64, 8), 4, "exp(-x^2/2)", "x^2/4") { Absorber = "exp(-x^2)/4", Interaction = 5e-4, Norm = 100 },
        ["avoided crossing"] = new(Line(64, 8), 6, "exp(-(x + 2)^2/2)", "x^2/2 + x", "x^2/2 - x") { Coupling = "0.4" },
        ["three levels, faint"] = new(Line(32, 6), 6, "exp(-x^2/2)", "x^2/2", "x^2/2 + x", "x^2/3 + 2")
        {
            Coupling = "cos(pi*x/6)",
            Norm = 1e-5,
        },
        ["rabi sweep"] = new(Line(32, 6), 10, "exp(-x^2/2)", "x^2/2", "x^2/2 + x/2")
        {
            Coupling = "0.7",
            Drive = ("2", "(t - 5)", t => t - 5),
        },
        ["plane"] = new(new Grid(new Axis(16, -4, 4), new Axis(16, -4, 4)), 5, "exp(-(x - 1)^2/2 - y^2/2)", "(x^2 + y^2)/2 + 0.1*x^2*y"),
    };

    /// <summary>Too large for <see cref="Unsplit"/>.</summary>
    public static readonly Dictionary<string, Scenario> Large = new()
    {
        ["henon-heiles"] = new(Plane(64, 9), 50, "exp(-((x - 2)^2 + (y - 1)^2)/2)", "(x^2 + y^2)/2 + 0.05*(x^2*y - y^3/3)"),
        ["driven plane"] = new(Plane(64, 8), 50, "exp(-(x^2 + y^2)/2)", "(x^2 + y^2)/2 + x^2*y^2/20")
        {
            Drive = ("x", "sin(2*t)", t => Math.Sin(2 * t)),
        },
        ["sloshing condensate"] = new(Plane(64, 8), 30, "exp(-((x - 1)^2 + y^2)/3)", "(x^2 + 1.3*y^2)/2") { Interaction = 10 },
        ["crossing plane"] = new(Plane(64, 8), 30, "exp(-((x + 2)^2 + y^2)/2)", "(x^2 + y^2)/2 + x", "(x^2 + y^2)/2 - x")
        {
            Coupling = "y/2",
        },
    };

    /// <summary>A shape in space times a course in time, which adds to the first level's potential.</summary>
    public (string Shape, string Course, Func<double, double> At)? Drive { get; init; }

    /// <summary>Times at which the independent solution must end a step.</summary>
    public double[] Breaks { get; init; } = [];

    /// <summary>Between each level and the next.</summary>
    public string Coupling { get; init; }

    public string Absorber { get; init; }

    public double Interaction { get; init; }

    public double Norm { get; init; } = 1;

    public Hamiltonian Hamiltonian()
    {
        Field Parse(string text) => Field.Parse(text, Grid.Rank);
        Field[] energies = [.. Potentials.Select(Parse)];
        if (Drive is var (shape, course, _))
            energies[0] = Parse($"{Potentials[0]} + ({shape})*{course}");
        Coupling[] couplings =
            [.. Enumerable.Range(1, energies.Length - 1).Select(level => new Coupling(level - 1, level, Parse(Coupling)))];
        return new Hamiltonian(Grid, energies, couplings)
        {
            Interaction = Interaction,
            Absorber = Absorber is null ? null : Parse(Absorber),
        };
    }

    public Complex[] Start() => [.. Lab.Normalized(Grid, [Initial, .. Potentials.Skip(1).Select(_ => "0")]).Select(value => Norm * value)];

    private static Grid Line(int points, double half) => Lab.Line(points, half);

    private static Grid Plane(int points, double half) => new(new Axis(points, -half, half), new Axis(points, -half, half));
}
