namespace HpcSplit.Analysis;

/// <summary>What kind of scheme to search for, and how hard.</summary>
internal sealed record DesignBrief
{
    public const int MostStages = 24;
    public const int HighestOrder = 8;

    public required int Stages { get; init; }

    /// <summary>The effective order if <see cref="Processed"/>.</summary>
    public required int Order { get; init; }

    public Symmetry Symmetry { get; init; } = Symmetry.Palindromic;

    public bool ComplexA { get; init; }

    /// <summary>Holds for c too.</summary>
    public bool ComplexB { get; init; }

    public bool Gradient { get; init; }

    public bool Processed { get; init; }

    /// <summary>Whether the order must hold for any two operators, and not only for a scalar potential.</summary>
    public bool General { get; init; }

    /// <summary>Whether every a and b must have a positive real part.</summary>
    public bool Positive { get; init; }

    /// <summary>Null tries both.</summary>
    public Flow? First { get; init; }

    /// <summary>Real parts that are given, by names such as a1, counted in order of application.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();

    public int Starts { get; init; } = 200;

    public int Seed { get; init; } = 1;

    /// <summary>If there are any, their errors are minimised in place of the leading error.</summary>
    public IReadOnlyList<TrainingProblem> Training { get; init; } = [];

    /// <summary>The degree up to which the processor is exact; the <see cref="Order"/> unless given.</summary>
    public int? ProcessorOrder { get; init; }

    /// <exception cref="ArgumentException">The wishes contradict each other.</exception>
    public void Check()
    {
        bool complex = ComplexA || ComplexB;
        if (Gradient && General)
            throw new ArgumentException("Force gradients need a scalar potential, so such a scheme has no order for any two operators.");
        if (Symmetry == Symmetry.SymmetricConjugate && !complex)
            throw new ArgumentException("A symmetric-conjugate scheme with real coefficients is palindromic. Ask for complex b.");
        if (Symmetry == Symmetry.Palindromic && Order % 2 == 1)
            throw new ArgumentException($"A palindromic scheme has an even order. Ask for {Order + 1}, or for another symmetry.");
        if (Training.Count > 0 && complex)
            throw new ArgumentException("Training needs a unitary step, and so real coefficients.");
        if (ProcessorOrder is not null && (!Processed || ProcessorOrder < Order))
            throw new ArgumentException("Only a processed scheme has a processor, whose order is at least the scheme's.");
    }
}
