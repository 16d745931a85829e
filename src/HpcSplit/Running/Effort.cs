namespace HpcSplit.Running;

/// <summary>The work of a leg. Steps that adapt are known only as far as they have been taken.</summary>
/// <param name="StepsDone">The steps taken so far.</param>
/// <param name="Steps">The steps of the whole leg if they are fixed, and otherwise those so far.</param>
/// <param name="Step">The signed step, or the mean of those so far.</param>
/// <param name="Stages">FFT pairs in each step of a splitting scheme; 0 for the other methods.</param>
/// <param name="FftPairs">The FFT pairs of <paramref name="Steps"/>.</param>
/// <param name="Overhead">The FFT pairs of probes, error estimates and steps that were thrown away.</param>
internal readonly record struct Effort(long StepsDone, long Steps, double Step, int Stages, double FftPairs, double Overhead);
