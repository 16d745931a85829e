namespace HpcSplit.Formulas;

/// <summary>Turns an expression into a <see cref="BlockProgram"/>.</summary>
internal static class BlockCompiler
{
    /// <param name="root">The expression.</param>
    /// <param name="varies">Whether a subexpression differs between the points of a block.</param>
    /// <param name="isInput">Whether the caller supplies a subexpression's values.</param>
    public static BlockProgram Compile(Expression root, Func<Expression, bool> varies, Func<Expression, bool> isInput)
    {
        List<Expression> order = root.InOrder(isInput);
        List<Expression> inputs = [.. order.Where(isInput).OrderBy(input => input.UsesDensity)];
        List<Expression> computed = order.FindAll(expression => !isInput(expression));
        Dictionary<Expression, int> readers = new(computed.SelectMany(reader => reader.Arguments).CountBy(argument => argument));

        // A product that only one sum reads is computed in that sum's pass.
        bool Fuses(Expression part) => part.Op == Op.Multiply && readers[part] == 1 && varies(part) && !isInput(part);
        Dictionary<Expression, Expression> productIn = [];
        foreach (Expression sum in computed.Where(expression => expression.Op == Op.Add))
        {
            if (Array.FindLast(sum.Arguments, Fuses) is Expression product)
                productIn[sum] = product;
        }

        List<Instruction> once = [];
        List<Instruction> passes = [];
        Dictionary<Expression, Operand> places = [];
        Stack<int> free = [];
        int registers = 0;
        foreach (Expression expression in order.Except(productIn.Values))
        {
            if (isInput(expression))
            {
                places[expression] = new(Storage.Input, inputs.IndexOf(expression));
                continue;
            }
            Expression[] arguments = productIn.TryGetValue(expression, out Expression? product)
                ? [.. product.Arguments, expression.Arguments[expression.Arguments[0] == product ? 1 : 0]]
                : expression.Arguments;
            Operand[] operands = [.. arguments.Select(argument => places[argument])];
            if (!varies(expression))
            {
                places[expression] = new(Storage.Scalar, once.Count);
                once.Add(new(expression.Op, operands, expression));
                continue;
            }
            foreach (Expression argument in arguments)
            {
                if (--readers[argument] == 0 && places[argument].Storage == Storage.Register)
                    free.Push(places[argument].Index);
            }
            int register = 0;
            if (expression != root && !free.TryPop(out register))
                register = registers++;
            places[expression] = new(Storage.Register, register);
            passes.Add(new(product is null ? expression.Op : Op.MultiplyAdd, operands, expression, register));
        }
        if (passes.Count == 0)
            passes.Add(new(Op.Copy, [places[root]], root));
        return new([.. once], [.. passes], [.. inputs], registers);
    }
}
