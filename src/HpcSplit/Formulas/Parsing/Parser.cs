using System.Runtime.CompilerServices;
using HpcSplit.Hints;

namespace HpcSplit.Formulas;

/// <summary>Recursive descent, from the loosest operator to the tightest. Only nesting recurses, and that is limited.</summary>
internal sealed partial class Parser
{
    public const int MaxLength = 10_000, MaxNesting = 100;

    private readonly string _text;
    private readonly Names _names;
    private readonly Lexer _lexer;
    private Token _previous, _token;
    private int _depth;

    private Parser(string text, Names names)
    {
        (_text, _names, _lexer) = (text, names, new Lexer(text));
        _token = _lexer.Read();
    }

    public static ComplexExpression Parse(string text, Names names)
    {
        if (text.Length > MaxLength)
            throw new FormulaException(text, MaxLength, $"A formula has at most {MaxLength} characters, and this one has {text.Length}");
        var parser = new Parser(text, names);
        if (parser._token.Kind == TokenKind.End)
            throw parser.Fault(parser._token, "The formula is empty");
        ComplexExpression value = parser.Comparison();
        return parser._token.Kind == TokenKind.End ? value : throw parser.Misplaced();
    }

    /// <summary>Whether a factor only switches a product on and off.</summary>
    private static bool IsSwitch(Expression expression)
    {
        while (expression.Op == Op.Multiply && (expression.Arguments[0].IsConstant || IsComparison(expression.Arguments[0])))
            expression = expression.Arguments[1];
        return IsComparison(expression);

        static bool IsComparison(Expression expression) => expression.Op is Op.Less or Op.LessOrEqual or Op.Equal or Op.NotEqual;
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
            (Expression a, Expression b) = symbol.Text[0] == '>' ? (right.RealOnly, left.RealOnly) : (left.RealOnly, right.RealOnly);
            Op op = symbol.Text switch { "<" or ">" => Op.Less, "==" => Op.Equal, "!=" => Op.NotEqual, _ => Op.LessOrEqual };
            (holds, left) = (Expression.Of(op, a, b) * (holds ?? 1), right);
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
            else if (factor.IsReal && IsSwitch(factor.Re))
                switches = factor.Re * switches;
            else
                product *= factor;
            if (!At("*") && !At("/"))
                return new(Expression.Of(Op.Gate, switches, product.Re), Expression.Of(Op.Gate, switches, product.Im));
        }
    }

    private ComplexExpression Signed()
    {
        if (_depth++ > MaxNesting)
            throw Fault(_token, $"A formula nests at most {MaxNesting} brackets, signs and powers");
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Fault(_token, "The formula nests too deeply for this thread's stack");
        ComplexExpression value = Skip("-") ? -Signed() : Skip("+") ? Signed() : Power();
        _depth--;
        return value;
    }

    private ComplexExpression Power()
    {
        ComplexExpression value = Atom();
        return _token.Kind == TokenKind.Superscript ? ComplexExpression.Pow(value, Take().Value)
            : Skip("^") ? ComplexExpression.Pow(value, Signed())
            : value;
    }

    private ComplexExpression Atom()
    {
        Token before = _previous, token = Take();
        switch (token.Kind)
        {
            case TokenKind.Number:
                return token.Value;
            case TokenKind.Imaginary:
                return new(0, token.Value);
            case TokenKind.Name when At("("):
                return Call(token);
            case TokenKind.Name:
                (ComplexExpression value, string? fault) = _names.Find(token.Text);
                return fault is null ? value : throw Fault(token, fault);
            case TokenKind.Symbol when token.Text == "(":
                ComplexExpression inner = Comparison();
                Close(token);
                return inner;
            case TokenKind.End:
                throw Fault(before, $"A value is missing after '{before.Text}'");
            default:
                throw Fault(token, $"A value is missing before '{token.Text}'");
        }
    }

    private ComplexExpression Call(Token name)
    {
        if (StateWords.IsNoise(name.Text) || StateWords.IsEigenstate(name.Text))
            return CallStateWord(name);
        if (!Function.All.TryGetValue(name.Text, out Function? function))
        {
            throw Fault(name, _names.Contains(name.Text) ? $"'{name.Text}' is not a function; write {name.Text}*(…) to multiply"
                : Spelling.Nearest(name.Text, Function.All.Keys) is string nearest ? $"Unknown function '{name.Text}'; did you mean '{nearest}'?"
                : $"Unknown function '{name.Text}'; the functions are {string.Join(' ', Function.All.Keys)}");
        }
        Token bracket = Take();
        List<ComplexExpression> arguments = [Comparison()];
        while (Skip(","))
            arguments.Add(Comparison());
        Close(bracket);

        if (arguments.Count < function.Least || arguments.Count > function.Most)
        {
            string wanted = function.Most == 1 ? "1 argument" : function.Most == 2 ? "2 arguments" : "2 or more arguments";
            throw Fault(name, $"'{name.Text}' takes {wanted}, not {arguments.Count}{(arguments.Count > function.Most ? "; decimals are written with a point" : "")}");
        }
        if (function.RealOnly)
            RequireReal(name, arguments);
        return function.Apply(arguments);
    }

    private void RequireReal(Token user, List<ComplexExpression> arguments)
    {
        // What is complex only at some points gives NaN there instead.
        if (arguments.Exists(z => z.Im.IsConstant && !z.IsReal && !(z.RealOnly.IsConstant && double.IsFinite(z.RealOnly.Value))))
            throw Fault(user, $"'{user.Text}' needs real values; take abs(…), real(…) or imag(…) first");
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
        _ when At("^") || _token.Kind == TokenKind.Superscript => "A power of a raised power needs brackets",
        _ => $"An operator is missing between '{_previous.Text}' and '{_token.Text}'; write * to multiply",
    });

    private bool At(string symbol) => _token.Kind == TokenKind.Symbol && _token.Text == symbol;

    private bool Skip(string symbol)
    {
        if (!At(symbol))
            return false;
        Take();
        return true;
    }

    private Token Take()
    {
        (_previous, _token) = (_token, _lexer.Read());
        return _previous;
    }

    private FormulaException Fault(Token token, string cause) => new(_text, token.Position, cause);
}
