using System.Runtime.CompilerServices;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>
/// The state of least energy with given numbers of particles. Unless the energy can have only one minimum, it descends
/// roughly from several seeded starts, and polishes the lowest.
/// </summary>
internal sealed class CondensateSearch(SearchSpace space, Preconditioner preconditioner, IReadOnlyList<double> particles)
{
    /// <summary>With these traits |ψ| has no more energy than ψ, so the lowest state is real and positive.</summary>
    public const Traits Positive = Traits.Real | Traits.Massive | Traits.Diagonal;

    /// <summary>Rows and states of the length of a state that it keeps at most.</summary>
    public const int StatesInMemory = Descent.Rows + 7;

    /// <summary>A start is followed until its residual is this share of the energy scale, or for this many steps.</summary>
    private const double RoughShare = 1e-4;
    private const int RoughSteps = 400;

    /// <summary>A later start must be lower by this share of the energy scale, so that of equals the most symmetric is kept.</summary>
    private const double Margin = 1e-6;

    /// <summary>More vortices are tried until this many counts in a row have gained nothing.</summary>
    private const int VortexPatience = 4;

    private readonly Descent _descent = new(space, preconditioner, particles);
    private readonly Random _random = new(1);
    private readonly Grid _grid = space.Hamiltonian.Grid;
    private Eigenstate? _best, _collapsed;
    private int _starts;

    private Complex[] BestSoFar => (_best ?? _collapsed)!.Psi;

    public (Eigenstate State, string? Failure) Run()
    {
        Complex[] start = SmoothStart();
        if (HasOneMinimum(start))
            return Polish(start);

        Try(start);
        var first = new Cloud(_grid, _best?.Psi ?? start);
        if (space.IsComplex)
            Try(LinearGroundState());
        Try(first.Gathered());
        if (space.IsComplex && _grid.Rank > 1)
            TryVortices(first);
        for (int trial = 0; trial < space.Options.RandomStarts; trial++)
        {
            Cloud cloud = trial % 2 == 0 ? first : new Cloud(_grid, BestSoFar);
            Try(cloud.Shaken(_random, strength: 1.5, space.IsComplex));
        }

        // A state that has escaped a collapse by its symmetry alone does not survive a nudge.
        bool isSuspect = _best is not null && _collapsed is not null;
        return Polish(isSuspect ? new Cloud(_grid, BestSoFar).Shaken(_random, strength: 0.05, space.IsComplex) : BestSoFar);
    }

    /// <summary>Descends from a state until it has converged.</summary>
    public (Eigenstate State, string? Failure) Polish(ReadOnlySpan<Complex> start)
    {
        EigenstateOptions options = space.Options;
        var stop = new StoppingRule(options with { Progress = RestOf(options.Progress) }, space.Range)
        {
            MayCreep = !space.Hamiltonian.Has(Traits.Linear),
        };
        Eigenstate state = _descent.Run(start, stop);
        return (state, Collapse.HasHappened(space, state.Psi) ? Collapse.Explanation : stop.Failure);
    }

    /// <summary>The share of the progress that the starts so far stand for. Their number is not known in advance.</summary>
    private double ShareOfStarts() => 0.9 * _starts / (_starts + 6);

    private RemainingProgress? RestOf(IProgress<double>? whole) => whole is null ? null : new(whole, ShareOfStarts());

    private StoppingRule RoughRule()
    {
        EigenstateOptions options = space.Options with { MaxSteps = Math.Min(space.Options.MaxSteps, RoughSteps), Progress = null };
        return new StoppingRule(options, space.Range) { RoughShare = RoughShare };
    }

    /// <summary>Descends roughly from a start, and says whether that led lower than all before.</summary>
    private bool Try(Complex[] start)
    {
        Eigenstate state = _descent.Run(start, RoughRule());
        _starts++;
        space.Options.Progress?.Report(ShareOfStarts());
        if (!double.IsFinite(state.Energy) || Collapse.HasHappened(space, state.Psi))
        {
            _collapsed ??= state;
            return false;
        }
        double margin = Margin * particles.Sum() * space.Range.ScaleOf(state.ChemicalPotential);
        if (_best is not null && state.Energy > _best.Energy - margin)
            return false;
        _best = state;
        return true;
    }

    /// <summary>Vortices do not enter a cloud by themselves, so where H favours one sense, more and more are put in.</summary>
    private void TryVortices(Cloud cloud)
    {
        double left = _descent.EnergyOf(cloud.WithVortices(1, new Random(1)));
        double right = _descent.EnergyOf(cloud.WithVortices(-1, new Random(1)));
        if (!(Math.Abs(left - right) > 1e-9 * Math.Abs(left + right)))
            return;
        int sense = left < right ? 1 : -1;
        for (int count = 1, failures = 0; failures < VortexPatience; count += 1 + count / 8)
            failures = Try(new Cloud(_grid, BestSoFar).WithVortices(sense * count, _random)) ? 0 : failures + 1;
    }

    /// <summary>It has the right mixture of levels, and the right momentum.</summary>
    private Complex[] LinearGroundState()
    {
        using var linear = new SearchSpace(space.Hamiltonian.Only(Traits.Linear), space.Options, isComplex: true);
        using Preconditioner linearPreconditioner = Preconditioner.For(linear);
        using var search = new BlockSearch(linear, linearPreconditioner, 1);
        Complex[] psi = search.Run(RoughRule())[0].Psi;
        space.Steps += linear.Steps;
        space.FftPairs += linear.FftPairs;
        return particles.Count == 1 ? psi : new Cloud(_grid, psi).Shaken(_random, strength: 0.1, isComplex: true);
    }

    /// <summary>
    /// A positive state in every well, which falls off where the potential is high. It is narrowed for as long as its
    /// energy falls, so an attractive gas starts on the safe side of the barrier against collapse.
    /// </summary>
    private Complex[] SmoothStart()
    {
        double[] potential = space.SamplePotential();
        double floor = potential.Min(), height = Math.Max(potential.Average() - floor, space.Range.LeastKinetic);
        height = Math.Min(height, space.Range.LeastKinetic + space.Range.MostKinetic);
        Complex[] best = Envelope(potential, floor, height);
        for (double least = _descent.EnergyOf(best); height > space.Range.LeastKinetic;)
        {
            height /= 3;
            Complex[] narrower = Envelope(potential, floor, height);
            double energy = _descent.EnergyOf(narrower);
            if (!(energy < least))
                break;
            best = narrower;
            least = energy;
        }
        return best;
    }

    [MethodImpl(Hot.Path)]
    private static Complex[] Envelope(double[] potential, double floor, double height)
    {
        var psi = new Complex[potential.Length];
        for (int j = 0; j < psi.Length; j++)
        {
            // The floor keeps a level that lies far above the others from vanishing.
            double root = 1 / (1 + (potential[j] - floor) / (4 * height));
            psi[j] = root * root * root * root + 1e-100;
        }
        return psi;
    }

    /// <summary>Whether the energy is convex in the density: that of a linear H, or of a contact term that repels everywhere.</summary>
    private bool HasOneMinimum(Complex[] positive)
    {
        if (space.Hamiltonian.Has(Positive | Traits.Linear))
            return true;
        if (!space.Hamiltonian.Has(Positive | Traits.Scalar | Traits.AtMostCubic | Traits.Pointwise))
            return false;

        // H(2ψ) − 2Hψ is six times the nonlinear term.
        Complex[] psi = [.. positive], once = new Complex[psi.Length], twice = new Complex[psi.Length];
        StateAlgebra.Scale(psi, Math.Sqrt(particles.Sum()) / _grid.Norm(psi));
        space.Apply(psi, once);
        StateAlgebra.Scale(psi, 2);
        space.Apply(psi, twice);
        StateAlgebra.Add(twice, -2, once);
        double rounding = 1e-12 * StateAlgebra.Norm(once);
        return Array.TrueForAll(twice, z => z.Real >= -rounding);
    }

    private sealed class RemainingProgress(IProgress<double> whole, double done) : IProgress<double>
    {
        public void Report(double value) => whole.Report(done + (1 - done) * value);
    }
}
