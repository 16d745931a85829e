namespace HpcSplit.Analysis;

/// <summary>Tells a state that attraction has shrunk until only the spacing of the grid holds it up.</summary>
internal static class Collapse
{
    public const string Explanation = "The attraction makes the gas collapse to the spacing of the grid, so the state and its energy are "
        + "artefacts. If more points make the energy fall further, there is no ground state: "
        + "weaken the attraction, or use fewer particles.";

    /// <summary>That of a soliton whose width is one spacing, and whose energy is then wrong by some per cent.</summary>
    private const double LeastRoughness = 0.3;

    /// <summary>Attraction as a share of the kinetic energy. A trapped gas in 3D reaches a half before it collapses.</summary>
    private const double LeastAttraction = 0.6;

    public static bool HasHappened(SearchSpace space, Complex[] psi)
    {
        Measurement parts = space.Measure(psi);
        return parts.Interaction < -LeastAttraction * Math.Abs(parts.Kinetic)
            && new Cloud(space.Hamiltonian.Grid, psi).Roughness() > LeastRoughness;
    }
}
