namespace HpcSplit.Schemes;

/// <summary>
/// Finds flows whose product is a kernel's ideal processor: exactly up to the effective order, and as nearly as the spare
/// coefficients allow in the next degree. Flows, unlike a sum of commutators, have an exact inverse, are unitary if real,
/// and serve nonlinear and driven problems too. The kinetic coefficients are always real.
/// </summary>
/// <remarks>The search is seeded and uses only correctly rounded arithmetic, so every machine finds the same coefficients.</remarks>
internal sealed class ProcessorFit
{
    /// <summary>Beyond this the conditions number hundreds.</summary>
    public const int HighestOrder = 8;

    // Beyond this order a random start seldom reaches a solution.
    private const int HighestDirectOrder = 6;

    private const int SpareCoefficients = 4;
    private const int StartsForEachLength = 6;
    private const int Lengths = 6;

    // In units where the order conditions' tolerance is 1e-9.
    private const double Solved = 1e-13;

    // The long products beyond the direct order round more.
    private const double SolvedThereAndBack = 1e-10;

    private readonly string _name;
    private readonly int _order;
    private readonly bool _scalar;
    private readonly bool _isComplex;
    private readonly bool _usesGradient;
    private readonly WordSeries _inverse;

    /// <param name="kernel">The scheme to process.</param>
    /// <param name="scalar">Whether [B,[B,[B,A]]] = 0.</param>
    /// <param name="order">The degree up to which the fit is exact.</param>
    /// <param name="further">How many more degrees it comes near.</param>
    public ProcessorFit(Scheme kernel, bool scalar, int order, int further = 1)
    {
        _name = kernel.Name;
        _order = order;
        _scalar = scalar;
        _isComplex = !kernel.IsReal;
        _usesGradient = kernel.UsesGradient;
        _inverse = new NormalForm(kernel.Substeps, order + further + 1, scalar).InverseProcessor();
    }

    /// <summary>The fewest FFT pairs that leave some coefficients to spare.</summary>
    private int FewestStages
    {
        get
        {
            int conditions = Parts * Enumerable.Range(1, _order).Sum(degree => Commutators.Of(degree, _scalar).Count);
            return (conditions + SpareCoefficients) / (KickUnknowns + 1);
        }
    }

    private int Parts => _isComplex ? 2 : 1;

    private int KickUnknowns => Parts * (_usesGradient ? 2 : 1);

    /// <summary>The flows on the way in; none if there is nothing to remove.</summary>
    /// <exception cref="ArgumentException">The order is too high, or the search failed.</exception>
    public static Substep[] Derive(Scheme kernel, bool scalar)
    {
        int order = NormalForm.Leading(kernel, scalar).Order;
        if (order > HighestOrder)
        {
            throw new ArgumentException($"The scheme {kernel.Name} has effective order {order}, but processors are derived only up to "
                + $"order {HighestOrder}. Run it unprocessed, or give its processor.");
        }
        return order == 0 ? [] : new ProcessorFit(kernel, scalar, order).Search(extraStages: 0, StartsForEachLength,
            enough: order <= 4 ? 4 : 1);
    }

    /// <summary>The shortest flows that seeded starts lead to, and of those the nearest in the further degrees.</summary>
    /// <param name="extraStages">FFT pairs to spend beyond the fewest.</param>
    /// <param name="starts">The most starts for each length.</param>
    /// <param name="enough">How many solutions to choose from.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="ArgumentException">The search failed.</exception>
    public Substep[] Search(int extraStages, int starts, int enough, CancellationToken cancellation = default)
    {
        if (Enumerable.Range(1, _order).All(degree => OrderConditions.Vanishes(_inverse, degree)))
            return [];
        for (int length = 0; length < Lengths; length++)
        {
            if (Best(FewestStages + extraStages + length, starts, enough, cancellation) is { } flows)
                return flows;
        }
        throw new ArgumentException($"The scheme {_name} has no processor that the search could find. Run it unprocessed.");
    }

    private Substep[]? Best(int stages, int starts, int enough, CancellationToken cancellation)
    {
        (Substep[] Flows, double Miss)? best = null;
        var random = new Random(stages);
        for (int start = 0; start < starts && enough > 0; start++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] x = _order > HighestDirectOrder ? ThereAndBack(stages, random) : Guess(stages, 0.8, random);

            // The further degrees first keep the coefficients small, and then give way to the conditions.
            foreach (double emphasis in _order > HighestDirectOrder ? [] : (ReadOnlySpan<double>)[0.3, 0.03, 0.003])
                x = Solve(x, emphasis, iterations: 60);
            x = Solve(x, emphasis: 0, iterations: _order > HighestDirectOrder ? 60 : 200);
            if (!(LeastSquares.Norm(Residual(x, 0)) <= (_order > HighestDirectOrder ? SolvedThereAndBack : Solved)))
                continue;
            enough--;
            double miss = LeastSquares.Norm(Residual(x, 1));
            if (best is null || miss < best.Value.Miss)
                best = (Flows(x), miss);
        }
        return best?.Flows;
    }

    private double[] Guess(int stages, double width, Random random)
    {
        double[] x = new double[stages * (KickUnknowns + 1) + KickUnknowns];
        for (int i = 0; i < x.Length; i++)
            x[i] = (random.NextDouble() - 0.5) * (Unknown(i) is { IsGradient: false, IsImaginary: false } ? width : 0.01);
        return x;
    }

    // Random flows and their inverse make 1, from where a processor is a small correction. That takes twice the stages.
    private double[] ThereAndBack(int stages, Random random)
    {
        double[] x = Guess(2 * stages, 1.2, random);
        int last = 2 * stages * (KickUnknowns + 1);
        for (int i = 0; i < last / 2; i++)
        {
            int place = i % (KickUnknowns + 1);
            x[place == KickUnknowns ? last - 1 - (i - place) : last - i + 2 * place] = -x[i];
        }
        x.AsSpan(last / 2, KickUnknowns).Clear();
        return x;
    }

    private double[] Solve(double[] start, double emphasis, int iterations) =>
        LeastSquares.Minimize(start, x => Residual(x, emphasis), x => Jacobian(x, emphasis), iterations, Solved / 100);

    // Each stage has the parts of b, those of c, and then a.
    private (int Flow, bool IsGradient, bool IsImaginary) Unknown(int index)
    {
        (int stage, int place) = Math.DivRem(index, KickUnknowns + 1);
        return place == KickUnknowns ? (2 * stage + 1, false, false) : (2 * stage, place >= Parts, place % Parts == 1);
    }

    private Substep[] Flows(double[] x)
    {
        var flows = new Substep[Unknown(x.Length - 1).Flow + 1];
        for (int i = 0; i < x.Length; i++)
        {
            (int index, bool isGradient, bool isImaginary) = Unknown(i);
            Complex value = isImaginary ? new Complex(0, x[i]) : x[i];
            Substep flow = flows[index] with { Flow = index % 2 == 0 ? Flow.Potential : Flow.Kinetic };
            flows[index] = isGradient ? flow with { Gradient = flow.Gradient + value } : flow with { Weight = flow.Weight + value };
        }
        return flows;
    }

    private WordSeries Inverse(double emphasis) => _inverse.UpTo(emphasis == 0 ? _order : _inverse.Degree);

    // P⁻¹ times the flows should be 1. Its first words that are not form a sum of commutators, so those coordinates suffice.
    private double[] Residual(double[] x, double emphasis)
    {
        WordSeries product = Inverse(emphasis);
        foreach (Substep flow in Flows(x))
            product.Append(flow);
        return Coordinates(product, 1, emphasis);
    }

    private double[][] Jacobian(double[] x, double emphasis)
    {
        Substep[] flows = Flows(x);
        WordSeries before = Inverse(emphasis);
        int degree = before.Degree;
        var after = new WordSeries[flows.Length];
        after[^1] = WordSeries.Of([], degree);
        for (int i = flows.Length - 1; i > 0; i--)
            after[i - 1] = WordSeries.Of([flows[i]], degree).Times(after[i]);

        double[][] columns = new double[x.Length][];
        int appended = 0;
        WordSeries derivative = before;
        for (int i = 0; i < x.Length; i++)
        {
            (int index, bool isGradient, bool isImaginary) = Unknown(i);
            if (appended == index)
                before.Append(flows[appended++]);
            if (!isImaginary)
            {
                WordSeries generator =
                    isGradient ? WordSeries.Generator(degree, 0, 0, 1) : WordSeries.Generator(degree, index % 2, 1 - index % 2);
                derivative = before.Times(generator).Times(after[index]);
            }
            columns[i] = Coordinates(derivative, isImaginary ? Complex.ImaginaryOne : 1, emphasis);
        }
        return columns;
    }

    private double[] Coordinates(WordSeries series, Complex factor, double emphasis)
    {
        if (_scalar)
            series.Reduce();
        List<double> coordinates = [];
        for (int degree = 1; degree <= series.Degree; degree++)
        {
            Commutators commutators = Commutators.Of(degree, _scalar);
            double weight = OrderConditions.Factorial(Math.Min(degree, _order)) / (1 << Math.Min(degree, _order));
            for (int i = 0; i < commutators.Count; i++)
            {
                Complex value = commutators.Coordinate(i, series) * factor * (degree > _order ? emphasis * weight : weight);
                coordinates.Add(value.Real);
                if (_isComplex)
                    coordinates.Add(value.Imaginary);
            }
        }
        return [.. coordinates];
    }
}
