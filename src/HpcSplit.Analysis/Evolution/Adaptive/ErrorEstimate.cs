namespace HpcSplit.Analysis;

/// <summary>
/// The size of the error that <see cref="Twins"/> carry. A step h resonates with energies that lie 2πħ/h or more from the
/// state's. So where there is <see cref="Roughness"/>, the twin's gain is believed only for the part of the error at nearer
/// energies, and the far part counts for more.
/// </summary>
/// <param name="Norm">The norm of the carried error.</param>
/// <param name="Far">Its <see cref="Twins.FarPart"/>.</param>
/// <param name="Step">The unsigned step that the far part was measured for.</param>
/// <param name="Resonant">What the far parts of all blocks add to the norm, in quadrature.</param>
internal readonly record struct ErrorEstimate(double Norm, double Far, double Step, double Resonant)
{
    public double Total => double.Hypot(Norm, Resonant);

    /// <summary>How many times the carried error the whole is.</summary>
    public double Excess => Norm > 0 ? Total / Norm : 1;

    public static ErrorEstimate From(IReadOnlyDictionary<string, double> numbers) => new(
        numbers["error"], numbers.GetValueOrDefault("far"), numbers.GetValueOrDefault("far_step"), numbers.GetValueOrDefault("resonant"));

    public void Save(Dictionary<string, double> numbers)
    {
        numbers["error"] = Norm;
        numbers["far"] = Far;
        numbers["far_step"] = Step;
        numbers["resonant"] = Resonant;
    }

    /// <summary>The estimate after a block.</summary>
    /// <param name="norm">The new norm of the carried error.</param>
    /// <param name="far">Its new far part.</param>
    /// <param name="step">The block's unsigned step.</param>
    /// <param name="doubt">How many times too small the far part's growth may be, which is above 1.</param>
    public ErrorEstimate After(double norm, double far, double step, double doubt)
    {
        far = double.IsFinite(far) ? far : norm;
        double earlier = Far > 0 ? Far * Math.Pow(step / Step, Twins.Power) : 0;
        double before = Math.Min(Norm, earlier);
        double now = Math.Min(norm, far);
        if (now < before)
        {
            // A drive can bring a resonant error back to near energies, so it fades only as the whole error does.
            double kept = Math.Max(now / before, Math.Min(1, norm / Norm));
            return new ErrorEstimate(norm, Math.Max(far, kept * earlier), step, kept * Resonant);
        }
        double added = Math.Sqrt((doubt * doubt - 1) * (now - before) * (now + before));
        return new ErrorEstimate(norm, far, step, double.Hypot(Resonant, added));
    }
}
