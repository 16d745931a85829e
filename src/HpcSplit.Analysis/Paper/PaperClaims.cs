using HpcSplit.Simd;
using static HpcSplit.Analysis.PaperExperiments;

namespace HpcSplit.Analysis;

/// <summary>A statement of the paper, what was measured, and whether the measurement bears it out.</summary>
internal sealed record Claim(string Where, string Statement, string Measured, bool Reproduced);

/// <summary>Sets the paper's statements beside the measurements. Every verdict is computed.</summary>
internal static class PaperClaims
{
    public static Claim[] Of(PaperExperiments experiments) =>
        [.. OnSchemes(), .. OnSu2(), .. OnLongRuns(experiments), .. OnEfficiency(experiments.Efficiency)];

    public static string Outcome(LongRun run) =>
        run.History.DivergedAt is double time
            ? $"blows up by t = {time:F0}"
            : $"{(run.Grows ? "grows to" : "bounded by")} {run.Level:0.0e0}";

    private static IEnumerable<Claim> OnSchemes()
    {
        (Scheme Scheme, int Order)[] stated =
        [
            (Scheme.Sc3c, 3), (Scheme.Sc3r, 3), (Scheme.Yoshida4, 4), (Scheme.P4c, 4), (Scheme.Sc4c, 4), (Scheme.P4r, 4),
            (Scheme.Sc4r, 4), (Scheme.XiSc4r, 4), (Scheme.XiP4r, 4), (Scheme.Rkn4, 4),
        ];
        yield return new("§1, §4", "sc3c and sc3r have order 3, and the other schemes order 4.",
            List(stated, entry => $"{entry.Scheme} {new SchemeAnalysis(entry.Scheme).GeneralOrder}"),
            stated.All(entry => new SchemeAnalysis(entry.Scheme).GeneralOrder == entry.Order));

        double[] errors = [.. new[] { Scheme.Yoshida4, Scheme.P4c, Scheme.Sc4c }
            .Select(scheme => new SchemeAnalysis(scheme).CompositionError ?? double.NaN)];
        yield return new("§1", "The size of Σγ⁵ is 5.29…, 0.024… and 0.027… for yoshida4, p4c and sc4c.",
            List(errors, error => $"{error:F7}"),
            Starts(errors[0], 5.29, 0.01) && Starts(errors[1], 0.024, 0.001) && Starts(errors[2], 0.027, 0.001));

        int? projected = new SchemeAnalysis(Scheme.Sc3c).ProjectedOrder;
        yield return new("§1", "Projected on the real axis, sc3c has order 4.", $"order {projected}", projected == 4);
        double with = AsymmetryPower(project: true);
        double without = AsymmetryPower(project: false);
        yield return new("§1", "For sc3c, Ψ(−h)Ψ(h) = I + O(h⁸).",
            $"h^{with:F1} with the projection, on the harmonic oscillator; only h^{without:F1} without it", Math.Abs(with - 8) < 0.2);

        IReadOnlyList<Complex> a = Scheme.Sc4r.A, b = Scheme.Sc4r.B;
        Complex printed = 0, shifted = 0, position = 0;
        for (int i = 0; i < a.Count; i++)
        {
            position += a[i];
            printed += b[i] * position;
            shifted += b[i + 1] * position;
        }
        yield return new("§4", "The printed order conditions hold, such as Σ bᵢ (a₁ + … + aᵢ) = 1/2.",
            $"for sc4r that sum is off by {(printed - 0.5).Magnitude:0.00}; "
                + $"with bᵢ₊₁ for bᵢ it is off by {(shifted - 0.5).Magnitude:0e0}", (printed - 0.5).Magnitude < 1e-12);
    }

    private static IEnumerable<Claim> OnSu2()
    {
        // 600 stages for each.
        (Scheme Scheme, double Error)[] errors =
            [.. Su2Errors.Select(series => (series.Scheme, Su2Error(series.Scheme, 600 / series.Scheme.Stages)))];
        double Error(Scheme scheme) => errors.Single(entry => entry.Scheme == scheme).Error;
        yield return new("Fig. 1", "At equal cost the complex schemes beat yoshida4, and those of order 4 beat sc3c.",
            $"with 1201 exponentials: {List(errors, entry => $"{entry.Scheme} {entry.Error:0.0e0}")}",
            Error(Scheme.Sc3c) < Error(Scheme.Yoshida4) && Math.Max(Error(Scheme.P4c), Error(Scheme.Sc4c)) < Error(Scheme.Sc3c));

        (Scheme Scheme, double Early, double Late)[] unitarity =
            [.. Su2Unitarity.Select(series => (series.Scheme, series.Y.Take(10).Max(), series.Y.Max()))];
        yield return new("Fig. 1", "The error in unitarity grows for p4c, and is bounded for sc3c and sc4c.",
            $"to t = 100 and to t = 1000: {List(unitarity, entry => $"{entry.Scheme} {entry.Early:0.0000e0} and {entry.Late:0.0000e0}")}",
            unitarity.All(entry => entry.Scheme == Scheme.P4c ? entry.Late > 5 * entry.Early : entry.Late < 1.01 * entry.Early));

        Su2Problem spin = PaperExperiments.Su2;
        double third = spin.Threshold(Scheme.Sc3c);
        double fourth = spin.Threshold(Scheme.Sc4c);
        double palindromic = spin.Threshold(Scheme.P4c);
        yield return new("Fig. 2", "The eigenvalues stay on the unit circle up to h = 1.7570473 for sc3c and 2.9139468357 for sc4c.",
            $"{third:F11} and {fourth:F11}", Starts(third, 1.7570473, 1e-7) && Starts(fourth, 2.9139468357, 1e-10));
        yield return new("Fig. 2", "For p4c one eigenvalue is outside the circle from h = 0 on.",
            $"threshold {palindromic}; at h = 0.1 it is outside by {spin.Step(Scheme.P4c, 0.1).Eigenvalues.Larger.Magnitude - 1:0.0e0}",
                palindromic == 0);

        double defect = Scheme.All.Where(scheme => scheme.IsSymmetricConjugate && !scheme.IsProcessed)
            .Select(scheme => spin.ProcessedStep(scheme, 0.5))
            .Max(u => (u.Adjoint() * u - PauliMatrix.Identity).SpectralNorm);
        yield return new("Prop. 2.1", "For small steps, a symmetric-conjugate scheme is conjugate to a unitary one.",
            $"at h = 0.5 every such scheme, processed, is unitary to {defect:0e0}", defect < 1e-12);
    }

    private static IEnumerable<Claim> OnLongRuns(PaperExperiments experiments)
    {
        foreach ((PaperProblem problem, int figure) in new[] { (PaperProblem.Quartic, 3), (PaperProblem.PoschlTeller, 5) })
        {
            foreach (LongRun run in experiments.Runs(problem, [.. FirstGroup, .. SecondGroup]))
            {
                bool bounded = run.Scheme.IsSymmetricConjugate && !run.Scheme.HasComplexA;
                yield return new(run.Scheme == Scheme.Sc4r ? "§5" : $"Fig. {figure + (FirstGroup.Contains(run.Scheme) ? 0 : 1)}",
                    $"On the {problem} potential, the errors of {run.Scheme} {(bounded ? "stay bounded" : "grow")}.",
                    $"{Outcome(run)}; spectral radius 1 + {Math.Max(0, run.Prediction.SpectralRadius - 1):0.0e0}", bounded != run.Grows);
            }
        }
        (double norm, double energy) = experiments.OutOfScale;
        yield return new("Fig. 5", "On the Pöschl–Teller potential, the errors of p4r exceed 1e87.",
            $"at t = 8000, {norm:0e0} in norm and {energy:0e0} in energy", !(Math.Max(norm, energy) <= 1e87));
        LongRun[] swapped = experiments.Runs(PaperProblem.Quartic, [.. FirstGroup, .. SecondGroup], swapped: true);
        yield return new("§5", "With T and V swapped, the errors of every scheme grow.",
            List(swapped, run => $"{run.Scheme} {Outcome(run)}"), swapped.All(run => run.Grows));
    }

    private static IEnumerable<Claim> OnEfficiency(Series[] efficiency)
    {
        (Scheme Scheme, double Slope)[] slopes = [.. efficiency.Select(series => (series.Scheme, Slope(series)))];
        yield return new("Fig. 7", "The energy error falls with at least the order of each scheme.",
            $"median slopes: {List(slopes, entry => $"{entry.Scheme} {entry.Slope:F1}")}",
                slopes.All(entry => entry.Slope > entry.Scheme.Order - 0.3));

        double Pairs(Scheme scheme) => scheme.Stages * StepsFor(efficiency.Single(series => series.Scheme == scheme), 1e-9);
        double sc4r = Pairs(Scheme.Sc4r);
        double xi = Pairs(Scheme.XiSc4r);
        double rkn = Pairs(Scheme.Rkn4);
        yield return new("Fig. 7",
            "The symmetric-conjugate schemes of order 4 are not far from rkn4 in efficiency (taken as: within twice its FFTs).",
            $"FFT pairs for an energy error of 1e-9: sc4r {sc4r:F0}, xi-sc4r {xi:F0}, rkn4 {rkn:F0}", Math.Max(sc4r, xi) < 2 * rkn);
    }

    // The median over neighbouring runs whose errors are small, but above rounding.
    private static double Slope(Series series)
    {
        double[] slopes = [.. Enumerable.Range(1, series.X.Length - 1).Where(k => series.Y[k - 1] < 1e-2 && series.Y[k] > 1e-10)
            .Select(k => Math.Log(series.Y[k - 1] / series.Y[k], series.X[k] / series.X[k - 1])).Order()];
        return slopes.Length == 0 ? double.NaN : slopes[slopes.Length / 2];
    }

    // Interpolates on log-log axes, where the curve last crosses the error.
    private static double StepsFor(Series series, double error)
    {
        int k = Array.FindLastIndex(series.Y, y => !(y <= error));
        return k < 0 || k == series.Y.Length - 1 ? double.NaN
            : series.X[k] * Math.Pow(series.X[k + 1] / series.X[k], Math.Log(series.Y[k] / error, series.Y[k] / series.Y[k + 1]));
    }

    private static double AsymmetryPower(bool project)
    {
        var splitter = new Splitter(Scheme.Sc3c, (t, u) => u[0] += t * u[1], (t, u) => u[1] -= t * u[0]) { ProjectOnRealAxis = project };
        double Defect(double h)
        {
            Complex[] u = [1, 0];
            splitter.Advance(u, h, 1);
            splitter.Advance(u, -h, 1);
            return (u[0] - 1).Magnitude + u[1].Magnitude;
        }
        return Math.Log2(Defect(0.2) / Defect(0.1));
    }

    // The paper cuts its figures short rather than rounding them.
    private static bool Starts(double value, double printed, double lastDigit) => value >= printed && value < printed + lastDigit;

    private static string List<T>(IEnumerable<T> items, Func<T, string> show) => string.Join(", ", items.Select(show));
}
