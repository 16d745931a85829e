using System.Reflection;
using PureHDF;

namespace HpcSplit.Runs;

/// <summary>The types of HDF5 that are numbers, in NumPy's terms.</summary>
internal static class Hdf5Elements
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>The parts of a complex number in h5py, netCDF and Julia, in MATLAB, and in C and Fortran programs.</summary>
    private static readonly string[] ComplexParts = ["r i", "real imag", "re im", "real imaginary"];

    /// <summary>Null if the elements are not numbers that we read.</summary>
    public static NpyType? Of(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => Number('f', type),
        H5DataTypeClass.FixedPoint => Number(type.FixedPoint.IsSigned ? 'i' : 'u', type),

        // h5py's booleans.
        H5DataTypeClass.Enumerated when type.Size == 1 => Of(type.Enumeration.BaseType),
        H5DataTypeClass.Compound when type.Compound.Members is [var real, var imaginary] => Pair(real, imaginary, type.Size),
        _ => null,
    };

    private static NpyType? Number(char kind, IH5DataType type) => NpyType.Parse($"{(IsBigEndian(type) ? '>' : '<')}{kind}{type.Size}");

    private static NpyType? Pair(CompoundMember real, CompoundMember imaginary, int size)
    {
        bool named = ComplexParts.Contains($"{real.Name} {imaginary.Name}", StringComparer.OrdinalIgnoreCase);
        if (!named || Of(real.Type) is not { Kind: 'f', Size: > 2 } part || part != Of(imaginary.Type))
            return null;
        bool packed = real.Offset == 0 && imaginary.Offset == part.Size && size == 2 * part.Size;
        return packed ? part with { Kind = 'c', Size = size } : null;
    }

    /// <summary>
    /// PureHDF neither converts the byte order nor shows it. The names are constants, so that compiling ahead of time keeps what they
    /// name, and if a later version moves them this fails rather than guesses.
    /// </summary>
    private static bool IsBigEndian(IH5DataType type)
    {
        object? message = Type.GetType("PureHDF.VOL.Native.NativeDataType, PureHDF")!.GetField("_dataType", Any)!.GetValue(type);
        object? bits = Type.GetType("PureHDF.VOL.Native.DatatypeMessage, PureHDF")!.GetProperty("BitField", Any)!.GetValue(message);
        object? order = Type.GetType("PureHDF.VOL.Native.IByteOrderAware, PureHDF")!.GetProperty("ByteOrder", Any)!.GetValue(bits);
        return order?.ToString() switch
        {
            "LittleEndian" => false,
            "BigEndian" => true,
            _ => throw new NotSupportedException($"The byte order is {order}."),
        };
    }
}
