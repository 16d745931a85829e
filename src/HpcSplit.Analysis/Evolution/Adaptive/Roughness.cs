using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>
/// A step that is long for the grid's highest energies resonates with some of them. Those errors follow no order, and a
/// twin with fewer steps need not have more of them. They feed on what is sharp in the problem, which shows as a tail
/// of high momenta in the state, so a twin's gain holds for them only as far as that tail is negligible.
/// </summary>
internal static class Roughness
{
    /// <summary>The tail begins at this share of an axis's highest momentum.</summary>
    private const double Threshold = 0.75;

    /// <summary>How many times the tail's norm a resonance may build up.</summary>
    private const double Resonance = 30;

    /// <summary>The gain that holds even so, since the twin's distance then is itself about the error.</summary>
    private const double LeastGain = 1.2;

    /// <summary>Nothing resonates while the twin's step turns the grid's range of energies through less than this.</summary>
    private const double SafeAngle = 6;

    /// <summary>The square of the tail's norm.</summary>
    public static Observable Tail(Hamiltonian hamiltonian)
    {
        Grid grid = hamiltonian.Grid;
        string[] terms = new string[grid.Rank];
        for (int axis = 0; axis < terms.Length; axis++)
        {
            double highest = hamiltonian.Hbar * Math.Abs(grid.Axes[axis].Momentum(grid.Axes[axis].HighestMode));
            terms[axis] = Invariant($"(abs(x{axis + 1}) > {Threshold * highest:R})");
        }
        return Observable.OfMomentum(Field.Parse(string.Join(" + ", terms), grid.Rank));
    }

    /// <summary>The gain that holds for every part of the error.</summary>
    /// <param name="tail">The norm of the tail.</param>
    /// <param name="budget">The error that the run may make.</param>
    /// <param name="angle">The twin's step times the range of energies, over ħ.</param>
    public static double SureGain(double tail, double budget, double angle) =>
        angle < SafeAngle ? double.PositiveInfinity : Math.Max(LeastGain, budget / (Resonance * tail));
}
