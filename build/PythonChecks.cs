using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>The checks of the Python package that need more than NumPy: ruff, mypy, and its tests with xarray and matplotlib.</summary>
internal static class PythonChecks
{
    private const string Tools = "python-tools";

    private static readonly string[] s_modules = ["ruff", "mypy", "xarray", "h5netcdf", "h5py", "matplotlib"];

    /// <summary>Another version of ruff may format otherwise. The plain BLAS is the smallest.</summary>
    private static readonly string[] s_packages =
        ["python=3.12", "ruff=0.16", "mypy=1.20", "xarray", "h5netcdf", "h5py", "matplotlib-base", "libblas=*=*netlib"];

    private static readonly Lazy<string> s_python = new(() => Find() ?? Install());

    public static void Lint(Tally tally)
    {
        tally.Check("ruff check", () => Tool("ruff", "check", "--quiet").Run());
        tally.Check("ruff format", () => Tool("ruff", "format", "--diff", "--quiet").Run());
        tally.Check("mypy", () => Tool("mypy").Run());
    }

    /// <summary>Some modules of native/tests/python, on a Python that has the optional packages.</summary>
    public static Command Tests(params string[] names) => new(s_python.Value, [At("native/tests/python"), .. names])
    {
        Environment = new(Examples.PythonPath) { ["HPCSPLIT_COMMAND"] = Products.CommandPath },
    };

    private static Command Tool(string name, params string[] arguments) => new(s_python.Value, ["-m", name, .. arguments]);

    private static string? Find() => Prerequisite.Pythons
        .Prepend(Path.Combine(Conda.Prefix(Tools), OperatingSystem.IsWindows() ? "python.exe" : "bin/python"))
        .FirstOrDefault(python => new Command(python,
            ["-c", "import sys, importlib.util; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))", .. s_modules]).Succeeds);

    /// <summary>Debian 12 has no ruff, and takes three times as long to install the others.</summary>
    private static string Install()
    {
        if (SystemPackages.MayInstall)
            Conda.Install(Tools, s_packages);
        return Find() ?? throw new MissingToolException("Missing: Python's tools. Put conda on the path, or name in HPCSPLIT_PYTHON "
            + $"a Python that has them:\n  python -m pip install {string.Join(' ', s_modules)}");
    }
}
