using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Runs;
using HpcSplit.Schemes;

namespace HpcSplit.Cli;

internal sealed class SchemesCommand : CliCommand
{
    private readonly Argument<string?> _name = new("NAME")
    {
        Description = $"The scheme to show: {SchemeArgument.Forms}.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public SchemesCommand() : base(
        "schemes",
        "List the schemes, or show the coefficients and properties of one.",
        "hpcsplit schemes",
        "hpcsplit schemes sc4r",
        "hpcsplit schemes '{ a = [0.5, 0.5], b = [\"1/6\", \"2/3\", \"1/6\"] }'") => Arguments.Add(_name);

    public override int Run(CommandContext context)
    {
        if (context.Get(_name) is { } name)
            Show(context, SchemeArgument.Read(name, context.Overrides, checkSums: false));
        else
            List(context);
        return ExitCode.Done;
    }

    private static void List(CommandContext context)
    {
        (Scheme Scheme, SchemeAnalysis Analysis)[] all = [.. Scheme.All.Select(scheme => (scheme, new SchemeAnalysis(scheme)))];
        context.Print(TextColumns.Align(
        [
            ["name", "order", "general order", "stages", "symmetry", "a", "b", "real parts", "effective error", "processed"],
            .. all.Select(entry => (string[])
            [
                entry.Scheme.Name, $"{entry.Analysis.Order}",
                entry.Analysis.GeneralOrder is int order ? $"{order}" : "needs ∇V", $"{entry.Scheme.Stages}",
                Label(entry.Analysis.Symmetry), Kind(entry.Analysis.RealA), Kind(entry.Analysis.RealB),
                entry.Scheme.HasNegativeRealPart ? "mixed" : "positive", $"{entry.Analysis.EffectiveError:F2}",
                entry.Scheme.IsProcessed ? "always" : $"order {entry.Analysis.EffectiveOrder}",
            ]),
        ]));
        context.Print("\nThe order is for a scalar potential, and the general order for any two operators. A stage costs one FFT pair.");
        context.Print("The last column is what time.processed = true gives.");
        context.Print("Among schemes of one order, a smaller effective error means fewer FFTs. 'hpcsplit schemes NAME' shows more.");
        if (context.Json)
            context.PrintJson(new JsonObject { ["schemes"] = new JsonArray([.. all.Select(entry => Json(entry.Scheme, entry.Analysis))]) });
    }

    private static void Show(CommandContext context, Scheme scheme)
    {
        var analysis = new SchemeAnalysis(scheme);
        static string Order(int order, double? error = null) =>
            order == OrderConditions.MaxOrder ? $"{order} or more"
            : error is null ? $"{order}"
            : $"{order}, with a leading error of {error:0.000e0}";
        static string Signs(bool real, double least) =>
            $"{Kind(real)}; real parts {(least > 0 ? "all" : "not all")} positive, the least {least:G6}";
        List<string[]> rows =
        [
            ["scheme", scheme.Name],
            ["order, scalar potential", Order(analysis.Order, analysis.LeadingError)],
            ["order, any two operators", analysis.GeneralOrder is int order
                ? Order(order, analysis.GeneralLeadingError)
                : "none: it needs the gradient of a scalar potential"],
            ["effective order, when processed", Order(analysis.EffectiveOrder)],
            ["error that no processor removes", $"{analysis.LastingError:0.000e0}"],
            ["stages (FFT pairs)", $"{scheme.Stages}"],
            ["effective error", analysis.Order > 0 ? $"{analysis.EffectiveError:G4}" : "none: it does not converge"],
            ["symmetry", Label(analysis.Symmetry)],
            ["a, for T", Signs(analysis.RealA, analysis.LeastRealA)],
            ["b, for V", Signs(analysis.RealB, analysis.LeastRealB)],
        ];
        if (!scheme.IsReal && analysis is { ProjectedOrder: int projected, PseudoSymmetryOrder: int pseudo })
            rows.Insert(3, ["order, projected on the real axis", $"{Order(projected)}, and pseudo-symmetric of order {Order(pseudo)}"]);
        if (analysis.CompositionError is double sum)
            rows.Add([$"|Σγ^{(analysis.Order + 1) | 1}| of its Strang steps", $"{sum:F7}"]);
        context.Print(TextColumns.Align(rows));
        PrintFlows(context, "Flows in order of application:", scheme.Substeps);
        if (Processor(scheme) is { } processor)
            PrintFlows(context, "The processor on the way in, whose inverse is the way out:", processor);
        context.PrintJson(Json(scheme, analysis));
        if (analysis.Order == 0)
            context.Warn($"The a coefficients sum to {Scheme.Format(scheme.A.Aggregate(Complex.Add))} and the b to "
                + $"{Scheme.Format(scheme.B.Aggregate(Complex.Add))}. A run needs both sums to be 1.");
    }

    private static void PrintFlows(CommandContext context, string title, Substep[] flows)
    {
        context.Print($"\n{title}");
        context.Print(TextColumns.Align(flows.Select(substep => (string[])
        [
            substep.Flow == Flow.Kinetic ? "  T" : "  V",
            Signed(substep.Weight),
            substep.Gradient == 0 ? "" : $"c = {Signed(substep.Gradient)}",
        ])));
    }

    private static Substep[]? Processor(Scheme scheme)
    {
        try
        {
            return scheme.Processor(scalarPotential: true) is [_, ..] flows ? flows : null;
        }
        catch (ArgumentException refusal)
        {
            throw new InputException(Wording.Cause(refusal));
        }
    }

    internal static JsonObject Json(Scheme scheme, SchemeAnalysis analysis)
    {
        JsonObject json = new()
        {
            ["name"] = scheme.Name,
            ["order"] = analysis.Order,
            ["general_order"] = analysis.GeneralOrder,
            ["projected_order"] = analysis.ProjectedOrder,
            ["pseudo_symmetry_order"] = analysis.PseudoSymmetryOrder,
            ["stages"] = scheme.Stages,
            ["leading_error"] = analysis.LeadingError,
            ["general_leading_error"] = analysis.GeneralLeadingError,
            ["effective_error"] = analysis.EffectiveError,
            ["composition_error"] = analysis.CompositionError,
            ["symmetry"] = Label(analysis.Symmetry),
            ["real_a"] = analysis.RealA,
            ["real_b"] = analysis.RealB,
            ["least_real_a"] = analysis.LeastRealA,
            ["least_real_b"] = analysis.LeastRealB,
            ["effective_order"] = analysis.EffectiveOrder,
            ["general_effective_order"] = analysis.GeneralEffectiveOrder,
            ["lasting_error"] = analysis.LastingError,
        };
        AddLists(json, scheme);
        json["processor"] = Processor(scheme) is { } processor ? AddLists([], Scheme.OfFlows(processor)) : null;
        return json;
    }

    private static JsonObject AddLists(JsonObject json, Scheme scheme)
    {
        JsonArray Pairs(Flow flow, Func<Substep, Complex> part) => JsonText.Array(scheme.Substeps
            .Where(substep => substep.Flow == flow).Select(part).Select(z => JsonText.Array([z.Real + 0.0, z.Imaginary + 0.0])));
        json["first"] = scheme.First == Flow.Kinetic ? "a" : "b";
        json["a"] = Pairs(Flow.Kinetic, substep => substep.Weight);
        json["b"] = Pairs(Flow.Potential, substep => substep.Weight);
        json["c"] = scheme.UsesGradient ? Pairs(Flow.Potential, substep => substep.Gradient) : null;
        return json;
    }

    private static string Signed(Complex z) => (z.Real < 0 ? "" : " ") + Scheme.Format(z);

    private static string Kind(bool real) => real ? "real" : "complex";

    private static string Label(Symmetry symmetry) => symmetry switch
    {
        Symmetry.Palindromic => "palindromic",
        Symmetry.SymmetricConjugate => "symmetric-conjugate",
        _ => "none",
    };
}
