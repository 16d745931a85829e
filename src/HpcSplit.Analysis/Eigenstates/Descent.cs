namespace HpcSplit.Analysis;

/// <summary>
/// Takes a state down to the nearest minimum of the energy by preconditioned conjugate gradients, keeping the number of
/// particles in each group: the whole state, or each level. It looks only at slopes, which Hψ gives for any term, and
/// which rounding spoils far later than differences of the energy.
/// </summary>
internal sealed class Descent
{
    /// <summary>Rows of the length of a state that it keeps.</summary>
    public const int Rows = 7;

    /// <summary>No trial turns the state by more than this angle, so none leaps over a barrier.</summary>
    private const double LargestTurn = 0.3;

    private const int MostTrials = 8;

    /// <summary>The share of the first slope that may be left after the first trial, and after later ones.</summary>
    private const double FlatAtOnce = 0.2, FlatLater = 0.4;

    private readonly SearchSpace _space;
    private readonly Preconditioner _preconditioner;
    private readonly ParticleConstraint _constraint;
    private readonly MatrixView _psi, _origin, _residual, _direction, _scratch;
    private MatrixView _gradient, _lastGradient;

    public Descent(SearchSpace space, Preconditioner preconditioner, IReadOnlyList<double> particles)
    {
        _space = space;
        _preconditioner = preconditioner;
        _constraint = new ParticleConstraint(space, particles);
        _psi = space.NewRows(1);
        _origin = space.NewRows(1);
        _residual = space.NewRows(1);
        _direction = space.NewRows(1);
        _scratch = space.NewRows(1);
        _gradient = space.NewRows(1);
        _lastGradient = space.NewRows(1);
    }

    private double ChemicalPotential => _constraint.ChemicalPotential;

    private double Residual => RowKernels.Norm(_residual.Row(0)) / _constraint.Norm;

    /// <summary>The energy of a state once it has the right numbers of particles.</summary>
    public double EnergyOf(ReadOnlySpan<Complex> state)
    {
        _space.Coordinates.Read(state, _psi);
        _constraint.Normalize(_psi);
        return _space.Measure(_space.Load(_psi)).Energy;
    }

    public Eigenstate Run(ReadOnlySpan<Complex> start, StoppingRule stop)
    {
        _space.Coordinates.Read(start, _psi);
        _constraint.Normalize(_psi);
        _constraint.FindResidual(_psi, _residual);
        double tunedScale = double.NaN, length = double.PositiveInfinity, lastSquare = 0;
        for (long step = 0; !stop.IsDone(Residual, ChemicalPotential, step); step++)
        {
            double scale = _space.Range.ScaleOf(ChemicalPotential);
            bool retunes = !(Math.Abs(scale - tunedScale) < 0.3 * scale);
            if (retunes)
            {
                _preconditioner.Tune(_psi, ChemicalPotential);
                tunedScale = scale;
            }
            lastSquare = FindDirection(retunes ? 0 : lastSquare);
            length = SearchAlongDirection(length);
            _space.Steps++;
        }
        return _constraint.Result(_psi, _residual);
    }

    private static double Dot(MatrixView a, MatrixView b) => RowKernels.Dot(a.Row(0), b.Row(0));

    /// <summary>Polak and Ribière's rule. Takes and returns the residual's product with its gradient; 0 starts afresh.</summary>
    private double FindDirection(double lastSquare)
    {
        MatrixView spare = _lastGradient;
        _lastGradient = _gradient;
        _gradient = spare;
        _residual.CopyTo(_scratch);
        _preconditioner.Apply(_scratch, _gradient);
        _constraint.Project(_psi, _gradient);

        double square = Dot(_residual, _gradient);
        double memory = lastSquare > 0 ? Math.Max(0, (square - Dot(_residual, _lastGradient)) / lastSquare) : 0;
        RowKernels.Combine(-1, _gradient.Row(0), memory, _direction.Row(0), _direction.Row(0));
        _constraint.Project(_psi, _direction);
        if (!(Dot(_residual, _direction) < 0))
            RowKernels.Combine(-Math.CopySign(1, square), _gradient.Row(0), 0, _gradient.Row(0), _direction.Row(0));
        return square;
    }

    /// <summary>Moves to where the slope has all but vanished, trying the last length first. Returns the length.</summary>
    private double SearchAlongDirection(double length)
    {
        _psi.CopyTo(_origin);
        double longest = LargestTurn / _constraint.LargestShare(_direction), firstSlope = Dot(_residual, _direction);
        if (!(firstSlope < 0 && double.IsFinite(longest)))
            return length;
        Trial before = new(0, firstSlope), beyond = new(double.PositiveInfinity, 0);
        length = Math.Min(length, longest);
        for (int trial = 1; ; trial++)
        {
            double slope = MoveTo(length);
            bool isFlat = Math.Abs(slope) <= (trial == 1 ? FlatAtOnce : FlatLater) * -firstSlope;
            if (isFlat || trial == MostTrials || (slope < 0 && length == longest))
                return length;

            Trial here = new(length, slope), earlier = before;
            if (slope < 0)
                before = here;
            else
                beyond = here;
            if (double.IsFinite(beyond.Length))
            {
                double margin = 0.01 * (beyond.Length - before.Length), root = Secant(before, beyond);
                length = double.IsFinite(root) ? Math.Clamp(root, before.Length + margin, beyond.Length - margin) : length / 4;
            }
            else
            {
                double root = slope > earlier.Slope ? Secant(earlier, here) : 4 * length;
                length = Math.Min(Math.Min(root, 30 * length), longest);
            }
        }
    }

    private static double Secant(Trial a, Trial b) =>
        a.Length + (b.Length - a.Length) * a.Slope / (a.Slope - b.Slope);

    /// <summary>Returns the slope there, but for a factor near 1 that the normalisation adds.</summary>
    private double MoveTo(double length)
    {
        RowKernels.Combine(1, _origin.Row(0), length, _direction.Row(0), _psi.Row(0));
        _constraint.Normalize(_psi);
        _constraint.FindResidual(_psi, _residual);
        return Dot(_residual, _direction);
    }

    private readonly record struct Trial(double Length, double Slope);
}
