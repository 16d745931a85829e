namespace HpcSplit.Formulas;

/// <summary>
/// A real expression. Immutable, and simplified as it is built. Terms share subterms and may be nested to any
/// depth, so nothing walks them by recursion: see <see cref="InOrder"/>.
/// </summary>
internal sealed class Expression
{
    /// <summary>The variable after the coordinates.</summary>
    public const int TimeVariable = Grid.MaxRank;

    private const int TimeBit = 1 << TimeVariable, PositionBits = TimeBit - 1;

    private static readonly Expression[] Variables =
        [.. Enumerable.Range(0, TimeVariable + 1).Select(index => new Expression(Op.Variable, [], index, uses: 1 << index))];

    private readonly int _uses;

    private Expression(Op op, Expression[] arguments, double value = 0, object? source = null, int uses = 0)
    {
        (Op, Arguments, Value, Source) = (op, arguments, value, source);
        _uses = arguments.Aggregate(uses, (all, argument) => all | argument._uses);
        Bounds = Bounds.Of(this);
    }

    public static Expression Time => Variables[TimeVariable];

    public Op Op { get; }

    public Expression[] Arguments { get; }

    /// <summary>A constant's value, or a variable's index.</summary>
    public double Value { get; }

    /// <summary>The <see cref="Field"/> or <see cref="Callback"/> behind the term.</summary>
    public object? Source { get; }

    public Bounds Bounds { get; }

    public bool IsConstant => Op == Op.Constant;

    public bool UsesTime => (_uses & TimeBit) != 0;

    public bool UsesPosition => (_uses & PositionBits) != 0;

    public static implicit operator Expression(double value) => new(Op.Constant, [], value);

    public static Expression operator +(Expression a, Expression b) => Of(Op.Add, a, b);

    public static Expression operator -(Expression a, Expression b) => a + -b;

    public static Expression operator -(Expression a) => -1 * a;

    public static Expression operator *(Expression a, Expression b) => Of(Op.Multiply, a, b);

    public static Expression operator /(Expression a, Expression b) => Of(Op.Divide, a, b);

    public static Expression Coordinate(int axis) => Variables[axis];

    public static Expression Of(Field opaque) => new(Op.Field, [], source: opaque, uses: PositionBits);

    public static Expression Of(Callback callback, Expression[] arguments) => new(Op.Call, arguments, source: callback);

    public static Expression Of(Op op, Expression a) =>
        a.IsConstant ? ScalarMath.Apply(op, a.Value, 0)
        : op == Op.Abs && a.Bounds.Low >= 0 ? a
        : new Expression(op, [a]);

    public static Expression Of(Op op, Expression a, Expression b) => op switch
    {
        _ when a.IsConstant && b.IsConstant => ScalarMath.Apply(op, a.Value, b.Value),
        Op.Add or Op.Multiply when b.IsConstant => Of(op, b, a),
        Op.Add when a.Is(0) => b,
        Op.Multiply or Op.Divide or Op.Gate when a.Is(0) => 0,
        Op.Multiply when a.Is(1) => b,
        Op.Multiply when a.Is(-1) && b is { Op: Op.Multiply, Arguments: [{ IsConstant: true } c, Expression rest] } => -c.Value * rest,
        Op.Divide when b.IsConstant && double.IsPow2(Math.Abs(b.Value)) && double.IsNormal(1 / b.Value) => 1 / b.Value * a,
        Op.Gate when a.IsConstant || (b.IsConstant && double.IsFinite(b.Value)) => a * b,
        Op.RealOnly when b.Is(0) => a,
        _ => new Expression(op, [a, b]),
    };

    public bool Is(double constant) => IsConstant && Value == constant;

    public bool Uses(int variable) => (_uses & (1 << variable)) != 0;

    /// <summary>The same operation on other arguments.</summary>
    public Expression With(Expression[] arguments) => arguments switch
    {
        _ when arguments.SequenceEqual(Arguments) => this,
        _ when Source is Callback callback => Of(callback, arguments),
        [Expression a] => Of(Op, a),
        _ => Of(Op, arguments[0], arguments[1]),
    };

    /// <summary>Each subterm once, after its arguments, and this term last. It does not look inside a leaf.</summary>
    public List<Expression> InOrder(Func<Expression, bool>? isLeaf = null)
    {
        List<Expression> order = [];
        HashSet<Expression> seen = [this];
        Stack<(Expression Expression, int Next)> path = new([(this, 0)]);
        while (path.TryPop(out (Expression Expression, int Next) top))
        {
            if (top.Next == top.Expression.Arguments.Length || isLeaf?.Invoke(top.Expression) == true)
            {
                order.Add(top.Expression);
                continue;
            }
            path.Push((top.Expression, top.Next + 1));
            if (seen.Add(top.Expression.Arguments[top.Next]))
                path.Push((top.Expression.Arguments[top.Next], 0));
        }
        return order;
    }

    /// <summary>An equal term in which equal subterms are one object, and so are computed once.</summary>
    public Expression Shared()
    {
        Dictionary<Expression, Expression> shared = [];
        Dictionary<(Op, long, object?, Expression?, Expression?), Expression> known = [];
        foreach (Expression original in InOrder())
        {
            Expression term = original.With([.. original.Arguments.Select(argument => shared[argument])]);
            var key = (term.Op, BitConverter.DoubleToInt64Bits(term.Value), term.Source,
                term.Arguments.ElementAtOrDefault(0), term.Arguments.ElementAtOrDefault(1));
            shared[original] = known.TryAdd(key, term) ? term : known[key];
        }
        return shared[this];
    }
}

/// <summary>A caller's function of <paramref name="Rank"/> coordinates and then the time. One of time alone fits any grid.</summary>
internal sealed record Callback(int Rank, Func<ReadOnlySpan<double>, double> Invoke);
