using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Schemes;

namespace HpcSplit.Runs;

/// <summary>The properties and coefficients of schemes, as JSON.</summary>
internal static class SchemeReport
{
    public static JsonObject List(IEnumerable<(Scheme Scheme, SchemeAnalysis Analysis)> all) =>
        new() { ["schemes"] = JsonText.Array(all.Select(entry => Json(entry.Scheme, entry.Analysis))) };

    public static string Label(Symmetry symmetry) => symmetry switch
    {
        Symmetry.Palindromic => "palindromic",
        Symmetry.SymmetricConjugate => "symmetric-conjugate",
        _ => "none",
    };

    public static Substep[]? Processor(Scheme scheme)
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

    public static JsonObject Json(Scheme scheme, SchemeAnalysis analysis)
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
}
