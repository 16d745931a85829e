using HpcSplit.Schemes;

namespace HpcSplit.Runs;

/// <summary>Reads the scheme of [time]: a name or the user's own coefficients, swapped and processed on request.</summary>
internal static class SchemeReader
{
    /// <summary>Without <paramref name="checkSums"/> the scheme may have order 0, and is fit only to be analysed.</summary>
    public static Scheme Read(Section time, Scope scope, bool checkSums = true)
    {
        if (MethodReader.Named(time) is { } method)
        {
            return IsAltered(time)
                ? throw time["scheme"]!.Error($"{MethodReader.Word(method)} is no splitting scheme, so it cannot be swapped or processed.")
                : Scheme.Rkn4;
        }
        Scheme scheme = time["scheme"] is Setting given ? Read(given, scope, checkSums) : Scheme.Rkn4;
        if (time["swap"] is Setting swap && swap.AsFlag())
            scheme = Swapped(scheme, swap);
        return time["processed"]?.AsFlag() == true ? scheme.Processed() : scheme;
    }

    private static Scheme Swapped(Scheme scheme, Setting swap)
    {
        try
        {
            return scheme.Swap();
        }
        catch (InvalidOperationException e)
        {
            throw swap.Error(e.Message, e);
        }
    }

    /// <summary>Whether keys beside its name ask for a change to the scheme.</summary>
    public static bool IsAltered(Section time) => time["swap"]?.AsFlag() == true || time["processed"]?.AsFlag() == true;

    private static Scheme Read(Setting given, Scope scope, bool checkSums)
    {
        if (given.Value is string name && Hints.Spelling.Nearest(name, [.. Scheme.Names, .. MethodReader.Words]) is { } nearest
            && MethodReader.Words.Contains(nearest))
        {
            throw given.Error($"There is no scheme named '{Wording.Short(name)}'. Did you mean '{nearest}'?");
        }
        try
        {
            return given.Value is Section lists ? FromLists(lists, scope, checkSums)
                : Scheme.Named(Wording.Short(
                    string.Concat(given.AsText("a scheme's name, or { a = […], b = […] }").Select(TextFile.Plain))).Replace('_', '-'));
        }
        catch (ArgumentException e)
        {
            throw given.Error(Wording.Cause(e), e);
        }
    }

    private static Scheme FromLists(Section lists, Scope scope, bool checkSums)
    {
        lists.Allow(["a", "b", "c", "first", "processor"]);
        (Complex[] a, Complex[] b, Flow first, Complex[]? c) = Lists(lists, scope);
        Scheme kernel = checkSums ? new Scheme(a, b, first, c) : Scheme.Unchecked(a, b, first, c);
        if (lists["processor"] is not Setting given)
            return kernel;
        if (given.Value is not Section processor)
            throw given.Error("Give the processor's flows as { a = […], b = […] }, or set time.processed = true to have them derived.");
        processor.Allow(["a", "b", "c", "first"]);
        (a, b, first, c) = Lists(processor, scope);
        return kernel.WithProcessor(a, b, first, c);
    }

    private static (Complex[] A, Complex[] B, Flow First, Complex[]? C) Lists(Section lists, Scope scope)
    {
        Complex[] Coefficients(Setting list) => Array.ConvertAll(list.AsList("a list of coefficients"), scope.Coefficient);
        Complex[] a = Coefficients(lists.Required("a", "[1]")), b = Coefficients(lists.Required("b", "[0.5, 0.5]"));
        if (lists["first"] is null && a.Length == b.Length + 1)
            throw lists.Where.Error($"There are {a.Length} a and {b.Length} b coefficients, but b comes first. "
                + "To start with the kinetic flow, add first = \"a\".");
        Flow first = lists["first"]?.AsChoice("a", "b", "kinetic", "potential") is "a" or "kinetic" ? Flow.Kinetic : Flow.Potential;
        Complex[]? c = lists["c"] is Setting gradients ? Coefficients(gradients) : null;
        return (a, b, first, c);
    }
}
