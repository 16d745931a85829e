using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Sdcb.SimdCodecs.Gif;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>
/// Writes an endless GIF frame by frame. The library takes an animation only whole, so it encodes each frame as a still
/// picture with a palette of its own, and this joins those. The layout is that of the GIF89a specification.
/// </summary>
internal static class GifWriter
{
    private const int HeaderLength = 13, DescriptorLength = 10;
    private const byte Extension = 0x21, GraphicControl = 0xF9, Trailer = 0x3B, HasPalette = 0x80, PaletteSize = 0x07, KeepFrame = 0x04;

    public static void Begin(Stream file, SKSizeI size)
    {
        file.Write([.. "GIF89a"u8, .. Word(size.Width), .. Word(size.Height), 0x70, 0, 0]);
        file.Write([Extension, 0xFF, 11, .. "NETSCAPE2.0"u8, 3, 1, 0, 0, 0]);
    }

    public static void End(Stream file) => file.Write([Trailer]);

    /// <summary>The bytes that turn one picture into the next, and show it for so many hundredths of a second.</summary>
    public static byte[] Frame(SKBitmap picture, SKBitmap? before, int hundredths)
    {
        ReadOnlySpan<uint> now = MemoryMarshal.Cast<byte, uint>(picture.GetPixelSpan());
        ReadOnlySpan<uint> old = before is null ? [] : MemoryMarshal.Cast<byte, uint>(before.GetPixelSpan());

        // What has not changed is transparent, which costs next to nothing and cannot flicker.
        uint[] changed = now.ToArray();
        for (int k = 0; k < old.Length; k++)
        {
            if (now[k] == old[k])
                changed[k] = 0;
        }
        byte[] still = GifEncoder.Encode(
            MemoryMarshal.AsBytes(changed.AsSpan()), picture.Width, picture.Height, channels: 4, new GifEncodeOptions { Dither = false });
        return AsFrame(still, hundredths);
    }

    private static byte[] AsFrame(ReadOnlySpan<byte> still, int hundredths)
    {
        int size = still[10] & PaletteSize;
        ReadOnlySpan<byte> palette = still.Slice(HeaderLength, 3 << (size + 1));
        ReadOnlySpan<byte> rest = still[(HeaderLength + palette.Length)..^1];
        byte[] control = [Extension, GraphicControl, 4, KeepFrame, .. Word(hundredths), 0, 0];
        if (rest is [Extension, GraphicControl, _, byte flags, _, _, byte transparent, ..])
        {
            control[3] |= (byte)(flags & 1);
            control[6] = transparent;
            rest = rest[control.Length..];
        }
        return [.. control, .. rest[..(DescriptorLength - 1)], (byte)(HasPalette | size), .. palette, .. rest[DescriptorLength..]];
    }

    private static byte[] Word(int value)
    {
        byte[] bytes = new byte[2];
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, checked((ushort)value));
        return bytes;
    }
}
