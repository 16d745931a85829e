using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>An integrator's second state in a checkpoint, where it follows ψ in the same layout. Both methods are collective.</summary>
internal static class CompanionRows
{
    private const int ComplexBytes = 16;

    public static void Write(LocalState companion, string path) => companion.Group.Together(() =>
    {
        using var file = new OutputFile(path, FileMode.Open, FileShare.ReadWrite);
        foreach ((long position, Memory<Complex> values) in Pieces(companion))
        {
            file.Position = position;
            file.Write(MemoryMarshal.AsBytes(values.Span));
        }
        file.Sync();
    });

    public static void Read(LocalState companion, string path) => companion.Group.Together(() =>
    {
        using FileStream file = InputFile.Open(path);
        foreach ((long position, Memory<Complex> values) in Pieces(companion))
        {
            file.Position = position;
            Span<byte> bytes = MemoryMarshal.AsBytes(values.Span);
            if (file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
                throw new InputException($"{path} is cut short.");
        }
    });

    private static IEnumerable<(long Position, Memory<Complex> Values)> Pieces(LocalState state)
    {
        long header = Npy.Header(Npy.StateShape(state.Grid, state.Levels), complex: true).Length;
        int length = state.Values.Length / state.Levels;
        for (int level = 0; level < state.Levels; level++)
        {
            long first = (state.Levels + level) * state.Grid.Points + state.First * state.RowLength;
            for (int done = 0; done < length; done += Npy.PieceLength)
            {
                int count = Math.Min(Npy.PieceLength, length - done);
                yield return (header + ComplexBytes * (first + done), state.Values.AsMemory(level * length + done, count));
            }
        }
    }
}
