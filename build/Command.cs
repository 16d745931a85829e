using System.ComponentModel;
using System.Diagnostics;

namespace HpcSplit.Build;

/// <summary>A failure that the user can act on, shown without a stack trace.</summary>
internal class BuildException(string message) : Exception(message);

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public string Log => (Output + Error).TrimEnd();
}

/// <summary>A child process. Its output is kept and shown only on failure, so standard output stays the user's.</summary>
internal sealed class Command(string program, params string[] arguments)
{
    private const int NotFound = 127;
    private static readonly TimeSpan s_limit = TimeSpan.FromMinutes(20);

    /// <summary>MSBuild and the compiler end before profiling pays for itself. build.sh has these too, as it starts the compiler.</summary>
    private static readonly (string Name, string Value)[] s_forCompilers = [("DOTNET_TieredPGO", "0"), ("DOTNET_GCgen0size", "4000000")];

    public string Folder { get; set; } = Checkout.Root;

    public Dictionary<string, string?> Environment { get; init; } = [];

    public bool Succeeds => Try().ExitCode == 0;

    public static Command Dotnet(params string[] arguments) => new("dotnet", arguments);

    /// <summary>Standard output; throws with all that it printed unless it succeeds.</summary>
    public string Run()
    {
        Outcome outcome = Try();
        return outcome.ExitCode == 0 ? outcome.Output : throw new BuildException($"{outcome.Log}\n`{this}` exited with {outcome.ExitCode}.");
    }

    public Outcome Try()
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A build node that outlived the command would hold its pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        if (program == "dotnet" && arguments is ["build" or "publish" or "pack" or "format", ..])
            Array.ForEach(s_forCompilers, setting => start.Environment[setting.Name] = setting.Value);
        foreach ((string name, string? value) in Environment)
            start.Environment[name] = value;
        try
        {
            using Process process = Process.Start(start)!;
            process.StandardInput.Close();
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(s_limit))
                process.Kill(entireProcessTree: true);
            process.WaitForExit();
            return new(process.ExitCode, output.Result, error.Result);
        }
        catch (Win32Exception e)
        {
            return new(NotFound, "", e.Message);
        }
    }

    public override string ToString() => string.Join(' ', [program, .. arguments]);
}
