using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using HpcSplit.Runs;

namespace HpcSplit.Native;

/// <summary>hpcsplit_status.</summary>
internal enum Status { Ok, BadArgument, BadHandle, Busy, NotFinite, OutOfMemory, NoFftw, NoEngine, Failed, Cancelled, Diverged, FileError }

internal sealed class StatusException(Status status, string message) : Exception(message)
{
    public Status Status => status;
}

/// <summary>Turns exceptions into a status and a message for the calling thread.</summary>
internal static unsafe class Errors
{
    [ThreadStatic]
    private static byte[]? t_message;

    [ThreadStatic]
    private static bool t_failed;

    public static Status Record(Exception exception)
    {
        (t_failed, t_message) = (true, null);
        try
        {
            t_message = Pinned(exception.Message);
        }
        catch (OutOfMemoryException)
        {
            return Status.OutOfMemory;
        }
        return exception switch
        {
            StatusException known => known.Status,
            ArgumentException or InputException => Status.BadArgument,
            OperationCanceledException => Status.Cancelled,
            DivergedException => Status.Diverged,
            IOException or UnauthorizedAccessException => Status.FileError,
            OutOfMemoryException => Status.OutOfMemory,
            FftwUnavailableException => Status.NoFftw,
            _ => Status.Failed,
        };
    }

    public static Status Guard(Action call)
    {
        try
        {
            call();
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Record(e);
        }
    }

    /// <summary>A C string that stays in place for as long as it is referenced.</summary>
    public static byte[] Pinned(string text)
    {
        byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    public static byte* Address(ReadOnlySpan<byte> pinned) => (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(pinned));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_last_error")]
    private static byte* LastError() => Address(t_message ?? (t_failed ? "Out of memory.\0"u8 : "\0"u8));
}
