using System.Globalization;

namespace HpcSplit.Runs;

/// <summary>
/// Gives the work of one call the command's culture, whatever its host's is, so that messages and files spell numbers alike.
/// Threads that the work starts inherit it.
/// </summary>
internal readonly struct InvariantCulture : IDisposable
{
    private readonly CultureInfo _hosts = CultureInfo.CurrentCulture;

    public InvariantCulture() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    public void Dispose() => CultureInfo.CurrentCulture = _hosts;
}
