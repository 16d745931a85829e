namespace HpcSplit.Analysis;

/// <summary>One method of moving a <see cref="Course"/> on. What it saves, with its companion, lets it go on with the same bits.</summary>
internal abstract class Solver : IDisposable
{
    public abstract string Name { get; }

    /// <summary>FFT pairs in each step, where that is one number.</summary>
    public virtual int Stages => 0;

    /// <summary>The estimated L² error of the present state.</summary>
    public abstract double Error { get; }

    /// <summary>A second state that a checkpoint must keep at this pause.</summary>
    public abstract Complex[]? Companion { get; }

    public virtual bool MustRewind => false;

    /// <summary>Advances the state and the course to the next pause.</summary>
    public abstract void Advance(Span<Complex> psi);

    public abstract void Save(Dictionary<string, double> numbers);

    /// <summary>Prepares another attempt, before the course goes back to its start.</summary>
    public virtual void Rewind() => throw new InvalidOperationException("Only adaptive steps start again.");

    public virtual void Dispose() { }
}
