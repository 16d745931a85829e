using System.Net;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>The one way by which text gets into the report.</summary>
internal static class Html
{
    private const int LongestText = 4000;

    /// <summary>Safe between tags and in a quoted attribute. Control characters show as their codes, and long text is cut.</summary>
    public static string Text(string text, int most = LongestText) => WebUtility.HtmlEncode(string.Join(
        '\n', Wording.Short(text, most).Split('\n').Select(line => Wording.Printable(line.TrimEnd('\r').Replace('\t', ' ')))));

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
