using HpcSplit.Integration;

namespace HpcSplit.Simd;

/// <summary>
/// The numbers of one pointwise flow, which is exp(Rate·(V − Shift − i·min(Γ, LossCap)) + ForceRate·W) for the
/// potential V, the loss Γ and the squared force W.
/// </summary>
internal readonly record struct FlowWeights
{
    /// <summary>−i h b/ħ in real time, for the step h and the scheme's coefficient b.</summary>
    public required Complex Rate { get; init; }

    public Complex ForceRate { get; init; }

    public double Shift { get; init; }

    public double LossCap { get; init; }
}

/// <summary>What the flow of one level reads along a stretch. Only the energy must be present.</summary>
internal struct DiagonalFields
{
    public Block Energy;
    public Block Loss;
    public Block SquaredForce;

    /// <summary>g of an energy g·n, which the flow adds as the density n decays.</summary>
    public double Contact;

    /// <summary>n at the start of the flow; absent where that is the level's own density.</summary>
    public Block Density;
}

/// <summary>An energy that rises evenly from the first point of a stretch.</summary>
internal readonly record struct Ramp(double First, double PerLane, double PerVector)
{
    /// <summary>Where the lanes are unrelated, this stands for the rest: a vector of first values, and one of rises.</summary>
    public Block ByLane { get; init; }
}
