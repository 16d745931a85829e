using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>Wraps .NET's deflate as a PNG. Skia's encoder takes several times as long, which is more than all the drawing.</summary>
internal static class PngWriter
{
    private const byte Rgba = 6, Unfiltered = 0, FromAbove = 2;

    /// <summary>The pixels are bytes of red, green, blue and alpha. Those of a smooth picture compress better as differences.</summary>
    public static byte[] Encode(SKBitmap picture, bool isSmooth)
    {
        using var rows = new MemoryStream();
        using (var deflate = new ZLibStream(rows, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            byte[] line = new byte[1 + 4 * picture.Width];
            for (int y = 0; y < picture.Height; y++)
            {
                ReadOnlySpan<byte> Row(int row) => picture.GetPixelSpan().Slice(row * picture.RowBytes, line.Length - 1);
                line[0] = isSmooth && y > 0 ? FromAbove : Unfiltered;
                Row(y).CopyTo(line.AsSpan(1));
                if (line[0] == FromAbove)
                    Subtract(line.AsSpan(1), Row(y - 1));
                deflate.Write(line);
            }
        }
        return
        [
            0x89, .. "PNG\r\n\x1A\n"u8,
            .. Chunk([.. "IHDR"u8, .. Number((uint)picture.Width), .. Number((uint)picture.Height), 8, Rgba, 0, 0, 0]),
            .. Chunk([.. "IDAT"u8, .. rows.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(Span<byte> row, ReadOnlySpan<byte> above)
    {
        int k = 0;
        for (; k + Vector<byte>.Count <= row.Length; k += Vector<byte>.Count)
            (new Vector<byte>(row[k..]) - new Vector<byte>(above[k..])).CopyTo(row[k..]);
        for (; k < row.Length; k++)
            row[k] -= above[k];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. Number((uint)typeAndData.Length - 4), .. typeAndData, .. Number(Crc32.HashToUInt32(typeAndData))];

    private static byte[] Number(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
