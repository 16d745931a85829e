namespace HpcSplit.Runs;

/// <summary>Where a <see cref="Recorder"/> puts the results of a run's state. All methods but <see cref="Add"/> are collective.</summary>
internal interface IRunStore
{
    /// <summary>The folder that messages name. Its path is empty if there is none.</summary>
    RunFolder Folder { get; }

    /// <summary>The end of the rows that have been flushed.</summary>
    SeriesMark Mark { get; }

    /// <summary>Whether enough rows wait for a flush.</summary>
    bool IsFull { get; }

    /// <summary>Opens the series, and drops what follows the mark.</summary>
    void Open(SeriesMark mark, IReadOnlyList<string> columns);

    /// <summary>Closes the series, which is about to be cut.</summary>
    void Abandon();

    void Add(ReadOnlySpan<double> row);

    void Flush();

    /// <summary>⟨ψ(start)|ψ⟩.</summary>
    Complex Overlap();

    /// <summary>A number comes again when a leg has started again.</summary>
    void SaveSnapshot(long number, double time);

    void SaveFinal();
}

/// <summary>A store from which a run can be resumed.</summary>
internal interface ICheckpointStore : IRunStore
{
    /// <summary>Saves the state with its record, and says so before it does anything else that can fail.</summary>
    void Save(Checkpoint checkpoint, LocalState? companion, Action whenWhole);
}
