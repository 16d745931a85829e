using HpcSplit.Schemes;

namespace HpcSplit.Analysis;

/// <summary>The schemes of one shape as points in a space of real unknowns, with their order conditions and their error.</summary>
internal sealed class SchemeFamily
{
    // Gradient coefficients are about this much smaller than the others.
    private const double GradientScale = 0.02;

    // No useful scheme has larger coefficients.
    private const double Largest = 4;

    private readonly DesignBrief _brief;
    private readonly Substep[] _fixed;
    private readonly List<Unknown> _unknowns = [];

    public SchemeFamily(DesignBrief brief, Flow first)
    {
        _brief = brief;
        _fixed = new Substep[2 * brief.Stages + 1];
        Flow second = first == Flow.Potential ? Flow.Kinetic : Flow.Potential;
        for (int i = 0; i < _fixed.Length; i++)
            _fixed[i] = new Substep(i % 2 == 0 ? first : second, 0);

        List<string> names = [];
        for (int i = 0; i < (brief.Symmetry == Symmetry.None ? _fixed.Length : brief.Stages + 1); i++)
        {
            bool kinetic = _fixed[i].Flow == Flow.Kinetic;
            bool ownConjugate = brief.Symmetry == Symmetry.SymmetricConjugate && i == brief.Stages;
            foreach (char letter in kinetic ? "a" : brief.Gradient ? "bc" : "b")
            {
                names.Add($"{letter}{i / 2 + 1}");
                var real = new Unknown(i, letter == 'c', IsImaginary: false);
                if (brief.Fixed.TryGetValue(names[^1], out double value))
                    Add(_fixed, real, value);
                else
                    _unknowns.Add(real);
                if ((kinetic ? brief.ComplexA : brief.ComplexB) && !ownConjugate)
                    _unknowns.Add(real with { IsImaginary = true });
            }
        }
        if (brief.Fixed.Keys.FirstOrDefault(name => !names.Contains(name)) is { } stranger)
            throw new ArgumentException($"There is no coefficient {stranger} to fix. The independent ones are {string.Join(", ", names)}.");
        if (_unknowns.Count == 0)
            throw new ArgumentException("Every coefficient is fixed, so there is nothing to design.");
    }

    private bool IsComplex => _brief.ComplexA || _brief.ComplexB;

    /// <summary>Equal shares of the step, scattered by a random amount.</summary>
    public double[] Guess(Random random)
    {
        double share = 1.0 / _brief.Stages;
        double spread = _brief.Positive ? share : share * (1 + 2 * random.NextDouble());
        double Scatter() => spread * (2 * random.NextDouble() - 1);
        return [.. _unknowns.Select(unknown => unknown.IsGradient ? Scatter() / 4 : unknown.IsImaginary ? Scatter() : share + Scatter())];
    }

    public Substep[] Flows(IList<double> x)
    {
        Substep[] flows = [.. _fixed];
        for (int i = 0; i < x.Count; i++)
            Add(flows, _unknowns[i], _unknowns[i].IsGradient ? GradientScale * x[i] : x[i]);
        for (int i = 0; i < _brief.Stages && _brief.Symmetry != Symmetry.None; i++)
            flows[^(i + 1)] = _brief.Symmetry == Symmetry.Palindromic ? flows[i] : flows[i].Conjugate();
        return flows;
    }

    public bool Admits(IList<double> x) =>
        x.All(value => Math.Abs(value) < Largest) && (!_brief.Positive || Flows(x).All(flow => flow.Weight.Real > 0));

    /// <summary>What vanishes at the order, each degree scaled to about one size.</summary>
    public double[] Conditions(IList<double> x)
    {
        // A palindromic scheme has no even degrees.
        int highest = _brief.Symmetry == Symmetry.Palindromic ? _brief.Order - 1 : _brief.Order;
        WordSeries error = ErrorSeries(x, highest);
        List<double> conditions = [];
        for (int degree = 1; degree <= highest; degree += _brief.Symmetry == Symmetry.Palindromic ? 2 : 1)
            AddCoordinates(conditions, error, degree, OrderConditions.Factorial(degree) / (1 << degree));
        return [.. conditions];
    }

    /// <summary>The coordinates of the leading error, or of its part that outlasts processing.</summary>
    public double[] Error(IList<double> x)
    {
        List<double> coordinates = [];
        AddCoordinates(coordinates, ErrorSeries(x, _brief.Order + 1), _brief.Order + 1, 1);
        return [.. coordinates];
    }

    private static void Add(Substep[] flows, Unknown unknown, double value)
    {
        Complex part = unknown.IsImaginary ? new Complex(0, value) : value;
        Substep flow = flows[unknown.Flow];
        flows[unknown.Flow] =
            unknown.IsGradient ? flow with { Gradient = flow.Gradient + part } : flow with { Weight = flow.Weight + part };
    }

    private WordSeries ErrorSeries(IList<double> x, int degree)
    {
        WordSeries exponent = _brief.Processed
            ? new NormalForm(Flows(x), degree, !_brief.General).Exponent
            : NormalForm.Logarithm(Flows(x), degree, !_brief.General);
        exponent.Add(-1, WordSeries.Generator(degree, 1, 1));
        return exponent;
    }

    private void AddCoordinates(List<double> list, WordSeries error, int degree, double weight)
    {
        Commutators commutators = Commutators.Of(degree, !_brief.General);
        IEnumerable<Complex> coordinates = _brief.Processed
            ? commutators.Lasting(error)
            : Enumerable.Range(0, commutators.Count).Select(i => commutators.Coordinate(i, error));
        foreach (Complex coordinate in coordinates)
        {
            list.Add(weight * coordinate.Real);
            if (IsComplex)
                list.Add(weight * coordinate.Imaginary);
        }
    }

    private readonly record struct Unknown(int Flow, bool IsGradient, bool IsImaginary);
}
