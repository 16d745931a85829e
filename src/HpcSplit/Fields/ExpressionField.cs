using System.Buffers;
using System.Runtime.CompilerServices;
using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>A field from a formula, or from operators on other fields. It is compiled when first used.</summary>
internal sealed unsafe class ExpressionField(Expression expression) : Field
{
    private const int BlockPoints = BlockProgram.BlockPoints;

    /// <summary>A program for each axis that can be the last. Threads that race build equal ones.</summary>
    private readonly BlockProgram?[] _programs = new BlockProgram?[Grid.MaxRank];
    private ExpressionSplit? _split;
    private AdjustableParameter[]? _parameters;

    internal override Expression Expression => expression;

    internal override TimeSplit? Split => expression.IsStatic ? null : _split ??= new ExpressionSplit(expression);

    internal override IReadOnlyList<AdjustableParameter> Parameters =>
        _parameters ??= [.. expression.InOrder().Select(part => part.Source).OfType<AdjustableParameter>().Distinct()];

    internal override bool DependsOn(int axis) => expression.Uses(axis);

    internal override Field? Derivative(int axis) =>
        Differentiation.Derivative(expression, axis) is Expression slope ? new ExpressionField(slope) : null;

    internal override void Check(Grid grid)
    {
        foreach (Expression part in expression.InOrder())
        {
            (part.Source as Field)?.Check(grid);
            if (part.Source is Callback { Rank: > 0 } callback && callback.Rank != grid.Rank)
                throw Misfit($"A function of {callback.Rank} coordinates and time");
        }
        foreach (Expression part in expression.InOrder())
        {
            if (part.Op == Op.Variable && part.UsesPosition && part.Value >= grid.Rank)
                throw Misfit($"A field that uses coordinate {part.Value + 1}");
        }

        ArgumentException Misfit(string what) => new($"{what} does not fit a grid of {grid.Rank} axes.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Evaluate(in Row row, Span<double> values)
    {
        BlockProgram program = _programs[row.Axis] ??= Compile(row.Axis);
        Span<double> point = stackalloc double[row.Rank];
        row.CopySharedTo(point);
        Expression[] inputs = program.Inputs;
        int room = (inputs.Length + 1) * BlockPoints + program.Scratch + program.Scalars + inputs.Length;
        double[] rented = ArrayPool<double>.Shared.Rent(room);
        fixed (double* result = rented)
        {
            double* blocks = result + BlockPoints;
            double* scratch = blocks + inputs.Length * BlockPoints;
            double* scalars = scratch + program.Scratch;
            var addresses = (double**)(scalars + program.Scalars);
            program.Prepare(point, double.NaN, row.Parameters, scalars);
            for (int first = 0; first < values.Length; first += BlockPoints)
            {
                int count = Math.Min(BlockPoints, values.Length - first);
                Row piece = row.Slice(first, count);
                for (int k = 0; k < inputs.Length; k++)
                {
                    addresses[k] = blocks + k * BlockPoints;
                    var block = new Span<double>(addresses[k], count);
                    if (inputs[k].Source is Field opaque)
                        opaque.Evaluate(piece, block);
                    else
                        piece.Along.CopyTo(block);
                }
                program.Run(scalars, addresses, count, scratch, result);
                new Span<double>(result, count).CopyTo(values[first..]);
            }
        }
        ArrayPool<double>.Shared.Return(rented);
    }

    private BlockProgram Compile(int axis)
    {
        if (!expression.IsStatic)
            throw new InvalidOperationException("A field of time or density is evaluated through its split.");
        bool Varies(Expression part) => part.Uses(axis);
        return BlockCompiler.Compile(expression.Shared(), Varies, isInput: part => Varies(part) && part.Arguments.Length == 0);
    }
}
