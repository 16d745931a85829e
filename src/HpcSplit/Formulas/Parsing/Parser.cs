using System.Runtime.CompilerServices;

namespace HpcSplit.Formulas;

/// <summary>Recursive descent, from the loosest operator to the tightest. Only nesting recurses, and that is limited.</summary>
internal sealed partial class Parser
{
    public const int MaxLength = 10_000;
    public const int MaxNesting = 100;

    private const string ModulusAdvice = "write abs(…) for a modulus";

    private readonly string _text;
    private readonly Names _names;
    private readonly Lexer _lexer;
    private Token _previous;
    private Token _token;
    private int _depth;

    private Parser(string text, Names names)
    {
        _text = text;
        _names = names;
        _lexer = new Lexer(text);
        _token = _lexer.Read();
    }

    public static ComplexExpression Parse(string text, Names names)
    {
        if (text.Length > MaxLength)
            throw new FormulaException(text, MaxLength, $"A formula has at most {MaxLength} characters, and this one has {text.Length}");
        var parser = new Parser(text, names);
        if (parser._token.Kind == TokenKind.End)
            throw parser.Fault(parser._token, "The formula is empty");
        ComplexExpression value = parser.Disjunction();
        return parser._token.Kind == TokenKind.End ? value : throw parser.Misplaced();
    }

    private static Expression Compare(string symbol, Expression a, Expression b) => symbol switch
    {
        "<" => Expression.Of(Op.Less, a, b),
        ">" => Expression.Of(Op.Less, b, a),
        "<=" => Expression.Of(Op.LessOrEqual, a, b),
        ">=" => Expression.Of(Op.LessOrEqual, b, a),
        "==" => Expression.Of(Op.Equal, a, b),
        _ => Expression.Of(Op.NotEqual, a, b),
    };

    private ComplexExpression Disjunction()
    {
        ComplexExpression value = Conjunction();
        while (At("|") || AtWord("or"))
        {
            Token symbol = Take();
            value = Logic.Or(Condition(symbol, value), Condition(symbol, Conjunction()));
        }
        return value;
    }

    private ComplexExpression Conjunction()
    {
        ComplexExpression value = Negation();
        while (At("&") || AtWord("and"))
        {
            Token symbol = Take();
            value = Logic.And(Condition(symbol, value), Condition(symbol, Negation()));
        }
        return value;
    }

    private ComplexExpression Negation()
    {
        List<Token> nots = [];
        while (AtWord("not") && !_names.Contains(_token.Text))
            nots.Add(Take());
        ComplexExpression value = Comparison();
        foreach (Token not in nots)
            value = Logic.Not(Condition(not, value));
        return value;
    }

    /// <summary>A chain reads as in mathematics: a &lt; x &lt; b holds where both comparisons do.</summary>
    private ComplexExpression Comparison()
    {
        ComplexExpression left = Sum();
        Expression? holds = null;
        while (_token is { Kind: TokenKind.Symbol, Text: "<" or "<=" or ">" or ">=" or "==" or "!=" })
        {
            Token symbol = Take();
            ComplexExpression right = Sum();
            RequireReal(symbol, [left, right]);
            holds = Compare(symbol.Text, left.RealOnly, right.RealOnly) * (holds ?? 1);
            left = right;
        }
        return holds is null ? left : holds;
    }

    private ComplexExpression Sum()
    {
        ComplexExpression sum = Product();
        while (At("+") || At("-"))
            sum += Take().Text == "+" ? Product() : -Product();
        return sum;
    }

    /// <summary>Comparisons are set apart, so that (x > 0)·exp(−1/x) is 0 where the exponential overflows.</summary>
    private ComplexExpression Product()
    {
        ComplexExpression product = 1;
        Expression switches = 1;
        for (bool divides = false; ; divides = Take().Text == "/")
        {
            ComplexExpression factor = Signed();
            if (divides)
                product /= factor;
            else if (factor.IsReal && Logic.IsSwitch(factor.Re))
                switches = factor.Re * switches;
            else
                product *= factor;
            if (!At("*") && !At("/"))
                return Logic.Switched(switches, product);
        }
    }

    private ComplexExpression Signed()
    {
        if (_depth++ > MaxNesting)
            throw Fault(_token, $"A formula nests at most {MaxNesting} brackets, signs and powers");
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Fault(_token, "The formula nests too deeply for this thread's stack");
        ComplexExpression value = At("-") || At("+") || At("~") ? ApplySign(Take(), Signed()) : Power();
        _depth--;
        return value;
    }

    private ComplexExpression ApplySign(Token sign, ComplexExpression value) => sign.Text switch
    {
        "-" => -value,
        "~" => Logic.Not(Condition(sign, value)),
        _ => value,
    };

    private ComplexExpression Power()
    {
        ComplexExpression value = Atom();
        if (_token.Kind == TokenKind.Superscript)
            return ComplexExpression.Pow(value, Take().Value);
        return Skip("^") ? ComplexExpression.Pow(value, Signed()) : value;
    }

    private ComplexExpression Atom()
    {
        Token before = _previous;
        Token token = Take();
        switch (token.Kind)
        {
            case TokenKind.Number:
                return token.Value;
            case TokenKind.Imaginary:
                return new(0, token.Value);
            case TokenKind.Name or TokenKind.LibraryName when At("("):
                return Call(token);
            case TokenKind.LibraryName:
                return LibraryConstant(token);
            case TokenKind.Name:
                (ComplexExpression value, string? fault) = _names.Find(token.Text, token.Position);
                return fault is null ? value : throw Fault(token, fault);
            case TokenKind.Symbol when token.Text == "(":
                ComplexExpression inner = Disjunction();
                Close(token);
                return inner;
            case TokenKind.Symbol when token.Text == "|":
                throw Fault(token, $"'|' stands between two conditions; {ModulusAdvice}");
            case TokenKind.End:
                throw Fault(before, $"A value is missing after '{before.Text}'");
            default:
                throw Fault(token, $"A value is missing before '{token.Text}'");
        }
    }

    /// <summary>Logic on other numbers is refused, since it is nearly always a missing bracket.</summary>
    private Expression Condition(Token symbol, ComplexExpression value)
    {
        if (value.IsReal && Logic.IsCondition(value.Re))
            return value.Re;
        string advice = "put the whole condition in brackets before adding or multiplying";
        if (symbol.Text == "|")
            advice += $", and {ModulusAdvice}";
        throw Fault(symbol, $"'{symbol.Text}' needs comparisons, such as x > 0; {advice}");
    }

    private void RequireReal(Token user, IEnumerable<ComplexExpression> arguments)
    {
        if (arguments.Any(IsNeverReal))
            throw Fault(user, $"'{user.Text}' needs real values, and is given a complex one");

        // What is complex only at some points gives NaN there instead.
        static bool IsNeverReal(ComplexExpression z) =>
            z.Im.IsConstant && !z.IsReal && !(z.RealOnly.IsConstant && double.IsFinite(z.RealOnly.Value));
    }

    private void Close(Token bracket)
    {
        if (!Skip(")"))
            throw _token.Kind == TokenKind.End ? Fault(bracket, "This '(' is never closed") : Misplaced();
    }

    /// <summary>The fault when a complete value is followed by something that cannot follow it.</summary>
    private FormulaException Misplaced() => Fault(_token, _token.Text switch
    {
        ")" => "This ')' has no '('",
        "," => "A comma only separates the arguments of a function; decimals are written with a point",
        "~" => "'~' stands before a condition; write != for unequal",
        _ when At("^") || _token.Kind == TokenKind.Superscript => "A power of a raised power needs brackets",
        _ => $"An operator is missing between '{_previous.Text}' and '{_token.Text}'; {Advice.ForJuxtaposition(_previous, _token)}",
    });

    private bool At(string symbol) => _token.Kind == TokenKind.Symbol && _token.Text == symbol;

    private bool AtWord(string word) => _token.Kind == TokenKind.Name && _token.Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private bool Skip(string symbol)
    {
        if (!At(symbol))
            return false;
        Take();
        return true;
    }

    private Token Take()
    {
        _previous = _token;
        _token = _lexer.Read();
        return _previous;
    }

    private FormulaException Fault(Token token, string cause) => new(_text, token.Position, cause);
}
