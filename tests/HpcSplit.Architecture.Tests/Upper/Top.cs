namespace HpcSplit.Architecture.Tests;

/// <summary>Half of a deliberate cycle between the folders Upper and Lower.</summary>
internal sealed class Top
{
    public static int Value() => Innocent.Value();
}
