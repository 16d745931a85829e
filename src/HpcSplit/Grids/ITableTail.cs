namespace HpcSplit.Grids;

/// <summary>Extends the tables of phases of a 1D grid, for a transform that keeps the line in a form of its own between stages.</summary>
internal unsafe interface ITableTail
{
    /// <summary>The length of a table with its tail, which starts as zeros.</summary>
    nint TableDoubles { get; }

    /// <summary>Called once the table holds its phases.</summary>
    void Complete(double* table);
}
