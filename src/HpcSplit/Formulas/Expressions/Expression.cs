namespace HpcSplit.Formulas;

/// <summary>
/// A real expression. Immutable, and simplified as it is built. Expressions share subexpressions and may be nested to any
/// depth, so nothing walks them by recursion: see <see cref="InOrder"/>.
/// </summary>
internal sealed class Expression
{
    /// <summary>The variable after the coordinates.</summary>
    public const int TimeVariable = Grid.MaxRank;

    /// <summary>In place of a level, for the sum of all densities.</summary>
    public const int AllLevels = -1;

    private const int TimeBit = 1 << TimeVariable;
    private const int PositionBits = TimeBit - 1;
    private const int DensityBit = TimeBit << 1;
    private const int ParameterBit = TimeBit << 2;
    private const int FirstMomentum = TimeVariable + 3;

    private static readonly Expression[] Variables =
        [.. Enumerable.Range(0, TimeVariable + 1).Select(index => new Expression(Op.Variable, [], index, uses: 1 << index))];

    private readonly int _uses;

    private Expression(Op op, Expression[] arguments, double value = 0, object? source = null, int uses = 0)
    {
        Op = op;
        Arguments = arguments;
        Value = value;
        Source = source;
        _uses = arguments.Aggregate(uses, (all, argument) => all | argument._uses);
        Bounds = arguments is [] ? Bounds.Of(this, default, default) : Bounds.Of(this, arguments[0].Bounds, arguments[^1].Bounds);
    }

    public static Expression Time => Variables[TimeVariable];

    public Op Op { get; }

    public Expression[] Arguments { get; }

    /// <summary>A constant's value, a variable's index or a density's level.</summary>
    public double Value { get; }

    /// <summary>The <see cref="AdjustableParameter"/>, <see cref="Callback"/> or opaque function behind it.</summary>
    public object? Source { get; }

    public Bounds Bounds { get; }

    public bool IsConstant => Op == Op.Constant;

    public bool IsComparison => Op is Op.Less or Op.LessOrEqual or Op.Equal or Op.NotEqual;

    public bool UsesTime => (_uses & TimeBit) != 0;

    public bool UsesPosition => PositionAxes != 0;

    /// <summary>A bit for each axis whose coordinate it uses.</summary>
    public int PositionAxes => _uses & PositionBits;

    /// <summary>A bit for each axis whose momentum it uses.</summary>
    public int MomentumAxes => _uses >> FirstMomentum;

    public bool UsesDensity => (_uses & DensityBit) != 0;

    public bool UsesParameters => (_uses & ParameterBit) != 0;

    /// <summary>Whether it is the same at every stage, and so can be tabulated.</summary>
    public bool IsStatic => !UsesTime && !UsesDensity;

    /// <summary>Whether it is the same at every point.</summary>
    public bool IsUniform => !UsesPosition && !UsesDensity;

    public static implicit operator Expression(double value) => new(Op.Constant, [], value);

    public static Expression operator +(Expression a, Expression b) => Of(Op.Add, a, b);

    public static Expression operator -(Expression a, Expression b) => a + -b;

    public static Expression operator -(Expression a) => -1 * a;

    public static Expression operator *(Expression a, Expression b) => Of(Op.Multiply, a, b);

    public static Expression operator /(Expression a, Expression b) => Of(Op.Divide, a, b);

    public static Expression Coordinate(int axis) => Variables[axis];

    public static Expression Momentum(int axis) => new(Op.Momentum, [], axis, uses: 1 << (FirstMomentum + axis));

    public static Expression Density(int level) => new(Op.Density, [], level, uses: DensityBit);

    public static Expression Opaque(object function) => new(Op.Opaque, [], source: function, uses: PositionBits);

    public static Expression Of(AdjustableParameter parameter) => new(Op.Parameter, [], source: parameter, uses: ParameterBit);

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

    /// <summary>Each subexpression once, after its arguments, and this expression last. It does not look inside a leaf.</summary>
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

    /// <summary>The expression with its leaves replaced, and simplified again.</summary>
    public Expression Substitute(Func<Expression, Expression> replaceLeaf)
    {
        Dictionary<Expression, Expression> replaced = [];
        foreach (Expression part in InOrder())
        {
            Expression[] arguments = [.. part.Arguments.Select(argument => replaced[argument])];
            replaced[part] = arguments.Length == 0 ? replaceLeaf(part) : part.With(arguments);
        }
        return replaced[this];
    }

    /// <summary>An equal expression in which equal subexpressions are one object, and so are computed once.</summary>
    public Expression Shared()
    {
        Dictionary<Expression, Expression> shared = [];
        Dictionary<(Op, long, object?, Expression?, Expression?), Expression> known = [];
        foreach (Expression original in InOrder())
        {
            Expression expression = original.With([.. original.Arguments.Select(argument => shared[argument])]);
            var key = (expression.Op, BitConverter.DoubleToInt64Bits(expression.Value), expression.Source,
                expression.Arguments.ElementAtOrDefault(0), expression.Arguments.ElementAtOrDefault(1));
            shared[original] = known.TryAdd(key, expression) ? expression : known[key];
        }
        return shared[this];
    }
}

/// <summary>A caller's function of <paramref name="Rank"/> coordinates and then the time. One of time alone fits any grid.</summary>
internal sealed record Callback(int Rank, Func<ReadOnlySpan<double>, double> Invoke);
