using System.Runtime.CompilerServices;
using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>An expression of time or density, whose largest static subexpressions are the parts.</summary>
internal sealed unsafe class ExpressionSplit : TimeSplit
{
    private readonly BlockProgram _program;

    public ExpressionSplit(Expression expression)
    {
        _program = BlockCompiler.Compile(Hoisting.Regroup(expression).Shared(), varies: part => !part.IsUniform, IsInput);
        Parts = [.. _program.Inputs.Where(input => input.IsStatic).Select(Field.FromExpression)];
        Densities = [.. _program.Inputs.Where(input => input.UsesDensity).Select(density => (int)density.Value)];

        static bool IsInput(Expression part) => part.Op == Op.Density || (part.UsesPosition && part.IsStatic);
    }

    public override IReadOnlyList<Field> Parts { get; }

    public override IReadOnlyList<int> Densities { get; }

    public override int Scalars => _program.Scalars;

    public override int Scratch => _program.Scratch;

    /// <summary>The vector passes that <see cref="Combine"/> makes over a block.</summary>
    public int Passes => _program.Passes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prepare(double t, double* scalars, ParameterValues? parameters = null) =>
        _program.Prepare([], t, parameters, scalars);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Combine(double* scalars, double** parts, int count, double* scratch, double* values) =>
        _program.Run(scalars, parts, count, scratch, values);
}
