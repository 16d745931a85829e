namespace HpcSplit.Formulas;

/// <summary>Turns a term into a <see cref="BlockProgram"/>.</summary>
internal static class BlockCompiler
{
    /// <param name="root">The term.</param>
    /// <param name="varies">Whether a subterm differs between the points of a block.</param>
    /// <param name="isInput">Whether the caller supplies a subterm's values.</param>
    public static BlockProgram Compile(Expression root, Func<Expression, bool> varies, Func<Expression, bool> isInput)
    {
        List<Expression> order = root.InOrder(isInput), inputs = [];
        Dictionary<Expression, int> readers = new(order.Where(term => !isInput(term)).SelectMany(term => term.Arguments).CountBy(term => term));

        // A product that only one sum reads is computed in that sum's pass.
        Dictionary<Expression, Expression> productIn = [];
        foreach (Expression sum in order.Where(term => term.Op == Op.Add && !isInput(term)))
        {
            if (Array.FindLast(sum.Arguments, term => term.Op == Op.Multiply && readers[term] == 1 && varies(term) && !isInput(term)) is Expression product)
                productIn[sum] = product;
        }

        List<Instruction> once = [], passes = [];
        Dictionary<Expression, Operand> places = [];
        Stack<int> free = [];
        int registers = 0;
        foreach (Expression term in order.Except(productIn.Values))
        {
            if (isInput(term))
            {
                places[term] = new(Storage.Input, inputs.Count);
                inputs.Add(term);
                continue;
            }
            Expression[] arguments = productIn.TryGetValue(term, out Expression? product)
                ? [.. product.Arguments, term.Arguments[term.Arguments[0] == product ? 1 : 0]]
                : term.Arguments;
            Operand[] operands = [.. arguments.Select(argument => places[argument])];
            if (!varies(term))
            {
                places[term] = new(Storage.Scalar, once.Count);
                once.Add(new(term.Op, operands, term));
                continue;
            }
            foreach (Expression argument in arguments)
            {
                if (--readers[argument] == 0 && places[argument].Storage == Storage.Register)
                    free.Push(places[argument].Index);
            }
            int register = term == root ? 0 : free.Count > 0 ? free.Pop() : registers++;
            places[term] = new(Storage.Register, register);
            passes.Add(new(product is null ? term.Op : Op.MultiplyAdd, operands, term, register));
        }
        if (passes.Count == 0)
            passes.Add(new(Op.Copy, [places[root]], root));
        return new([.. once], [.. passes], [.. inputs], registers);
    }
}
