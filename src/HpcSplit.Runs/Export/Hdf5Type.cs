using System.Buffers.Binary;

namespace HpcSplit.Runs;

/// <summary>A type of element, as the datatype message of the HDF5 file format spells it.</summary>
internal sealed class Hdf5Type(params byte[] message)
{
    public static readonly Hdf5Type Double = new(0x11, 0x20, 63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52, 0xFF, 0x03, 0, 0);

    public static readonly Hdf5Type Int32 = Integer(4, signed: true);

    public static readonly Hdf5Type Int64 = Integer(8, signed: true);

    /// <summary>h5py takes a compound of "r" and "i" for a complex number.</summary>
    public static readonly Hdf5Type Complex = Pair("r"u8, Double, "i"u8, Double);

    /// <summary>UTF-8 of any length.</summary>
    public static readonly Hdf5Type Text = new([0x19, 0x01, 0x01, 0, 16, 0, 0, 0, .. Integer(1, signed: false).Message]);

    public static readonly Hdf5Type Reference = new(0x17, 0, 0, 0, 8, 0, 0, 0);

    public static readonly Hdf5Type References = new([0x19, 0, 0, 0, 16, 0, 0, 0, .. Reference.Message]);

    /// <summary>A data set that uses a dimension scale, and for which of its axes.</summary>
    public static readonly Hdf5Type UseOfScale = Pair("dataset"u8, Reference, "dimension"u8, Int32);

    public ReadOnlySpan<byte> Message => message;

    public int Size => BinaryPrimitives.ReadInt32LittleEndian(Message[4..]);

    /// <summary>A string that ends with a null within so many bytes.</summary>
    public static Hdf5Type FixedText(int size) => new(0x13, 0, 0, 0, (byte)size, (byte)(size >> 8), 0, 0);

    private static Hdf5Type Integer(byte size, bool signed) =>
        new(0x10, signed ? (byte)0x08 : (byte)0, 0, 0, size, 0, 0, 0, 0, 0, (byte)(8 * size), 0);

    private static Hdf5Type Pair(ReadOnlySpan<byte> firstName, Hdf5Type first, ReadOnlySpan<byte> secondName, Hdf5Type second) => new(
    [
        0x36, 2, 0, 0, (byte)(first.Size + second.Size), 0, 0, 0,
        .. firstName, 0, 0, .. first.Message,
        .. secondName, 0, (byte)first.Size, .. second.Message,
    ]);
}
