using System.Globalization;
using System.Text;

namespace HpcSplit.Formulas;

internal enum TokenKind
{
    Number,
    Imaginary,
    Name,

    /// <summary>A name after a prefix such as np., which no parameter can hide.</summary>
    LibraryName,

    /// <summary>A raised whole number, as in x².</summary>
    Superscript,
    Symbol,
    End,
}

/// <summary>A word of a formula. A symbol's text is its plain spelling.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Position, double Value = 0);

/// <summary>Cuts a formula into tokens, reading what is pasted from a paper as what it looks like.</summary>
internal sealed class Lexer(string text)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private static readonly string[] Libraries = ["np.", "numpy.", "math.", "cmath.", "scipy.special.", "sp.special.", "special.", "sp."];

    private int _next;

    public static bool IsName(string word) => word.Length > 0 && StartsName(word[0]) && word.All(ContinuesName);

    public Token Read()
    {
        while (_next < text.Length && (char.IsWhiteSpace(text[_next]) || text[_next] is '\u200B' or '\u2060' or '\uFEFF'))
            _next++;
        int start = _next;
        if (start == text.Length)
            return new(TokenKind.End, "", start);

        char first = Peek();
        if (char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(Peek(1))))
            return ReadNumber();
        if (StartsName(first))
            return ReadName();
        if (IsSuperscript(first) || (first == '⁻' && IsSuperscript(Peek(1))))
            return ReadSuperscript();
        if ($"{first}{Peek(1)}" is ("**" or "<=" or ">=" or "==" or "!=" or "&&" or "||") and string pair)
        {
            _next += 2;
            return new(TokenKind.Symbol, pair switch { "**" => "^", "&&" => "&", "||" => "|", _ => pair }, start);
        }
        _next++;
        return first switch
        {
            'π' => new(TokenKind.Name, "pi", start),
            '≤' => new(TokenKind.Symbol, "<=", start),
            '≥' => new(TokenKind.Symbol, ">=", start),
            '≠' => new(TokenKind.Symbol, "!=", start),
            '∞' => new(TokenKind.LibraryName, "inf", start),
            '+' or '-' or '*' or '/' or '^' or '(' or ')' or ',' or '<' or '>' or '&' or '|' or '~' =>
                new(TokenKind.Symbol, $"{first}", start),
            _ => throw new FormulaException(text, start, Unexpected(start)),
        };
    }

    private static bool IsSuperscript(char c) => Superscripts.Contains(c, StringComparison.Ordinal);

    private static bool StartsName(char c) => c == '_' || (char.IsLetter(c) && c != 'π');

    private static bool ContinuesName(char c) => StartsName(c) || char.IsAsciiDigit(c) || c is >= '₀' and <= '₉';

    private static char Plain(char c) => c switch
    {
        '−' or '–' or '‐' or '‑' => '-',
        '×' or '·' or '⋅' or '∗' => '*',
        '÷' or '∕' => '/',
        _ => c,
    };

    private char Peek(int ahead = 0) => _next + ahead < text.Length ? Plain(text[_next + ahead]) : '\0';

    private string ReadWhile(Func<char, bool> belongs)
    {
        int start = _next;
        while (belongs(Peek()))
            _next++;
        return text[start.._next];
    }

    private Token ReadName()
    {
        int start = _next;
        string? library = Array.Find(Libraries, prefix => text.AsSpan(start).StartsWith(prefix) && StartsName(Peek(prefix.Length)));
        _next += library?.Length ?? 0;
        return new(library is null ? TokenKind.Name : TokenKind.LibraryName, ReadWhile(ContinuesName), start);
    }

    private Token ReadSuperscript()
    {
        int start = _next;
        bool negative = Peek() == '⁻';
        _next += negative ? 1 : 0;
        double size = 0;
        foreach (char digit in ReadWhile(IsSuperscript))
            size = 10 * size + Superscripts.IndexOf(digit, StringComparison.Ordinal);
        return new(TokenKind.Superscript, text[start.._next], start, negative ? -size : size);
    }

    private Token ReadNumber()
    {
        int start = _next;
        string mantissa = ReadWhile(c => char.IsAsciiDigit(c) || c == '.');
        int marks = Peek(1) is '+' or '-' ? 2 : 1;
        if (Peek() is 'e' or 'E' && char.IsAsciiDigit(Peek(marks)))
        {
            _next += marks;
            ReadWhile(char.IsAsciiDigit);
        }
        string number = string.Concat(text[start.._next].Select(Plain));
        if (!double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            throw new FormulaException(text, start, "A number has only one decimal point");
        if (!double.IsFinite(value) || (value == 0 && mantissa.Any(digit => digit is > '0' and <= '9')))
            throw new FormulaException(text, start, "The number is beyond double precision");

        bool imaginary = Peek() is 'i' or 'I' or 'j' or 'J' && !ContinuesName(Peek(1));
        _next += imaginary ? 1 : 0;
        return new(imaginary ? TokenKind.Imaginary : TokenKind.Number, text[start.._next], start, value);
    }

    private string Unexpected(int position)
    {
        Rune.DecodeFromUtf16(text.AsSpan(position), out Rune rune, out _);
        bool visible = Rune.IsSymbol(rune) || Rune.IsPunctuation(rune) || Rune.IsLetter(rune) || Rune.IsNumber(rune);
        string advice = text[position] switch
        {
            '=' => "; give only the right-hand side, or compare with ==",
            '[' or ']' or '{' or '}' => "; use round brackets",
            '√' => "; write sqrt(…)",
            '%' => "; write mod(a, b) for a remainder",
            '!' => "; write factorial(…), or not before a condition",
            '?' or ':' => "; write where(condition, a, b) for a choice",
            ';' => "; separate arguments with a comma",
            '.' => "; write functions and operators without a dot, as in exp(-x^2)",
            _ => "",
        };
        return $"The character {(visible ? $"'{rune}'" : $"U+{rune.Value:X4}")} has no meaning in a formula{advice}";
    }
}
