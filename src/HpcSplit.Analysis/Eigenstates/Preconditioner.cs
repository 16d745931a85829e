namespace HpcSplit.Analysis;

/// <summary>Turns residuals into directions in which to improve states: roughly (H − E + σ)⁻¹, times any positive number.</summary>
internal abstract class Preconditioner : IDisposable
{
    public static Preconditioner For(SearchSpace space) => space.Options.GivenScheme is Scheme scheme
        ? new ImaginaryTime(space, scheme)
        : new KineticPreconditioner(space);

    /// <summary>Suits it to states like this one, whose mean of H is given.</summary>
    public abstract void Tune(MatrixView state, double energy);

    /// <summary>Writes a direction for each residual, and may overwrite the residuals.</summary>
    public abstract void Apply(MatrixView residuals, MatrixView directions);

    public virtual void Dispose() { }
}
