namespace HpcSplit.Formulas;

// Calls of functions, and names from Python's libraries.
internal sealed partial class Parser
{
    private ComplexExpression Call(Token name)
    {
        if (StateWords.IsNoise(name.Text) || StateWords.IsEigenstate(name.Text))
            return CallStateWord(name);
        Function function = FunctionOf(name);
        Token bracket = Take();
        List<ComplexExpression> arguments = [Disjunction()];
        while (Skip(","))
            arguments.Add(Disjunction());
        Close(bracket);

        RequireCount(name, function, arguments.Count);
        RequireReal(name, arguments.Take(function.RealArguments));
        if (function.TakesDegree)
            RequireDegree(name, arguments[0].RealOnly);
        return function.Apply(arguments);
    }

    private Function FunctionOf(Token name)
    {
        string word = name.Text;
        bool isBare = name.Kind == TokenKind.Name;
        if (Function.Named(word) is not Function function)
        {
            throw Fault(name, isBare && _names.Contains(word)
                ? $"'{word}' is not a function; write {word}*(…) to multiply"
                : $"Unknown function '{word}'; {Advice.ForFunction(word)}");
        }
        if (isBare && Function.GivesWayToParameter(word) && _names.IsParameter(word))
            throw Fault(name, $"'{word}' is a parameter here; write {word}*(…) to multiply, or special.{word}(…) for the function");
        return function;
    }

    private ComplexExpression LibraryConstant(Token name) => name.Text switch
    {
        "pi" => Math.PI,
        "e" => Math.E,
        "inf" => double.PositiveInfinity,
        _ => throw Fault(name, $"The constants of Python's libraries that formulas know are pi, e and inf, and not '{name.Text}'"),
    };

    private void RequireCount(Token name, Function function, int count)
    {
        if (count >= function.Least && count <= function.Most)
            return;
        string wanted = function.Most switch
        {
            1 => "1 argument",
            int.MaxValue => $"{function.Least} or more arguments",
            _ when function.Least == function.Most => $"{function.Most} arguments",
            _ => $"{function.Least} or {function.Most} arguments",
        };
        string? advice = count > function.Most ? Advice.ForExtraArguments(name.Text, _text[name.Position.._token.Position]) : null;
        throw Fault(name, $"'{name.Text}' takes {wanted}, not {count}{(advice is null ? "" : "; ")}{advice}");
    }

    private void RequireDegree(Token name, Expression degree)
    {
        if (degree is not { IsConstant: true, Value: >= 0 and <= Polynomials.MaxDegree } || !double.IsInteger(degree.Value))
            throw Fault(name, $"The first argument of '{name.Text}' is its degree, a fixed whole number from 0 to {Polynomials.MaxDegree}");
    }
}
