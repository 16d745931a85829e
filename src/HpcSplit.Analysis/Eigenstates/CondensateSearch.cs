using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>
/// The Gross–Pitaevskii ground state. Each step of imaginary time holds the density fixed, which leaves the ground
/// state where it is and allows complex schemes, and then restores the norm. Nesterov's momentum speeds up slow modes.
/// </summary>
internal sealed class CondensateSearch(ImaginaryTime flow)
{
    private const int StepsPerLook = 8;

    private readonly Grid _grid = flow.Hamiltonian.Grid;

    public Eigenstate Run(StoppingRule stop)
    {
        Complex[] psi = Guess(), ahead = [.. psi], next = new Complex[psi.Length];
        double trusted = double.PositiveInfinity, speed = double.PositiveInfinity;
        for (long steps = 0, run = 0; ;)
        {
            (double mu, double residual) = flow.Residual(psi, next);
            double meanField = Math.Abs(flow.Hamiltonian.Interaction) * StateAlgebra.LargestDensity(psi, flow.Hamiltonian.Levels);
            double scale = Math.Max(Math.Max(Math.Abs(mu - flow.Range.Floor), meanField), flow.Range.LeastKinetic);
            if (stop.IsDone(residual, scale, steps))
                return new Eigenstate(psi, flow.Measure(psi).Energy, mu, residual);

            // A state that has stopped moving while its residual has not is held by the scheme's error.
            if (speed < 0.1 * residual)
                trusted = flow.Step / 2;

            // With momentum, a density that lags by one step overshoots once h·g|ψ|² passes 2/3.
            flow.Aim(Math.Min(trusted, Math.Min(0.4 / meanField, 2 / scale)));
            for (int i = 0; i < StepsPerLook; i++, steps++)
            {
                Step(ahead, next);
                StateAlgebra.Add(ahead, -1, next);
                StateAlgebra.Add(psi, -1, next);
                speed = StateAlgebra.Norm(ahead) / StateAlgebra.Norm(next) / flow.Step;

                // The momentum is dropped when it carries the state against the flow.
                run = StateAlgebra.RealDot(ahead, psi) < 0 ? 0 : run + 1;
                next.CopyTo(ahead, 0);
                StateAlgebra.Add(ahead, -run / (run + 3.0), psi);
                Normalize(ahead);
                (psi, next) = (next, psi);
            }
        }
    }

    private void Step(Complex[] from, Complex[] to)
    {
        from.CopyTo(to, 0);
        flow.Advance(to, 1);

        // A complex scheme also turns the overall phase a little, which is no motion.
        if (!flow.Range.IsReal)
            StateAlgebra.Scale(to, StateAlgebra.Dot(to, from));
        Normalize(to);
    }

    private void Normalize(Complex[] psi) => StateAlgebra.Scale(psi, 1 / (StateAlgebra.Norm(psi) * Math.Sqrt(_grid.CellVolume)));

    /// <summary>The linear ground state, roughly. It has the right wells and, with two levels, the right mixture and phases.</summary>
    private Complex[] Guess()
    {
        Hamiltonian full = flow.Hamiltonian;
        Hamiltonian linear = full.Only(Traits.Linear);
        EigenstateOptions rough = flow.Options with { Residual = 1e-3, MaxSteps = Math.Min(flow.Options.MaxSteps, 2000), Progress = null };
        using var linearFlow = new ImaginaryTime(linear, rough);
        Complex[] psi = new SubspaceSearch(linearFlow, 1).Run(new StoppingRule(rough, flow.Range))[0].Psi;
        flow.Include(linearFlow);

        if (full.Levels == 1)
        {
            foreach (ref Complex z in psi.AsSpan())
                z = Math.Abs(z.Real);
        }
        if (full.Interaction < 0)
            Gather(psi);
        Normalize(psi);
        return psi;
    }

    /// <summary>
    /// Attraction may break the potential's symmetry, and the symmetric state is then a saddle. So the guess is made one lump,
    /// round the densest point; where many are about as dense, round the one nearest to the middle.
    /// </summary>
    private void Gather(Complex[] psi)
    {
        int points = (int)_grid.Points, middle = 0;
        foreach (Axis axis in _grid.Axes)
            middle = middle * axis.Points + axis.Points / 2;
        int centre = Enumerable.Range(0, psi.Length).MaxBy(j => psi[j].Magnitude * Math.Exp(-SquaredDistance(j % points, middle))) % points;
        for (int j = 0; j < psi.Length; j++)
            psi[j] *= Math.Exp(-32 * SquaredDistance(j % points, centre));
    }

    /// <summary>In lengths of the box, the short way round.</summary>
    private double SquaredDistance(int a, int b)
    {
        double sum = 0;
        for (int axis = _grid.Rank - 1; axis >= 0; axis--)
        {
            int points = _grid.Axes[axis].Points;
            double apart = Math.IEEERemainder(a % points - b % points, points) / points;
            (sum, a, b) = (sum + apart * apart, a / points, b / points);
        }
        return sum;
    }
}
