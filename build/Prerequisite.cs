namespace HpcSplit.Build;

/// <summary>Something that the system provides, with its packages for each package manager.</summary>
internal sealed record Prerequisite(string Name, Func<bool> IsPresent, string Apt, string Dnf, string Pacman, string Brew, string Windows)
{
    public const string ArmLibraries = "/usr/aarch64-linux-gnu";

    private const string ArmOpenSslName = "arm-openssl";

    public static readonly Prerequisite Fftw = new(
        "FFTW", () => FftwLibrary.IsAvailable,
        "libfftw3-double3", "fftw-libs-double", "fftw", "fftw", "vcpkg install fftw3[threads]");

    public static readonly Prerequisite FftwHeaders = new(
        "FFTW's headers", () => HasHeader("cc", "fftw3.h"),
        "libfftw3-dev", "fftw-devel", "fftw", "fftw", "vcpkg install fftw3[threads]");

    public static readonly Prerequisite CCompiler = new(
        "a C compiler", () => OperatingSystem.IsWindows() ? HasVisualStudio : HasHeader("cc", "stdio.h"),
        "build-essential", "gcc make", "base-devel", "gcc", "winget install Microsoft.VisualStudio.2022.BuildTools "
            + "--override \"--passive --add Microsoft.VisualStudio.Workload.VCTools --includeRecommended\"");

    public static readonly Prerequisite CMake = new(
        "CMake", () => new Command("cmake", "--version").Succeeds,
        "cmake", "cmake", "cmake", "cmake", "winget install Kitware.CMake");

    /// <summary>Debian's libfftw3-mpi-dev needs fftw3.h but does not depend on its package.</summary>
    public static readonly Prerequisite Mpi = new(
        "MPI", () => HasHeader("mpicc", "fftw3-mpi.h") && new Command("mpirun", "--version").Succeeds,
        "openmpi-bin libopenmpi-dev libfftw3-dev libfftw3-mpi-dev", "openmpi-devel fftw-openmpi-devel", "openmpi fftw-openmpi",
        "open-mpi fftw", "wsl --install");

    public static readonly Prerequisite NumPy = new(
        "NumPy and h5py", () => Python is not null,
        "python3-numpy python3-h5py", "python3-numpy python3-h5py", "python-numpy python-h5py", "numpy",
        "python -m pip install numpy h5py");

    public static readonly Prerequisite ShellCheck = new(
        "ShellCheck", () => new Command("shellcheck", "--version").Succeeds,
        "shellcheck", "ShellCheck", "shellcheck", "shellcheck", "winget install koalaman.shellcheck");

    public static readonly Prerequisite Chromium = new(
        "Chromium", () => Environment.GetEnvironmentVariable("HPCSPLIT_CHROMIUM") is not null
            || new Command("chromium", "--version").Succeeds || new Command("google-chrome", "--version").Succeeds,
        "chromium", "chromium", "chromium", "chromium", "winget install Hibbiki.Chromium");

    public static readonly Prerequisite Pngquant = new(
        "pngquant", () => new Command("pngquant", "--version").Succeeds,
        "pngquant", "pngquant", "pngquant", "pngquant", "choco install pngquant");

    public static readonly Prerequisite Actionlint = FromConda("actionlint", "winget install rhysd.actionlint");

    public static readonly Prerequisite Wine = new(
        "Wine", () => new Command("wine", "--version").Succeeds,
        "wine wine64", "wine", "wine", "wine-stable", "wsl --install");

    public static readonly Prerequisite Qemu = new(
        "QEMU and Arm's C++ library",
        () => File.Exists($"{ArmLibraries}/lib/libstdc++.so.6") && new Command("qemu-aarch64", "--version").Succeeds,
        "qemu-user libc6-arm64-cross libstdc++6-arm64-cross", "qemu-user", "qemu-user aarch64-linux-gnu-gcc", "qemu", "wsl --install");

    /// <summary>.NET takes its checksums from OpenSSL, which Debian's packages for cross-compiling lack.</summary>
    public static readonly Prerequisite ArmOpenSsl = new(
        ArmOpenSslName, () => File.Exists($"{ArmOpenSslFolder}/libssl.so.3"), "", "", "", "", "wsl --install")
    {
        FromCondaForge = ["--platform", "linux-aarch64", "openssl=3"],
    };

    public static string ArmOpenSslFolder => $"{Conda.Prefix(ArmOpenSslName)}/lib";

    /// <summary>What to ask conda-forge for, in place of the system's packages. It goes into the folder of <see cref="Name"/>.</summary>
    public string[]? FromCondaForge { get; private init; }

    /// <summary>A Python with NumPy and h5py. The first on PATH is often not the one that the system's packages serve.</summary>
    public static string? Python => field ??= Pythons.FirstOrDefault(python => new Command(python, "-c", "import numpy, h5py").Succeeds);

    /// <summary>The Pythons to try, in order.</summary>
    public static IEnumerable<string> Pythons =>
        new[] { Environment.GetEnvironmentVariable("HPCSPLIT_PYTHON") ?? "", "python3", "/usr/bin/python3", "python" }.Except([""]);

    private static bool HasVisualStudio =>
        Directory.Exists(Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFilesX86), "Microsoft Visual Studio"));

    /// <summary>Start it by <see cref="Conda.Program"/>.</summary>
    private static Prerequisite FromConda(string name, string windows) =>
        new(name, () => new Command(Conda.Program(name), "--version").Succeeds, "", "", "", "", windows) { FromCondaForge = [name] };

    private static bool HasHeader(string compiler, string header) =>
        new Command(compiler, "-E", "-I/opt/homebrew/include", "-include", header, "-x", "c", "-").Succeeds;
}
