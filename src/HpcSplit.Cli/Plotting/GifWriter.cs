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
    private const byte Extension = 0x21, GraphicControl = 0xF9, Image = 0x2C, Trailer = 0x3B;
    private const byte HasPalette = 0x80, PaletteSize = 0x07, KeepFrame = 0x04;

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

        // What has not changed is left out or transparent, which costs next to nothing and cannot flicker.
        SKRectI part = before is null ? picture.Info.Rect : Changed(now, old, picture.Width);
        uint[] changes = new uint[part.Width * part.Height];
        for (int y = part.Top, k = 0; y < part.Bottom; y++)
        {
            for (int at = y * picture.Width + part.Left; at < y * picture.Width + part.Right; at++)
                changes[k++] = old.IsEmpty || now[at] != old[at] ? now[at] : 0;
        }
        byte[] still = GifEncoder.Encode(
            MemoryMarshal.AsBytes(changes.AsSpan()), part.Width, part.Height, channels: 4, new GifEncodeOptions { Dither = false });
        return AsFrame(still, part, hundredths);
    }

    /// <summary>The smallest rectangle that holds every difference, or one pixel if there is none.</summary>
    private static SKRectI Changed(ReadOnlySpan<uint> now, ReadOnlySpan<uint> old, int width)
    {
        SKRectI? part = null;
        for (int y = 0; y < now.Length / width; y++)
        {
            int left = now.Slice(y * width, width).CommonPrefixLength(old.Slice(y * width, width));
            if (left == width)
                continue;
            int right = width;
            while (now[y * width + right - 1] == old[y * width + right - 1])
                right--;
            var row = new SKRectI(left, y, right, y + 1);
            part = SKRectI.Union(part ?? row, row);
        }
        return part ?? new SKRectI(0, 0, 1, 1);
    }

    private static byte[] AsFrame(ReadOnlySpan<byte> still, SKRectI part, int hundredths)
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
        byte[] descriptor = [Image, .. Word(part.Left), .. Word(part.Top), .. Word(part.Width), .. Word(part.Height)];
        return [.. control, .. descriptor, (byte)(HasPalette | size), .. palette, .. rest[DescriptorLength..]];
    }

    private static byte[] Word(int value)
    {
        byte[] bytes = new byte[2];
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, checked((ushort)value));
        return bytes;
    }
}
