namespace HpcSplit.Analysis;

/// <summary>
/// Measures one source of error, with runs in which one setting is finer by a factor each time. It goes on until the last
/// change is small beside the whole, and does not trust a run whose audit still blames this source: two grids that both
/// miss a barrier agree perfectly.
/// </summary>
internal sealed class Ladder
{
    /// <summary>The last change, over the whole, below which the whole is known well enough.</summary>
    private const double Settled = 0.3;

    /// <summary>An error that falls by more than this at each rung is followed to the aim, since no power law predicts it.</summary>
    private const double Steep = 0.05;

    /// <summary>Differences below this may be rounding, which no rung lowers.</summary>
    private const double Rounding = 1e-11;

    private const int MostRungs = 12;

    public required Grid Tested { get; init; }

    public required string Cause { get; init; }

    public required int Factor { get; init; }

    /// <summary>The error that the advice aims at.</summary>
    public required double Aim { get; init; }

    /// <summary>For a setting whose error falls as a power: the least share of it that one rung leaves. Otherwise 0.</summary>
    public double BestRatio { get; init; }

    /// <summary>The runs at the first, the last but one and the last multiple of the setting, or null if the last costs too much.</summary>
    public required Func<long, (Trial First, Trial Previous, Trial Last)?> RunAt { get; init; }

    public Verdict Climb()
    {
        Verdict verdict = Verdict.Unmeasured("A finer run would not fit in memory.");
        double lastChange = double.NaN;
        long multiple = 1;
        for (int rung = 1; rung <= MostRungs; rung++)
        {
            multiple *= Factor;
            if (RunAt(multiple) is not var (first, previous, last))
                break;
            double whole = first.DistanceFrom(last, Tested);
            double change = previous.DistanceFrom(last, Tested);
            double[] errors = first.ValuesFrom(last);
            bool isTrusted = !last.Blames(Cause);
            if (isTrusted && change <= Math.Max(Aim, Rounding))
                return new Verdict(whole, errors, (double)multiple / Factor, null);

            // Until the audit is content, convergence may be as slow and as uneven as at a jump.
            double ratio = Math.Clamp(rung == 1 ? 1 : change / lastChange, BestRatio, 1.0 / Factor);
            if (!isTrusted || double.IsNaN(ratio))
                ratio = 1.0 / Factor;
            double left = isTrusted ? change * ratio : Math.Max(change * ratio, whole / multiple);
            double advised = multiple * Math.Pow(Factor, Math.Log(Aim / left) / Math.Log(ratio));
            bool isSettled = rung > 1 && change < Settled * whole;
            verdict = new Verdict(whole, errors, advised, isSettled
                ? null
                : "The reruns have not converged, so this is only a rough size.");
            if (isSettled && (BestRatio > 0 || change > Steep * lastChange))
                break;
            lastChange = change;
        }
        return verdict;
    }
}

/// <summary>What a ladder found.</summary>
/// <param name="Error">The relative error of the final state.</param>
/// <param name="ValueErrors">The error of each of <see cref="Trial.Values"/>.</param>
/// <param name="Multiple">By how much to refine the setting to reach the aim.</param>
/// <param name="Doubt">Why the error is rough or missing, or null.</param>
internal sealed record Verdict(double Error, double[] ValueErrors, double Multiple, string? Doubt)
{
    public static Verdict None { get; } = new(0, [], 1, null);

    public static Verdict Unmeasured(string reason) => new(double.NaN, [], 1, reason);
}
