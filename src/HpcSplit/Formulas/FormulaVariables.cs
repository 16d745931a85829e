namespace HpcSplit.Formulas;

/// <summary>The kinds of variable in a formula.</summary>
[Flags]
internal enum FormulaVariables
{
    None = 0,
    Positions = 1,
    Momenta = 2,
    Time = 4,
    WaveVectors = 8,
    Densities = 16,
}
