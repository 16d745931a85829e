using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>The Castagnoli checksum, on the processor's own instruction.</summary>
internal static class Crc32C
{
    /// <summary>The checksum of earlier bytes, whose own is <paramref name="crc"/> (0 for none), followed by these.</summary>
    public static uint Append(uint crc, ReadOnlySpan<byte> bytes)
    {
        crc = ~crc;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
            crc = BitOperations.Crc32C(crc, word);
        foreach (byte last in bytes[(bytes.Length & ~7)..])
            crc = BitOperations.Crc32C(crc, last);
        return ~crc;
    }

    /// <summary>The checksum of the next <paramref name="length"/> bytes; null if the stream ends before.</summary>
    public static uint? Of(Stream stream, long length)
    {
        byte[] buffer = new byte[Math.Min(length, 1 << 16)];
        uint crc = 0;
        for (int read; length > 0; length -= read)
        {
            read = stream.Read(buffer, 0, (int)Math.Min(length, buffer.Length));
            if (read == 0)
                return null;
            crc = Append(crc, buffer.AsSpan(0, read));
        }
        return crc;
    }
}
