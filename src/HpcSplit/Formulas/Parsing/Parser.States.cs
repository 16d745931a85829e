namespace HpcSplit.Formulas;

// noise() and state(k), whose values come from the caller.
internal sealed partial class Parser
{
    private const int MostEigenstates = 1 << 20;

    private ComplexExpression CallStateWord(Token name) => StateWords.IsNoise(name.Text) ? Noise(name) : Eigenstate(name);

    private Expression Noise(Token name)
    {
        if (_names.States.Noise is not { } noise)
            throw Fault(name, "noise() has a value at each grid point, so it serves only in a problem file's formulas of position");
        Take();
        return Skip(")")
            ? noise()
            : throw Fault(name, "noise() takes no argument; multiply it to scale it, and give its seed as system.seed");
    }

    private ComplexExpression Eigenstate(Token name)
    {
        if (_names.States.Eigenstate is not { } eigenstate)
            throw Fault(name, "state(k) serves only in a problem file's `initial` and `apply`");
        Token bracket = Take();
        ComplexExpression number = Comparison();
        Close(bracket);
        bool isCount = number.IsReal && number.Re is { IsConstant: true, Value: >= 0 and < MostEigenstates }
            && double.IsInteger(number.Re.Value);
        return isCount ? eigenstate((int)number.Re.Value)
            : throw Fault(name, $"state(k) needs a whole number below {MostEigenstates}, where 0 is the ground state");
    }
}
