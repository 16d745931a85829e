using static System.FormattableString;

namespace HpcSplit.Analysis.Tests.Auditing;

/// <summary>A Gaussian along one axis in V = Omega² x²/2 − Force x sin(Drive t), in closed form. The mass and ħ are 1.</summary>
internal sealed record Packet(double Centre, double Momentum, double Width)
{
    public double Omega { get; init; }

    public double Force { get; init; }

    public double Drive { get; init; } = 1;

    public string Initial(string x) => Invariant($"exp(-({x} - {Centre})^2/(2*{Width}^2) + i*{Momentum}*({x} - {Centre}))");

    public string Potential(string x) => Invariant($"{Omega * Omega / 2}*{x}^2") + (Force == 0 ? "" : Invariant($" - {Force}*{x}*sin({Drive}*t)"));

    /// <summary>The distance from 0 and the momentum beyond which the amplitude stays below 1e-9.</summary>
    public (double Reach, double Wavenumber) Extent(double duration)
    {
        const double Widths = 6.5;
        double[] times = [.. Enumerable.Range(0, 201).Select(k => k * duration / 200)];
        return (
            times.Max(t => Math.Abs(Position(t)) + Widths * Width * Spread(t).Magnitude),
            times.Max(t => Math.Abs(Speed(t)) + Widths * Width * SpreadRate(t).Magnitude));
    }

    public Func<double, Complex> At(double t)
    {
        double q = Position(t);
        double p = Speed(t);
        double work = MathNet.Numerics.Integrate.GaussLegendre(s => Force * Math.Sin(Drive * s) * Position(s), 0, t, Force == 0 ? 2 : 1024);
        double action = (p * q - Momentum * Centre + work) / 2;
        double angle = Spread(t).Phase + Math.Tau * Math.Round((Omega * t - Spread(t).Phase) / Math.Tau);
        Complex amplitude = Complex.FromPolarCoordinates(1 / Math.Sqrt(Spread(t).Magnitude), action - angle / 2);
        Complex curvature = SpreadRate(t) / Spread(t) / 2;
        return x => amplitude * Complex.Exp(Complex.ImaginaryOne * (curvature * (x - q) + p) * (x - q));
    }

    /// <summary>ψ′/ψ.</summary>
    public Complex Slope(double x, double t) => Complex.ImaginaryOne * (SpreadRate(t) / Spread(t) * (x - Position(t)) + Speed(t));

    private double Response => Force == 0 ? 0 : Force / (Omega * Omega - Drive * Drive);

    private double Sine(double t) => Omega == 0 ? t : Math.Sin(Omega * t) / Omega;

    private double Position(double t) => Centre * Math.Cos(Omega * t) + (Momentum - Response * Drive) * Sine(t) + Response * Math.Sin(Drive * t);

    private double Speed(double t) =>
        -Centre * Omega * Omega * Sine(t) + (Momentum - Response * Drive) * Math.Cos(Omega * t) + Response * Drive * Math.Cos(Drive * t);

    private Complex Spread(double t) => new(Math.Cos(Omega * t), Sine(t) / (Width * Width));

    private Complex SpreadRate(double t) => new(-Omega * Omega * Sine(t), Math.Cos(Omega * t) / (Width * Width));
}
