using System.Runtime.CompilerServices;
using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>A time-dependent term whose largest static subterms are the parts.</summary>
internal sealed unsafe class ExpressionSplit : TimeSplit
{
    private readonly BlockProgram _program;

    public ExpressionSplit(Expression term)
    {
        _program = BlockCompiler.Compile(Hoisting.Regroup(term).Shared(), part => part.UsesPosition, part => part.UsesPosition && !part.UsesTime);
        Parts = [.. _program.Inputs.Select(Field.FromExpression)];
    }

    public override IReadOnlyList<Field> Parts { get; }

    public override int Scalars => _program.Scalars;

    public override int Scratch => _program.Scratch;

    /// <summary>The vector passes that <see cref="Combine"/> makes over a block.</summary>
    public int Passes => _program.Passes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prepare(double t, double* scalars) => _program.Prepare([], t, scalars);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Combine(double* scalars, double** parts, int count, double* scratch, double* values) =>
        _program.Run(scalars, parts, count, scratch, values);
}
