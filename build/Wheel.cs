using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>The Python package with the engines and the native command in it. setup.py packs and tags it.</summary>
internal static class Wheel
{
    /// <summary>Tells setup.py that the contents are compiled, and where they are.</summary>
    public const string ContentsVariable = "HPCSPLIT_WHEEL_CONTENTS";

    public static readonly Prerequisite Packer = new(
        "Python with pip, setuptools and wheel", () => Python is not null, "python3-pip python3-setuptools python3-wheel python3-venv",
        "python3-pip python3-setuptools python3-wheel", "python-pip python-setuptools python-wheel", "python-setuptools",
        "python -m pip install setuptools wheel");

    public static string Contents { get; } = At("artifacts/wheel/contents");

    /// <summary>Setuptools has made wheels by itself since version 70.1. Old versions fail if pip is imported before them.</summary>
    private static string? Python => field ??= Prerequisite.Pythons.FirstOrDefault(python =>
        new Command(python, "-c", "import setuptools.command.bdist_wheel, pip").Succeeds
        || new Command(python, "-c", "import setuptools, wheel, pip").Succeeds);

    /// <summary>Returns the wheel's path.</summary>
    public static string Build(string[] levels)
    {
        SystemPackages.Provide(Packer);
        SystemPackages.Require(Packer);
        Gather(levels);
        string output = Fresh("artifacts/wheel/packed");
        new Command(Python!, "-m", "pip", "wheel", "--no-build-isolation", "--no-deps", "--no-index", "--wheel-dir", output, Root)
        {
            Environment = { [ContentsVariable] = Contents },
        }.Run();

        // An older wheel may have another tag, and hpcsplit-*.whl must name one file.
        string packages = Directory.CreateDirectory(At("artifacts/packages")).FullName;
        Array.ForEach(Directory.GetFiles(packages, "hpcsplit-*.whl"), File.Delete);
        string packed = Directory.GetFiles(output).Single();
        string wheel = Path.Combine(packages, Path.GetFileName(packed));
        File.Move(packed, wheel);
        return wheel;
    }

    /// <summary>Copies from artifacts/native what these levels need to run. Other levels there may be out of date.</summary>
    public static void Gather(string[] levels)
    {
        CLibrary.Build(levels);
        NativeCommand.Build(levels);
        Notices.WriteTo(Fresh(Contents));
        string libraries = Path.Combine(CLibrary.Prefix, "lib");
        IEnumerable<string> files = Directory.GetFiles(libraries, "hpcsplit-*").Concat(Sources(Path.Combine(libraries, "hpcsplit")))
            .Where(file => !CLibrary.Levels.Except(levels).Any(Path.GetFileName(file).Contains));
        foreach (string file in files.Append(CLibrary.Loader).Append(NativeCommand.Launcher))
        {
            string target = Path.Combine(Contents, Path.GetRelativePath(CLibrary.Prefix, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);

            // A wheel cannot hold links, and the loader is one.
            File.Copy(File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName ?? file, target);
        }
    }
}
