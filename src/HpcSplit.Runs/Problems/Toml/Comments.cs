using System.Text;
using Tomlyn.Syntax;

namespace HpcSplit.Runs;

/// <summary>A file's comments, which go back between the settings when those are written again.</summary>
internal sealed class Comments(IReadOnlyList<Comment> comments)
{
    private int _written;

    /// <summary>In the order of the file.</summary>
    public static List<Comment> In(DocumentSyntax document) =>
    [
        .. document.Tokens(includeCommentsAndWhitespaces: true).OfType<SyntaxTrivia>()
            .Where(trivia => trivia.Kind == TokenKind.Comment)
            .Select(trivia => new Comment(trivia.Span.Start.Line + 1, trivia.Text!.TrimEnd())),
    ];

    /// <summary>Appends a line between the comments that stood above it and the one that stood beside it.</summary>
    public void Write(StringBuilder text, string line, Location where)
    {
        WriteAbove(text, where.Line);
        text.Append(line);
        if (_written < comments.Count && comments[_written].Line == where.Line)
            text.Append("  ").Append(comments[_written++].Text);
        text.Append('\n');
    }

    public void WriteAbove(StringBuilder text, int line)
    {
        while (_written < comments.Count && comments[_written].Line < line)
            text.Append(comments[_written++].Text).Append('\n');
    }
}

/// <summary>Its text starts with the #.</summary>
internal sealed record Comment(int Line, string Text);
