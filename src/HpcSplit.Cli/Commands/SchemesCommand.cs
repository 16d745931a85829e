using System.CommandLine;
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
                SchemeReport.Label(entry.Analysis.Symmetry), Kind(entry.Analysis.RealA), Kind(entry.Analysis.RealB),
                entry.Scheme.HasNegativeRealPart ? "mixed" : "positive", $"{entry.Analysis.EffectiveError:F2}",
                entry.Scheme.IsProcessed ? "always" : $"order {entry.Analysis.EffectiveOrder}",
            ]),
        ]));
        context.Print("\nThe order is for a scalar potential, and the general order for any two operators. A stage costs one FFT pair.");
        context.Print("The last column is what time.processed = true gives.");
        context.Print("Among schemes of one order, a smaller effective error means fewer FFTs. 'hpcsplit schemes NAME' shows more.");
        if (context.Json)
            context.PrintJson(SchemeReport.List(all));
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
            ["symmetry", SchemeReport.Label(analysis.Symmetry)],
            ["a, for T", Signs(analysis.RealA, analysis.LeastRealA)],
            ["b, for V", Signs(analysis.RealB, analysis.LeastRealB)],
        ];
        if (!scheme.IsReal && analysis is { ProjectedOrder: int projected, PseudoSymmetryOrder: int pseudo })
            rows.Insert(3, ["order, projected on the real axis", $"{Order(projected)}, and pseudo-symmetric of order {Order(pseudo)}"]);
        if (analysis.CompositionError is double sum)
            rows.Add([$"|Σγ^{(analysis.Order + 1) | 1}| of its Strang steps", $"{sum:F7}"]);
        context.Print(TextColumns.Align(rows));
        PrintFlows(context, "Flows in order of application:", scheme.Substeps);
        if (SchemeReport.Processor(scheme) is { } processor)
            PrintFlows(context, "The processor on the way in, whose inverse is the way out:", processor);
        context.PrintJson(SchemeReport.Json(scheme, analysis));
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

    private static string Signed(Complex z) => (z.Real < 0 ? "" : " ") + Scheme.Format(z);

    private static string Kind(bool real) => real ? "real" : "complex";
}
