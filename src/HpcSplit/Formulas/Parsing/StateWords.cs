namespace HpcSplit.Formulas;

/// <summary>The meanings of noise(), state(k) and psi in one formula. Where one is null, the formula cannot use it.</summary>
internal sealed record StateWords
{
    public const string NoiseName = "noise", EigenstateName = "state", PsiName = "psi";

    public static StateWords None { get; } = new();

    /// <summary>Gives new noise, each time that it is written.</summary>
    public Func<Expression>? Noise { get; init; }

    /// <summary>Gives the eigenstate with so many below it.</summary>
    public Func<int, ComplexExpression>? Eigenstate { get; init; }

    /// <summary>The present state's levels, psi1, psi2 and so on.</summary>
    public IReadOnlyList<ComplexExpression> Levels { get; init; } = [];

    /// <summary>The level that the formula is for, which is what psi means.</summary>
    public int OwnLevel { get; init; }

    public static bool IsNoise(string name) => name.Equals(NoiseName, StringComparison.OrdinalIgnoreCase);

    public static bool IsEigenstate(string name) => name.Equals(EigenstateName, StringComparison.OrdinalIgnoreCase);

    public IEnumerable<(string Name, ComplexExpression Value)> Names()
    {
        for (int level = 0; level < Levels.Count; level++)
        {
            yield return ($"{PsiName}{level + 1}", Levels[level]);
            if (level == OwnLevel)
                yield return (PsiName, Levels[level]);
        }
    }
}
