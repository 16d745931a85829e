using System.Runtime.InteropServices;

namespace HpcSplit.Cli;

internal static partial class WindowsConsole
{
    private const int StandardError = -12;
    private const uint VirtualTerminal = 4;

    /// <summary>The classic console prints escape sequences as text until it is asked to obey them.</summary>
    public static bool TryObeyEscapes()
    {
        nint console = GetStdHandle(StandardError);
        return GetConsoleMode(console, out uint mode) != 0 && SetConsoleMode(console, mode | VirtualTerminal) != 0;
    }

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int stream);

    [LibraryImport("kernel32")]
    private static partial int GetConsoleMode(nint console, out uint mode);

    [LibraryImport("kernel32")]
    private static partial int SetConsoleMode(nint console, uint mode);
}
