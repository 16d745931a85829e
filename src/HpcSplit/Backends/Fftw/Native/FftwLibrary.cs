using System.Runtime.InteropServices;

namespace HpcSplit.Backends;

/// <summary>
/// Finds the system's FFTW. It is loaded by hand, since a DllImport resolver is a setting that the host may want for
/// itself. A miss is not remembered, so a process can install FFTW or set its path and try again.
/// </summary>
internal static class FftwLibrary
{
    /// <summary>The environment variable that names the library or its folder. When it is set, nothing else is tried.</summary>
    public const string PathVariable = "HPCSPLIT_FFTW";

    private static readonly Lock s_loading = new();
    private static volatile FftwFunctions? s_loaded;

    public static bool IsAvailable => Load([]) is not null;

    /// <summary>The entry points; throws <see cref="FftwUnavailableException"/> if there is no FFTW.</summary>
    public static FftwFunctions Functions
    {
        get
        {
            List<string> misses = [];
            return Load(misses) ?? throw Unavailable(misses);
        }
    }

    private static string[] FileNames =>
        OperatingSystem.IsWindows() ? ["libfftw3-3.dll", "fftw3.dll", "libfftw3.dll"]
        : OperatingSystem.IsMacOS() ? ["libfftw3.3.dylib", "libfftw3.dylib"]
        : ["libfftw3.so.3", "libfftw3.so"];

    /// <summary>The empty folder stands for the system loader's own search.</summary>
    private static string[] Folders =>
        OperatingSystem.IsWindows() ? [AppContext.BaseDirectory, ""]
        : OperatingSystem.IsMacOS() ? [AppContext.BaseDirectory, "", "/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"]
        : [AppContext.BaseDirectory, "", "/usr/local/lib", "/home/linuxbrew/.linuxbrew/lib"];

    public static void Require() => _ = Functions;

    /// <summary>The libraries to try, in order, given the value of <see cref="PathVariable"/>.</summary>
    public static IEnumerable<string> Candidates(string? chosen)
    {
        if (string.IsNullOrWhiteSpace(chosen))
            return Folders.SelectMany(InFolder).Distinct();
        return Directory.Exists(chosen) ? InFolder(chosen) : [chosen];

        static IEnumerable<string> InFolder(string folder) => FileNames.Select(name => Path.Combine(folder, name));
    }

    /// <summary>The first candidate that is FFTW, or null. Each that is not adds a line to <paramref name="misses"/>.</summary>
    public static FftwFunctions? Open(IEnumerable<string> candidates, List<string> misses)
    {
        foreach (string path in candidates)
        {
            nint library = 0;
            try
            {
                library = NativeLibrary.Load(path);
                return new FftwFunctions(library, OpenThreads(library, path));
            }
            catch (EntryPointNotFoundException)
            {
                NativeLibrary.Free(library);
                misses.Add($"{path}: not FFTW 3.3 in double precision");
            }
            catch (Exception e) when (e is DllNotFoundException or BadImageFormatException)
            {
                // The loader's own reason is the last line of the runtime's long advice.
                misses.Add($"{path}: {(File.Exists(path) ? e.Message.Trim().Split('\n')[^1] : "not found")}");
            }
        }
        return null;
    }

    public static FftwUnavailableException Unavailable(IEnumerable<string> misses)
    {
        string install =
            OperatingSystem.IsWindows() ? "`vcpkg install fftw3[threads]` or `conda install -c conda-forge fftw`, and put its DLL on PATH"
            : OperatingSystem.IsMacOS() ? "`brew install fftw`"
            : "`sudo apt-get install libfftw3-double3` (Debian, Ubuntu) or `sudo dnf install fftw-libs-double` (Fedora, RHEL)";
        return new($"FFTW could not be loaded. Tried:\n  {string.Join("\n  ", misses)}\nInstall it with {install}. "
            + $"If {PathVariable} is set, only the library or folder that it names is tried. The fused back end needs no FFTW.");
    }

    private static FftwFunctions? Load(List<string> misses)
    {
        if (s_loaded is { } loaded)
            return loaded;
        lock (s_loading)
            return s_loaded ??= Open(Candidates(Environment.GetEnvironmentVariable(PathVariable)), misses);
    }

    /// <summary>The library with FFTW's thread functions, or 0. Windows builds have them in the main one.</summary>
    private static nint OpenThreads(nint library, string path)
    {
        nint execute = NativeLibrary.GetExport(library, "fftw_execute");
        if (NativeLibrary.TryGetExport(library, "fftw_init_threads", out _))
            return library;
        string name = Path.GetFileName(path).Replace("fftw3", "fftw3_threads", StringComparison.Ordinal);
        if (!NativeLibrary.TryLoad(Path.Combine(Path.GetDirectoryName(path) ?? "", name), out nint threads))
            return 0;

        // One that is linked to another copy of FFTW would set that copy's thread count, not ours.
        bool foreign = NativeLibrary.TryGetExport(threads, "fftw_execute", out nint theirs) && theirs != execute;
        if (!foreign && NativeLibrary.TryGetExport(threads, "fftw_init_threads", out _))
            return threads;
        NativeLibrary.Free(threads);
        return 0;
    }
}
