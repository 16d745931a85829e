using static System.FormattableString;
using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Auditing;

/// <summary>Draws problems with answers in closed form, of which a quarter are sound and the rest have one setting spoilt.</summary>
internal sealed class Draws(int seed)
{
    private readonly Random _random = new(seed);

    public IEnumerable<Solved> Take(int count)
    {
        Func<Solved>[] kinds = [Free, Trapped, Driven, Absorbed, Plane, Soliton, Reflectionless, Pulsed, Ring, Walled, Dispersive, Rotating];
        string[] causes = [null, Causes.Step, Causes.Grid, Causes.Box];
        for (int k = 0; k < count; k++)
        {
            Solved sound = kinds[k % kinds.Length]();
            string cause = causes[_random.Next(causes.Length)];
            bool staysSound = cause is null || (cause == Causes.Box && sound.HasFixedBox);
            yield return staysSound ? sound : sound.Spoil(cause, _random.NextDouble(), _random.Next(sound.Axes.Length));
        }
    }

    private double Between(double least, double most) => Math.Round(double.Lerp(least, most, _random.NextDouble()), 3);

    private Packet AnyPacket() => new(Between(-2, 2), Between(-4, 4), Between(0.7, 1.5));

    private Packet TrappedPacket() => AnyPacket() with { Omega = Between(0.6, 1.6) };

    private Solved Free() => Gaussians("free", Between(0.5, 3), AnyPacket() with { Momentum = Between(-12, 12) });

    private Solved Trapped() => Gaussians("trapped", Between(1, 12), TrappedPacket());

    private Solved Driven() => Gaussians("driven", Between(1, 6), TrappedPacket() with { Force = Between(1, 5), Drive = Between(3, 40) });

    private Solved Plane() =>
        Gaussians("plane", Between(1, 3), TrappedPacket() with { Momentum = Between(-1, 1) }, new Packet(Between(-1, 1), 0, 1) { Omega = 1 });

    private Solved Absorbed()
    {
        Solved kept = Trapped();
        double rate = Between(0.1, 1) / kept.Duration;
        return kept with
        {
            Kind = "absorbed",
            Hamiltonian = grid => new Hamiltonian(grid, kept.Hamiltonian(grid).Energies[0]) { Absorber = rate },
            Answer = (level, r) => kept.Answer(level, r) * Math.Exp(-rate * kept.Duration),
        };
    }

    private static Solved Gaussians(string kind, double duration, params Packet[] packets)
    {
        Func<double, Complex>[] finals = [.. packets.Select(packet => packet.At(duration))];
        string potential = string.Join(" + ", packets.Select((packet, axis) => packet.Potential($"x{axis + 1}")));
        return new Solved
        {
            Kind = kind,
            Axes = [.. packets.Select(packet => packet.Extent(duration)).Select(extent => Solved.Holding(extent.Reach, extent.Wavenumber))],
            Hamiltonian = grid => In(grid, potential),
            Initial = [string.Join(" * ", packets.Select((packet, axis) => packet.Initial($"x{axis + 1}")))],
            Duration = duration,
            Step = Math.Min(0.04, 0.4 / packets.Max(packet => packet.Drive)),
            Answer = (_, r) => finals.Zip(r, (final, x) => final(x)).Aggregate(Complex.Multiply),
        };
    }

    private Solved Soliton()
    {
        double height = Between(0.8, 1.6);
        double speed = Between(-2, 2);
        double duration = Between(1, 4);
        double phase = (height * height - speed * speed) * duration / 2;
        return new Solved
        {
            Kind = "soliton",
            Axes = [Solved.Holding(18 / height + Math.Abs(speed) * duration, 12 * height + Math.Abs(speed))],
            Hamiltonian = grid => In(grid, "0", interaction: -1),
            Initial = [Invariant($"{height}*sech({height}*x)*exp(i*{speed}*x)")],
            Duration = duration,
            Step = 0.02 / (height * height),
            Answer = (_, r) => Complex.FromPolarCoordinates(height / Math.Cosh(height * (r[0] - speed * duration)), speed * r[0] + phase),
        };
    }

    /// <summary>d/dx − κ tanh κx turns a free wave into one in the well −κ² sech² κx.</summary>
    private Solved Reflectionless()
    {
        double kappa = Between(0.7, 3);
        double duration = Between(1.5, 3);
        var free = new Packet(Between(-6, -3), Between(2, 4), Between(1, 1.5));
        Func<double, Complex> final = free.At(duration);
        (double reach, double wavenumber) = free.Extent(duration);
        string slope = Invariant($"i*{free.Momentum} - (x - {free.Centre})/{free.Width}^2");
        return new Solved
        {
            Kind = "reflectionless",
            Axes = [Solved.Holding(reach, wavenumber + 10 * kappa)],
            Hamiltonian = grid => In(grid, Invariant($"-({kappa}*sech({kappa}*x))^2")),
            Initial = [Invariant($"({slope} - {kappa}*tanh({kappa}*x))*{free.Initial("x")}")],
            Duration = duration,
            Step = 0.03 / (1 + kappa * kappa / 2),
            Answer = (_, r) => (free.Slope(r[0], duration) - kappa * Math.Tanh(kappa * r[0])) * final(r[0]),
        };
    }

    /// <summary>A pulse turns a spin of 1/2 or 1 about x, in a trap that is the same for each level.</summary>
    private Solved Pulsed()
    {
        Solved motion = Gaussians("pulsed", Between(3, 6), TrappedPacket());
        int levels = _random.Next(2, 4);
        double angle = Between(1, 3);
        double width = Between(0.02, 0.2);
        double height = angle / (width * Math.Sqrt(Math.PI)) / (levels == 2 ? 2 : Math.Sqrt(2));
        Field pulse = Field.Parse(Invariant($"{height}*exp(-((t - {Between(1.3, 1.7)})/{width})^2)"), 1);
        Complex stays = Math.Cos(angle / 2);
        Complex flips = -Complex.ImaginaryOne * Math.Sin(angle / 2);
        Complex[] spin = levels == 2 ? [stays, flips] : [stays * stays, Math.Sqrt(2) * stays * flips, flips * flips];
        return motion with
        {
            Hamiltonian = grid => new Hamiltonian(
                grid,
                [.. Enumerable.Repeat(motion.Hamiltonian(grid).Energies[0], levels)],
                [.. Enumerable.Range(0, levels - 1).Select(level => new Coupling(level, level + 1, pulse))]),
            Initial = [motion.Initial[0], .. Enumerable.Repeat("0", levels - 1)],
            Step = Math.Min(motion.Step, width / 2),
            Answer = (level, r) => spin[level] * motion.Answer(0, r),
        };
    }

    /// <summary>Two plane waves on a ring, with a ħ and a mass that are not 1.</summary>
    private Solved Ring()
    {
        int[] modes = [_random.Next(-3, 4), _random.Next(5, 14)];
        double hbar = Between(0.3, 3);
        double mass = Between(0.5, 2);
        double duration = Between(0.5, 2);
        return new Solved
        {
            Kind = "ring",
            Axes = [new Axis(40, -Math.PI, Math.PI)],
            HasFixedBox = true,
            Hamiltonian = grid => new Hamiltonian(grid, Field.Constant(0)) { Hbar = hbar, Mass = mass },
            Initial = [Invariant($"exp(i*{modes[0]}*x) + exp(i*{modes[1]}*x)")],
            Duration = duration,
            Step = 0.02,
            Answer = (_, r) => modes.Select(k => Complex.FromPolarCoordinates(1, k * r[0] - hbar * k * k * duration / (2 * mass))).Aggregate(Complex.Add),
        };
    }

    private Solved Walled()
    {
        int[] modes = [_random.Next(1, 6), _random.Next(10, 28)];
        Solved ring = Ring();
        return ring with
        {
            Kind = "walled",
            Axes = [new Axis(40, 0, Math.PI, Boundary.Wall)],
            Hamiltonian = grid => In(grid, "0"),
            Initial = [Invariant($"sin({modes[0]}*x) + sin({modes[1]}*x)")],
            Answer = (_, r) => modes.Select(k => Complex.FromPolarCoordinates(Math.Sin(k * r[0]), -k * k * ring.Duration / 2)).Aggregate(Complex.Add),
        };
    }

    /// <summary>A term in the first power of the momentum carries a free packet along.</summary>
    private Solved Dispersive()
    {
        Packet packet = AnyPacket();
        double duration = Between(0.5, 2);
        double speed = Between(-3, 3);
        Func<double, Complex> final = packet.At(duration);
        (double reach, double wavenumber) = packet.Extent(duration);
        return Gaussians("dispersive", duration, packet) with
        {
            Axes = [Solved.Holding(reach + Math.Abs(speed) * duration, wavenumber)],
            Hamiltonian = grid => new Hamiltonian(grid, Field.Constant(0)) { Dispersion = [Field.ParseInMomenta(Invariant($"px^2/2 + {speed}*px"), 1)] },
            Answer = (_, r) => final(r[0] - speed * duration),
        };
    }

    /// <summary>In a round trap, a rotation only turns the picture.</summary>
    private Solved Rotating()
    {
        var centred = new Packet(0, 0, 1) { Omega = 1 };
        Solved still = Gaussians("rotating", Between(0.5, 1.5), centred with { Centre = Between(0.5, 1.5) }, centred);
        double rotation = Between(-0.8, 0.8);
        (double sin, double cos) = Math.SinCos(rotation * still.Duration);
        return still with
        {
            Axes = [still.Axes[0], still.Axes[0]],
            Hamiltonian = grid => new Hamiltonian(grid, still.Hamiltonian(grid).Energies[0]) { Rotation = rotation },
            Answer = (_, r) => still.Answer(0, [cos * r[0] - sin * r[1], sin * r[0] + cos * r[1]]),
        };
    }
}
