using Microsoft.Win32.SafeHandles;

namespace HpcSplit.Runs;

/// <summary>A file that is written without a buffer, and whose every failure is an <see cref="IOException"/>.</summary>
internal sealed class OutputFile(string path, FileMode mode = FileMode.Create, FileShare share = FileShare.Read) : Stream
{
    /// <summary>EFBIG.</summary>
    public const int TooLargeError = 27;

    private readonly SafeFileHandle _file = File.OpenHandle(path, mode, FileAccess.Write, share);

    public override bool CanRead => false;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => RandomAccess.GetLength(_file);

    public override long Position { get; set; }

    /// <summary>Whether this is how .NET reports a file that has reached `ulimit -f`, or the limit of its file system.</summary>
    public static bool IsTooLarge(Exception failure) => failure is ArgumentOutOfRangeException
        && failure.Message.Contains("too large for the file system", StringComparison.Ordinal);

    public static IOException TooLarge(string path) =>
        new($"'{path}' would be larger than `ulimit -f` or the file system allows", TooLargeError);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Disk.Observer?.Invoke(DiskChange.Write, path);
        try
        {
            RandomAccess.Write(_file, buffer, Position);
        }
        catch (Exception failure) when (IsTooLarge(failure))
        {
            throw TooLarge(path);
        }
        Position += buffer.Length;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void SetLength(long value)
    {
        try
        {
            RandomAccess.SetLength(_file, value);
        }
        catch (Exception failure) when (IsTooLarge(failure))
        {
            throw TooLarge(path);
        }
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        Position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => Position + offset,
            _ => Length + offset,
        };
        return Position;
    }

    /// <summary>Waits until all that was written is on the disk itself.</summary>
    public void Sync() => Disk.Sync(_file, path);

    public override void Flush()
    {
        // Nothing waits here.
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _file.Dispose();
        base.Dispose(disposing);
    }
}
