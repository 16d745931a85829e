using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>The populations, the energies of the local terms, and observables of position.</summary>
internal sealed class PositionTally : Tally
{
    public const int LinearEnergy = 0;
    public const int NonlinearEnergy = 1;
    public const int FirstPopulation = 2;

    // The energy of a nonlinear term is its mean at s times the densities, integrated over s. With s = u⁶, the powers
    // n^(k/2) and n^(k/3) become polynomials in u, and log n and saturation become mild enough for this many nodes.
    private const int Substitution = 6;
    private const int Nodes = 40;

    private readonly BoundTerms _linear;
    private readonly BoundTerms _nonlinear;
    private readonly (double Scale, double Weight)[] _quadrature = [];

    public PositionTally(BoundTerms terms, Sampler[] observables) : base(terms.Space, FirstPopulation + terms.Levels, observables)
    {
        _linear = terms.Where(term => term.Has(Traits.Linear | Traits.Hermitian));
        _nonlinear = terms.Where(term => !term.Has(Traits.Linear) && term.Has(Traits.Hermitian));
        if (!_nonlinear.IsEmpty)
            _quadrature = _nonlinear.Have(Traits.AtMostCubic) ? [(1, 0.5)] : Quadrature();
    }

    [MethodImpl(Hot.Path)]
    public override void Add(in Stretch stretch, in Amplitudes psi, int unit, int worker)
    {
        Span<CompensatedSum> sums = Sums(unit);
        _linear.Sum(out LocalSum sum, stretch, psi, worker);
        for (int level = 0; level < psi.Levels; level++)
        {
            (double population, double energy) = Kernels.Weigh(psi.Level(level), psi.Vectors, _linear.Energy(sum, level), Zero);
            sums[FirstPopulation + level].Add(population);
            sums[LinearEnergy].Add(energy);
        }
        if (psi.Levels > 1)
            sums[LinearEnergy].Add(CouplingEnergy(sum.Matrix, psi));
        foreach ((double scale, double weight) in _quadrature)
            sums[NonlinearEnergy].Add(weight * NonlinearMean(stretch, psi, scale, worker));
        AddObservables(stretch, psi, sums, worker);
    }

    private static (double Scale, double Weight)[] Quadrature()
    {
        Tableau rule = Tableau.Gauss(Nodes);
        return [.. rule.Nodes.Zip(rule.Weights,
            (u, weight) => (Math.Pow(u, Substitution), weight * Substitution * Math.Pow(u, Substitution - 1)))];
    }

    [MethodImpl(Hot.Path)]
    private double CouplingEnergy(in LevelMatrix matrix, in Amplitudes psi)
    {
        double energy = 0;
        for (int row = 0; row < psi.Levels; row++)
        {
            for (int column = row + 1; column < psi.Levels; column++)
            {
                Block re = matrix.CouplingReal(row, column);
                Block im = matrix.CouplingImaginary(row, column);
                if (!re.IsAbsent || !im.IsAbsent)
                    energy += Kernels.SumCoupling(psi.Level(row), psi.Level(column), psi.Vectors, re, im);
            }
        }
        return energy;
    }

    [MethodImpl(Hot.Path)]
    private double NonlinearMean(in Stretch stretch, in Amplitudes psi, double densityScale, int worker)
    {
        _nonlinear.Sum(out LocalSum sum, stretch, psi, worker, densityScale);
        sum.SettleContact();
        double mean = 0;
        for (int level = 0; level < psi.Levels; level++)
            mean += Kernels.Weigh(psi.Level(level), psi.Vectors, _nonlinear.Energy(sum, level), Zero).Weighted;
        return mean;
    }
}
