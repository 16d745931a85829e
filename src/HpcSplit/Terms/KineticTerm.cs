namespace HpcSplit.Terms;

/// <summary>A term that is diagonal in momentum.</summary>
internal abstract record KineticTerm : Term
{
    /// <summary>One axis's share of the energy at a momentum.</summary>
    public abstract double Energy(int axis, double momentum);
}
