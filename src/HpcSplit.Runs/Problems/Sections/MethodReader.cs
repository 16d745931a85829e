using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Reads the words of time.scheme that name a method in place of a splitting scheme.</summary>
internal static class MethodReader
{
    public static readonly string[] Words = ["auto", ChebyshevSolver.Word, ExactSolver.Word];

    /// <summary>Null where the key is absent, or names a scheme.</summary>
    public static Method? Named(Section time) => (time["scheme"]?.Value as string)?.Trim().ToLowerInvariant() switch
    {
        "auto" => Method.Auto,
        ChebyshevSolver.Word => Method.Chebyshev,
        ExactSolver.Word => Method.Exact,
        _ => null,
    };

    public static string Word(Method method) => method.ToString().ToLowerInvariant();
}
