using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Formulas;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>A drive that is linear in the coordinates, such as a laser's field in the dipole approximation.</summary>
internal sealed record TiltTerm(Field Drive) : LocalTerm
{
    public override string Name => "the potential";

    public override IReadOnlyList<TermInput> Inputs => [new(Drive, new FieldRole("potential"))];

    protected override bool IsOnlyItsInputs => true;

    protected override Traits OwnTraits => Traits.All | Traits.Tilt;

    /// <summary>A driven potential as a static field and a tilt, or null if its drive is not linear in the coordinates.</summary>
    public static (Field Static, TiltTerm Tilt)? Separate(Field potential)
    {
        if (!potential.DependsOnTime)
            return null;
        List<Expression> order = potential.Expression.InOrder(isLeaf: part => !part.UsesTime);
        Dictionary<Expression, Sum> sums = [];
        foreach (Expression part in order)
            sums[part] = SumOf(part, sums);
        (Expression still, Expression drive) = sums[potential.Expression];
        return Structure.Degree(drive) <= 1 ? (Field.FromExpression(still), new TiltTerm(Field.FromExpression(drive))) : null;
    }

    public override Sampler[] Bind(SamplerSet samplers) => [samplers.AddTilt(Drive, Inputs[0].Role)];

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs) => sum.AddEnergy(sum.Read(inputs[0]));

    private static Sum SumOf(Expression part, Dictionary<Expression, Sum> known) => part switch
    {
        { UsesTime: false } => new Sum(part, 0),
        { Op: Op.Add, Arguments: [Expression a, Expression b] } =>
            new Sum(known[a].Static + known[b].Static, known[a].Drive + known[b].Drive),
        { Op: Op.Multiply, Arguments: [{ IsConstant: true } c, Expression b] } => new Sum(c * known[b].Static, c * known[b].Drive),
        _ => new Sum(0, part),
    };

    private readonly record struct Sum(Expression Static, Expression Drive);
}
