using HpcSplit.Schemes;

namespace HpcSplit.Su2;

/// <summary>Finds the first step at which a scheme's eigenvalues leave the unit circle, on a problem with |a| + |b| = 1.</summary>
internal readonly struct ThresholdSearch(Su2Problem problem, Scheme scheme)
{
    /// <summary>What a product of some tens of exponentials may be off by.</summary>
    public const double Rounding = 2e-14;

    /// <summary>The longest step that is tried.</summary>
    public const double Limit = 200;

    /// <summary>With determinant 1, eigenvalues on the unit circle need a real trace.</summary>
    public static bool HasRealTrace(PauliMatrix u) => Math.Abs(u.Scalar.Imaginary) <= 10 * Rounding * Math.Max(1, u.Vector.Length);

    public double Find()
    {
        if (!scheme.UsesGradient && problem.A.Cross(problem.B).Length <= 1e-15 * problem.A.Length * problem.B.Length)
            return double.PositiveInfinity;

        // The trace is analytic in h, so if it is complex anywhere, it is so arbitrarily near 0.
        for (double h = 0.37; h < 6 && !scheme.IsSymmetricConjugate; h += 0.37)
        {
            if (!HasRealTrace(problem.Step(scheme, h)))
                return 0;
        }

        double frequency = 0;
        foreach (Substep substep in scheme.Substeps)
            frequency += substep.Weight.Magnitude * (substep.Flow == Flow.Kinetic ? problem.A : problem.B).Length;
        double spacing = 0.02 / frequency, before = 0, middle = 0;
        for (int k = 1; k * spacing < Limit; k++)
        {
            double h = k * spacing, margin = Margin(h);
            if (Unstable(margin))
                return Edge(h - spacing, h);

            // Where the eigenvalues meet at ±1, an unstable window can be far narrower than the spacing.
            if (middle < before && middle <= margin && Lowest(h - 2 * spacing, h) is var dip && Unstable(Margin(dip)))
                return Edge(h - 2 * spacing, dip);
            before = middle;
            middle = margin;
        }
        return double.PositiveInfinity;
    }

    private static bool Unstable(double margin) => !(margin >= -Rounding);

    // Proportional to |d| − |c|. It has the sign of 1 − (trace / 2)², but keeps its digits where that is small.
    private double Margin(double h)
    {
        PauliVector v = problem.Step(scheme, h).Vector;
        return v.Imaginary.Length - v.Real.Length;
    }

    private double Lowest(double low, double high)
    {
        for (int i = 0; i < 60; i++)
        {
            double inset = 0.45 * (high - low);
            (low, high) = Margin(low + inset) < Margin(high - inset) ? (low, high - inset) : (low + inset, high);
        }
        return (low + high) / 2;
    }

    private double Edge(double stable, double unstable)
    {
        for (int i = 0; i < 60; i++)
        {
            double h = (stable + unstable) / 2;
            (stable, unstable) = Unstable(Margin(h)) ? (stable, h) : (h, unstable);
        }
        return stable;
    }
}
