using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>
/// The exact flow of px²/2mx + py²/2my + α·y·px + β·x·py as Y X Y, where X = exp(−i(a·px²/2 + v·y·px)/ħ) and
/// Y = exp(−i(b·py²/2 + u·x·py)/ħ). The flow of a quadratic Hamiltonian is fixed by its classical map: u and v make
/// the map of the positions, and a and b then make the distance that each momentum travels.
/// </summary>
internal sealed class Shears
{
    // A shear by a larger angle would push more of the state through the sides of the box.
    private const double LargestAngle = Math.PI / 8;
    private const int MostParts = 1 << 20;

    private readonly double _alpha;
    private readonly double _beta;
    private readonly double _hbar;
    private readonly double _inverseMassX;
    private readonly double _inverseMassY;
    private readonly FactorFormula _alongX;
    private readonly FactorFormula _alongY;

    /// <param name="bound">A Hamiltonian with a rotation or a magnetic field.</param>
    /// <param name="massive">Whether the shears hold the kinetic energy too.</param>
    public Shears(BoundHamiltonian bound, bool massive)
    {
        RotationTerm term = bound.Hamiltonian.Rotator!;
        _alpha = term.YPx;
        _beta = term.XPy;
        _hbar = bound.Hamiltonian.Hbar;
        _inverseMassX = massive ? 1 / term.MassX : 0;
        _inverseMassY = massive ? 1 / term.MassY : 0;
        _alongX = Along(0, bound.Stepper.Regions[^1], bound);
        _alongY = Along(1, bound.Stepper.Regions[0], bound);
    }

    /// <summary>Into how many equal parts exp(rate·H) is best divided.</summary>
    public int Parts(Complex rate)
    {
        double angle = Complex.Abs(rate) * _hbar * Math.Max(Math.Abs(_alpha), Math.Abs(_beta));
        return (int)Math.Clamp(Math.Ceiling(angle / LargestAngle), 1, MostParts);
    }

    /// <summary>With exp(rate·H).</summary>
    public void FillExponentials(Drift drift, Complex rate)
    {
        Complex time = Complex.ImaginaryOne * _hbar * rate;
        Complex squaredAngle = -_alpha * _beta * time * time;

        // For the frequency ω: cos(ωt/2), sin(ωt/2)/ω, and the integrals of cos²(ωs) and sin²(ωs)/ω² from −t/2 to t/2.
        Complex cos = Series(squaredAngle / 4, firstPower: 0);
        Complex sin = time / 2 * Series(squaredAngle / 4, firstPower: 1);
        Complex cosines = time / 2 + sin * cos;
        Complex sines = time * time * time / 2 * Series(squaredAngle, firstPower: 3);

        Complex travelX = cosines * _inverseMassX + _alpha * _alpha * sines * _inverseMassY;
        Complex travelY = cosines * _inverseMassY + _beta * _beta * sines * _inverseMassX;
        Complex b = travelY / (2 * cos * cos);
        Complex a = cos * cos * (travelX - 2 * b * _alpha * _alpha * sin * sin);
        Complex u = _beta * sin / cos;
        Complex v = 2 * _alpha * sin * cos;

        Complex phase = -Complex.ImaginaryOne / _hbar;
        _alongX.FillExponentials(drift.AlongX!, phase * a / 2, phase * v);
        _alongY.FillExponentials(drift.AlongY!, phase * b / 2, phase * u);
    }

    /// <summary>With weight·H.</summary>
    public void FillEnergies(Drift drift, double weight)
    {
        _alongX.FillSums(drift.AlongX!, weight * _inverseMassX / 2, weight * _alpha);
        _alongY.FillSums(drift.AlongY!, weight * _inverseMassY / 2, weight * _beta);
    }

    /// <summary>Σ (−θ²)ᵏ/(2k + firstPower)!, which is cos θ, sin(θ)/θ or (θ − sin θ)/θ³, with no cancellation at small θ.</summary>
    private static Complex Series(Complex squaredAngle, int firstPower)
    {
        const int Terms = 10;
        Complex term = firstPower == 3 ? 1.0 / 6 : 1;
        Complex tail = 0;
        for (int power = firstPower + 2 * Terms; power > firstPower; power -= 2)
            tail = -(1 + tail) * squaredAngle / (power * (power - 1));
        return term * (1 + tail);
    }

    /// <summary>p² of an axis, and p times the other axis's position.</summary>
    private static FactorFormula Along(int axis, Region region, BoundHamiltonian bound)
    {
        var samplers = new SamplerSet(bound.SpaceOf(region, AxisSet.Of(axis), bound.Stepper.Mode, bound.Hamiltonian.Hbar));
        Field momentum = Field.Coordinate(axis);
        Sampler square = samplers.Add(momentum * momentum, null);
        Sampler shear = samplers.Add(momentum * Field.Coordinate(1 - axis), null);
        return new FactorFormula([square], [shear], bound.Workspace.Kernels);
    }
}
