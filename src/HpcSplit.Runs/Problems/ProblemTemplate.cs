namespace HpcSplit.Runs;

/// <summary>The commented problem that a new user starts from.</summary>
internal static class ProblemTemplate
{
    public static string Text(int rank)
    {
        (string points, string radius, string others) = rank switch
        {
            1 => ("128", "x^2", ""),
            2 => ("[128, 64]", "(x^2 + y^2)", " + y^2"),
            _ => ("[64, 32, 32]", "(x^2 + y^2 + z^2)", " + y^2 + z^2"),
        };
        return $$"""
            # Solves i dpsi/dt = (-laplacian/(2 mass) + potential - i absorber + interaction |psi|^2) psi, with hbar = 1.
            # The keys that are commented out add other terms, or units.
            # Formulas have + - * / ^, pi, i, comparisons that give 0 or 1, and
            # exp log sqrt abs sin cos tan sinh cosh tanh sech atan2 min max erf hermite besselj where, and more.

            [grid]
            # By default the grid is periodic, so max is not one of its points. Powers of two are fastest.
            # A list gives one to six axes, named x, y, z or x1 to x6. A single min or max serves every axis.
            points = {{points}}
            min = -8
            max = 8
            # boundary = "wall"                   # psi = 0 at min and max; or "neumann", or a list by axis

            [parameters]
            # Constants for formulas. Change one for a single run with --set parameters.omega=2
            omega = 1
            x0 = 2

            [system]
            # The potential is real and may use t. It can also be { file = "v.npy" }, or in 1D a text table.
            potential = "omega^2*{{radius}}/2"
            # The initial state may use i. It can also be { file = "psi.npy" }.
            initial = "exp(-omega*((x - x0)^2{{others}})/2)"
            # normalize = true                    # scale the initial state to norm 1
            # particles = 1000                    # or scale the integral of |psi|^2 to this
            # units = "si"                        # or "atomic": sets hbar, and defines me, amu, eV, nm, fs...
            # mass = 1                            # or a list with one for each axis
            # cutoff = 200                        # clamp the potential to +-cutoff
            # absorber = "max(abs(x) - 6, 0)^2"   # remove what reaches the edge
            # interaction = 1.0                   # the Gross-Pitaevskii term, which may use position and t
            # nonlinear = "0.1*n^1.5"             # any real function of the density n
            # gain = "0.01*exp(-x^2)"             # the opposite of an absorber
            # Also: kinetic = "sqrt(1 + px^2)" in place of mass, nonlocal = "exp(-kx^2)" for a kernel's Fourier
            # transform, and with two or more axes rotation = 0.5, magnetic_field = 1 and exchange = "fermions".
            # Two levels take initial = ["f", "g"] and potential = [["V11", "V12"], ["V21", "V22"]]; so on up to 16.

            [time]
            # start = 0
            end = 10
            # With nothing more, the engine chooses the method and its steps, for an error of 1e-6 in the final state.
            # scheme = "auto"                     # or chebyshev, exact, or one that `hpcsplit schemes` lists
            # tolerance = 1e-6                    # or, with a splitting scheme, one of steps, step and fft_pairs

            [output]
            samples = 100                         # rows of series.csv after the initial one
            # snapshots = 20                      # states saved along the way
            # checkpoint_seconds = 60             # for `hpcsplit run --resume`
            # spectrum = true                     # the autocorrelation, and the energy spectrum from it

            [observables]
            # Each is a column of series.csv: the mean of a formula in positions, or in momenta px, py, pz.
            mean_x = "x"
            mean_px = "px"

            """;
    }
}
