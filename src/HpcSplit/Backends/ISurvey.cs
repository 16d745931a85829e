namespace HpcSplit.Backends;

/// <summary>A look at the whole state, from which a kick learns what it will do.</summary>
internal interface ISurvey : ITally
{
    /// <summary>Called once it has seen every stretch. On a distributed grid the call is collective.</summary>
    void Complete();
}
