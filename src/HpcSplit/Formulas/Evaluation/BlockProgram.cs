using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Formulas;

/// <summary>
/// A compiled expression: scalar instructions for what is the same at all points of a block, then one vector pass for
/// each operation that is not. Immutable; the caller owns all scratch. It generates no code, so it runs ahead of time too.
/// </summary>
internal sealed unsafe class BlockProgram(Instruction[] once, Instruction[] passes, Expression[] inputs, int registers)
{
    public const int BlockPoints = Block.MaxPoints;

    /// <summary>The expressions whose values the caller supplies for each block. Densities come last.</summary>
    public Expression[] Inputs => inputs;

    public int Scalars => once.Length;

    public int Scratch => registers * BlockPoints;

    public int Passes => passes.Length;

    /// <summary>Computes the scalars from the time and the coordinates that the points share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(ReadOnlySpan<double> coordinates, double t, ParameterValues? parameters, double* scalars)
    {
        for (int i = 0; i < once.Length; i++)
        {
            Instruction step = once[i];
            scalars[i] = step.Op switch
            {
                Op.Constant => step.Value,
                Op.Variable => step.Value == Expression.TimeVariable ? t : coordinates[(int)step.Value],
                Op.Parameter => parameters?.Of(step.Parameter!) ?? step.Parameter!.Initial,
                Op.Call => step.Callback!.Invoke(new ReadOnlySpan<double>(scalars + step.A.Index, 1)),
                _ => ScalarMath.Apply(step.Op, scalars[step.A.Index], scalars[step.B.Index]),
            };
        }
    }

    /// <summary>Runs one block, of which whole groups of 8 doubles may be read and written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double* scalars, double** blocks, int count, double* scratch, double* values)
    {
        for (int i = 0; i < passes.Length; i++)
        {
            Instruction step = passes[i];
            double* result = i == passes.Length - 1 ? values : scratch + step.Register * BlockPoints;
            if (step.Op == Op.Call)
            {
                Call(step, scalars, blocks, count, scratch, result);
                continue;
            }
            BlockMath.Source a = step.A.In(scalars, blocks, scratch);
            BlockMath.Source b = step.B.In(scalars, blocks, scratch);
            BlockMath.Source c = step.C.In(scalars, blocks, scratch);
            BlockMath.Apply(step.Op, a, b, c, result, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Call(Instruction step, double* scalars, double** blocks, int count, double* scratch, double* result)
    {
        Span<double> arguments = stackalloc double[step.Operands.Length];
        for (int point = 0; point < count; point++)
        {
            for (int k = 0; k < arguments.Length; k++)
                arguments[k] = step.Operands[k].In(scalars, blocks, scratch).At(point);
            result[point] = step.Callback!.Invoke(arguments);
        }
    }
}

/// <summary>One operation. Operands that it does not need repeat the last one that it does.</summary>
internal sealed class Instruction(Op op, Operand[] operands, Expression expression, int register = 0)
{
    public readonly Op Op = op;
    public readonly Operand[] Operands = operands;
    public readonly Operand A = operands.FirstOrDefault();
    public readonly Operand B = operands.Take(2).LastOrDefault();
    public readonly Operand C = operands.LastOrDefault();
    public readonly double Value = expression.Value;
    public readonly Callback? Callback = expression.Source as Callback;
    public readonly AdjustableParameter? Parameter = expression.Source as AdjustableParameter;
    public readonly int Register = register;
}

internal enum Storage
{
    Scalar,
    Input,
    Register,
}

internal readonly record struct Operand(Storage Storage, int Index)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe BlockMath.Source In(double* scalars, double** blocks, double* scratch)
    {
        if (Storage == Storage.Scalar)
            return new(scalars + Index, false);
        return new(Storage == Storage.Input ? blocks[Index] : scratch + Index * BlockProgram.BlockPoints, true);
    }
}
