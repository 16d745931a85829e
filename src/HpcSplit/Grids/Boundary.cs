namespace HpcSplit;

/// <summary>What ψ does at the two ends of an axis.</summary>
public enum Boundary
{
    /// <summary>What leaves at one end comes back at the other. The modes are plane waves.</summary>
    Periodic,

    /// <summary>ψ = 0 at both ends. The modes are sines.</summary>
    Wall,

    /// <summary>∂ψ = 0 at both ends. The modes are cosines.</summary>
    Neumann,
}
