namespace HpcSplit;

/// <summary>FFTW was asked for and could not be loaded. The message lists what was tried and how to install it.</summary>
public sealed class FftwUnavailableException : Exception
{
    internal FftwUnavailableException(string message) : base(message) { }
}
