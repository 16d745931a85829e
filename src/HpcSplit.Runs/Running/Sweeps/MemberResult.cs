using System.Buffers;
using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>All that one run in memory gives. If it has diverged, the summary says why, and the final state is NaN.</summary>
/// <param name="Index">The member's place in its sweep.</param>
/// <param name="Summary">As that of a run folder, without the description of the problem.</param>
/// <param name="Series">The rows one after the other, in the columns of <see cref="SeriesRow"/>.</param>
/// <param name="Final">The final state.</param>
internal sealed record MemberResult(int Index, RunSummary Summary, double[] Series, Complex[] Final)
{
    /// <summary>Only a problem without a sweep keeps them.</summary>
    public IReadOnlyList<(double Time, Complex[] State)> Snapshots { get; init; } = [];

    /// <summary>The series as lines of CSV that start with the index. That is slow enough to leave to the member's thread.</summary>
    public byte[] Text { get; init; } = [];

    public bool HasDiverged => Summary.Status != RunStatus.Done;

    public static MemberResult FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        T[] Read<T>() where T : struct
        {
            var values = new T[reader.ReadInt32()];
            reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
        return new(reader.ReadInt32(), RunSummary.Parse(reader.ReadString()), Read<double>(), Read<Complex>()) { Text = Read<byte>() };
    }

    /// <summary>For another process of the same job.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Write<T>(T[] values) where T : struct
        {
            writer.Write(values.Length);
            writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }
        writer.Write(Index);
        writer.Write(JsonText.Of(Summary.ToJson()));
        Write(Series);
        Write(Final);
        Write(Text);
        return bytes.ToArray();
    }

    public MemberResult WithText(int columns, ArrayBufferWriter<byte> scratch)
    {
        scratch.ResetWrittenCount();
        for (int first = 0; first < Series.Length; first += columns)
        {
            SeriesWriter.Format([Index], scratch, (byte)',');
            SeriesWriter.Format(Series.AsSpan(first, columns), scratch);
        }
        return this with { Text = scratch.WrittenSpan.ToArray() };
    }
}
