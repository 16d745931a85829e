using HpcSplit.Build;

string usage = $"""
    Usage: ./build.sh [VERB]      (or ./build.ps1)

      build            the command, at artifacts/bin/hpcsplit (the default)
      run FILE ...     build, then hpcsplit run FILE ...
      test [STEP...]   all of CI, or some of: {string.Join(' ', TestRun.StepNames)}
      bench [ARG...]   the benchmarks; by default, one stage beside C on FFTW
      pack             NuGet packages and the .NET tool, in artifacts/packages
      native [LEVEL...]  the command without .NET, the C library and the Python package, in artifacts/native;
                       levels: {string.Join(' ', CLibrary.Levels)}
      wheel [LEVEL...]   a Python wheel with the engines and the command, in artifacts/packages
      api [freeze]     record additions to the public API; freeze forbids removing them
      gallery          run every example, and redraw docs/gallery.md and its pictures
      reference        the API reference as web pages, in artifacts/reference
      clean            delete all build output

    Missing system packages are installed where that needs no password. Set HPCSPLIT_NO_INSTALL=1 to get the command instead.
    """;

try
{
    switch (args)
    {
        case [] or ["build"]:
            Products.Command();
            return 0;
        case ["run", .. var options]:
            if (string.Join('=', options).Contains("--backend=fftw", StringComparison.OrdinalIgnoreCase))
                SystemPackages.Provide(Prerequisite.Fftw);
            if (options.Contains("--mpi"))
                SystemPackages.Provide(Prerequisite.Mpi);
            Products.Command();
            return 0;
        case ["test", .. var steps] when !steps.Except(TestRun.StepNames).Any():
            return TestRun.Execute(steps);
        case ["bench", .. var options]:
            SystemPackages.Provide(Prerequisite.CCompiler, Prerequisite.Fftw, Prerequisite.FftwHeaders);
            if (options is ["mpi", ..])
            {
                SystemPackages.Provide(Prerequisite.Mpi);
                Products.Command();
            }
            if (options is ["embedding", ..])
                Examples.BuildForBenchmark();
            if (options is ["calls", ..])
                CLibrary.Build([CLibrary.Widest]);
            if (options is ["released", ..])
                Release.Build();
            if (options is ["runs" or "answers" or "audit" or "accuracy" or "memory" or "released", ..])
                Products.Command();
            if (options is ["answers" or "accuracy", ..] && File.Exists(NativeCommand.Launcher))
                NativeCommand.Build([CLibrary.Widest]);
            Products.Benchmarks();
            return 0;
        case ["pack"]:
            Products.Command();
            Products.Packages();
            Console.WriteLine(string.Join('\n', Directory.GetFiles(Checkout.At("artifacts/packages"), "*.nupkg").Order(StringComparer.Ordinal)));
            return 0;
        case ["native", .. var levels] when !levels.Except(CLibrary.Levels).Any():
            CLibrary.Build(levels.Length > 0 ? levels : CLibrary.Levels);
            NativeCommand.Build(levels.Length > 0 ? levels : CLibrary.Levels);
            return 0;
        case ["wheel", .. var levels] when !levels.Except(CLibrary.Levels).Any():
            Console.WriteLine(Wheel.Build(levels.Length > 0 ? levels : CLibrary.Levels));
            return 0;
        case ["wheel-contents", .. var levels] when !levels.Except(CLibrary.Levels).Any():
            Wheel.Gather(levels.Length > 0 ? levels : [CLibrary.Widest]);
            return 0;
        case ["api"]:
            PublicApi.Record();
            return 0;
        case ["api", "freeze"]:
            PublicApi.Record();
            PublicApi.Freeze();
            return 0;
        case ["gallery"]:
            SystemPackages.Provide(Prerequisite.Pngquant);
            SystemPackages.Require(Prerequisite.Pngquant);
            Products.Command();
            Gallery.Draw(Products.CommandPath);
            return 0;
        case ["reference"]:
            Console.WriteLine(Reference.Build());
            return 0;
        case ["clean"]:
            Checkout.Clean();
            return 0;
        case ["help" or "--help" or "-h"]:
            Console.WriteLine(usage);
            return 0;
        case ["vector-bits"]:
            Console.WriteLine(UnitTests.VectorBits);
            return 0;
        default:
            Console.Error.WriteLine($"Not understood: {string.Join(' ', args)}\n\n{usage}");
            return 2;
    }
}
catch (Exception e) when (e is BuildException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(e.Message);
    return 1;
}
