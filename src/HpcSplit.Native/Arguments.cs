using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcSplit.Native;

/// <summary>Checks C's pointers at the door.</summary>
internal static unsafe class Arguments
{
    public static ref T At<T>(T* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "") where T : unmanaged
    {
        if (pointer is null)
            throw new ArgumentException($"The pointer '{name}' is null.");
        return ref *pointer;
    }

    public static Span<T> Values<T>(T* pointer, long count, [CallerArgumentExpression(nameof(pointer))] string name = "") where T : unmanaged =>
        count is < 0 or > int.MaxValue ? throw new ArgumentException($"'{name}' cannot have {count} values.")
        : count == 0 ? default
        : MemoryMarshal.CreateSpan(ref At(pointer, name), (int)count);

    public static string? OptionalText(byte* pointer) => Marshal.PtrToStringUTF8((nint)pointer);

    public static string Text(byte* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
    {
        _ = At(pointer, name);
        return Marshal.PtrToStringUTF8((nint)pointer)!;
    }
}
