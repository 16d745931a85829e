using System.Text;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>The two output streams. Tests pass their own.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool interactive = false)
{
    private readonly Lock _gate = new();

    public TextWriter Out { get; private set; } = output;

    public TextWriter Error { get; private set; } = error;

    /// <summary>Whether standard error can redraw a line.</summary>
    public bool Interactive { get; } = interactive;

    /// <summary>Takes the lines of <see cref="Say"/> while a progress bar is on the screen.</summary>
    public Action<string>? AboveBar { get; set; }

    /// <summary>JSON, and whatever goes to a file or another program, is UTF-8 in every locale.</summary>
    public static Terminal OfProcess(bool json)
    {
        bool windows = OperatingSystem.IsWindows();

        // A console takes UTF-16 as it is. Any other encoding would change its code page, for the next programs too.
        if (windows)
            Console.OutputEncoding = Encoding.Unicode;
        TextWriter output = Console.IsOutputRedirected || (json && !windows) ? InUtf8(Console.OpenStandardOutput()) : Console.Out;
        TextWriter error = Console.IsErrorRedirected && windows ? InUtf8(Console.OpenStandardError()) : Console.Error;
        bool isScreen = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new(output, error, isScreen && (!windows || WindowsConsole.TryObeyEscapes()));

        static TextWriter InUtf8(Stream stream) => TextWriter.Synchronized(
            new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true, NewLine = "\n" });
    }

    public void Mute() => Out = Error = TextWriter.Null;

    /// <summary>Writes a line to standard error, from any thread. Control characters in users' text cannot steer the terminal.</summary>
    public void Say(string line)
    {
        line = string.Join('\n', Array.ConvertAll(line.Split('\n'), Wording.Printable));
        try
        {
            lock (_gate)
                (AboveBar ?? Error.WriteLine)(line);
        }
        catch (Exception failure) when (failure is IOException || OutputFile.IsTooLarge(failure))
        {
            // A closed terminal or a full log must not end a run.
        }
    }
}
