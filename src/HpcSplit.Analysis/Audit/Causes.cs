namespace HpcSplit.Analysis;

/// <summary>The words for what a warning blames. Later versions may add words.</summary>
public static class Causes
{
    /// <summary>The time step is too large.</summary>
    public const string Step = "step";

    /// <summary>The grid's points are too far apart.</summary>
    public const string Grid = "grid";

    /// <summary>The state meets the boundary, or something jumps across it.</summary>
    public const string Box = "box";

    /// <summary>The state lives where the cutoff has changed the potential, or the potential needs one.</summary>
    public const string Cutoff = "cutoff";

    /// <summary>The numbers are in units that need ħ.</summary>
    public const string Units = "units";

    /// <summary>Scaling the initial state has changed a nonlinear problem.</summary>
    public const string Normalize = "normalize";

    /// <summary>The absorber does not act as it was written.</summary>
    public const string Absorber = "absorber";

    /// <summary>The scheme loses order on this problem.</summary>
    public const string Scheme = "scheme";

    /// <summary>The run is too long for single precision.</summary>
    public const string Precision = "precision";

    /// <summary>The samples are too far apart for a spectrum.</summary>
    public const string Samples = "samples";

    /// <summary>A member of a sweep has diverged.</summary>
    public const string Diverged = "diverged";

    /// <summary>A file of FFTW's wisdom is ignored, which costs only time.</summary>
    public const string Wisdom = "wisdom";

    /// <summary>The cause of a warning that comes as text alone: a propagator's, or one in an old run folder.</summary>
    internal static string Of(string warning)
    {
        bool Says(string phrase) => warning.Contains(phrase, StringComparison.Ordinal);
        if (Says("The wisdom file"))
            return Wisdom;
        if (Says("edge of the box"))
            return Box;
        if (Says("highest momenta"))
            return Grid;
        if (Says("step is too large"))
            return Step;
        if (Says("samples are too far apart"))
            return Samples;
        return Says("Backwards in time") ? Absorber : Scheme;
    }
}
