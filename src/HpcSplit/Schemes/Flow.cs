namespace HpcSplit;

/// <summary>One of the two parts that a scheme alternates between.</summary>
public enum Flow
{
    /// <summary>V, or B of du/dt = Au + Bu. The b coefficients multiply it.</summary>
    Potential,

    /// <summary>T, or A of du/dt = Au + Bu. The a coefficients multiply it.</summary>
    Kinetic,
}
