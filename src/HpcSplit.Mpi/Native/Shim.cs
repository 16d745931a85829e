using System.Runtime.InteropServices;

namespace HpcSplit.Mpi;

/// <summary>The functions of native/mpi/shim.c. Only the thread that started MPI may call them.</summary>
internal static unsafe partial class Shim
{
    private const string Library = "hpcsplit_mpi";
    private const int Version = 2;

    /// <summary>Loads the shim, once in a process.</summary>
    /// <exception cref="MpiUnavailableException">There is none, and none can be compiled.</exception>
    public static void Load()
    {
        string path = ShimFile.Provide();
        KeepSignals();
        nint library;
        try
        {
            library = NativeLibrary.Load(path);
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            // The loader's own reason is the last line of the runtime's long advice.
            throw new MpiUnavailableException($"{path} cannot be loaded: {failure.Message.Trim().Split('\n')[^1]}");
        }
        if (!NativeLibrary.TryGetExport(library, "hpcsplit_mpi_version", out nint version)
            || ((delegate* unmanaged<int>)version)() != Version)
            throw new MpiUnavailableException(
                $"{path} is not the shim of this version of hpcsplit. Compile it again with `bash {ShimFile.Script} DIR`.");
        NativeLibrary.SetDllImportResolver(typeof(Shim).Assembly, (name, _, _) => name == Library ? library : 0);
        RefuseTwoMpis(path);
    }

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_start")]
    public static partial void Start(out int rank, out int size, out int neighbours,
        [MarshalAs(UnmanagedType.Bool)] out bool allowsThreads);

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_finish")]
    public static partial void Finish();

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_sum")]
    public static partial void Sum(Span<double> values, int count);

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_least")]
    public static partial void Least(Span<int> values, int count);

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_broadcast")]
    public static partial void Broadcast(Span<byte> bytes, int count, int from);

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_plan_transpose")]
    public static partial nint PlanTranspose(double* blocks, int length);

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_transpose")]
    public static partial void Transpose(nint plan, double* blocks);

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_destroy_plan")]
    public static partial void DestroyPlan(nint plan);

    /// <summary>
    /// As it loads, UCX takes over SIGHUP, which asks for a checkpoint, and SIGSEGV and SIGFPE, which .NET turns into
    /// exceptions. Native code does not see what .NET's own setter changes.
    /// </summary>
    private static void KeepSignals()
    {
        if (OperatingSystem.IsWindows())
            return;
        _ = SetVariable("UCX_DEBUG_SIGNO", "0", overwrite: false);
        _ = SetVariable("UCX_ERROR_SIGNALS", "", overwrite: false);
    }

    private static void RefuseTwoMpis(string path)
    {
        Libraries(out nint ourName, out nint fftwsName);
        string? ours = Marshal.PtrToStringUTF8(ourName);
        string? fftws = Marshal.PtrToStringUTF8(fftwsName);
        if (ours is null || fftws is null || ours == fftws)
            return;
        throw new IOException($"{path} links two MPIs: it was compiled with {ours}, but FFTW-MPI was built on {fftws}. "
            + "Set MPICC to the compiler of FFTW's MPI and use its launcher, "
            + "or point CPPFLAGS and LDFLAGS at an FFTW that was built on yours.");
    }

    [LibraryImport(Library, EntryPoint = "hpcsplit_mpi_libraries")]
    private static partial void Libraries(out nint ours, out nint ofFftw);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, [MarshalAs(UnmanagedType.Bool)] bool overwrite);
}
