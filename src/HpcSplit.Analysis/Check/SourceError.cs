namespace HpcSplit.Analysis;

/// <summary>The error that one source leaves at the end of a run: the step, the grid or the box.</summary>
public sealed record SourceError
{
    /// <summary>The L² error of the final state at its grid points, over its norm. NaN if it could not be measured.</summary>
    public double State { get; internal init; }

    /// <summary>The error of the final norm.</summary>
    public double Norm { get; internal init; }

    /// <summary>The error of the final energy.</summary>
    public double Energy { get; internal init; }

    /// <summary>The error of each level's final population.</summary>
    public IReadOnlyList<double> Populations { get; internal init; } = [];

    /// <summary>The error of each observable's final value.</summary>
    public IReadOnlyList<double> Observables { get; internal init; } = [];

    /// <summary>Why the errors are rough or missing, or null where the reruns have converged.</summary>
    public string? Doubt { get; internal init; }
}
