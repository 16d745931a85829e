using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>Hψ for the Hermitian terms. The back end makes Tψ, and this adds the local terms as it writes the result.</summary>
internal sealed unsafe class HamiltonianProduct : IProduct
{
    private readonly BoundHamiltonian _bound;
    private readonly BoundTerms _terms;
    private readonly Kernels _kernels;
    private readonly Region _region;
    private readonly nint _levelPoints;
    private readonly Drift[] _energies;
    private readonly double _unit;
    private readonly StretchScratch _scratch;

    // Whether the terms are more than a field for each level, and so need the state in split form.
    private readonly bool _readsState;
    private ProductOperands _operands;

    // Whether the local terms are in the result already, which an earlier part of T has brought with it.
    private bool _addsKineticAlone;

    public HamiltonianProduct(BoundHamiltonian bound)
    {
        _bound = bound;
        _terms = bound.Terms[0].Where(term => term.Has(Traits.Hermitian));
        _kernels = bound.Workspace.Kernels;
        _region = _terms.Space.Region;
        _levelPoints = (nint)_region.Rows * _region.RowPoints;
        _operands.Step = _region.PointStep;
        (_energies, _unit) = bound.Drifts.Energies();
        _scratch = new StretchScratch(bound.Workspace, _terms.Levels);
        _readsState = !_terms.Have(Traits.Linear | Traits.Diagonal);
    }

    [MethodImpl(Hot.Inline)]
    public void Apply(ReadOnlySpan<Complex> psi, double t, Span<Complex> result, in Combination combination)
    {
        _bound.Samplers[0].SetTime(t);
        fixed (Complex* state = psi, image = result, sum = combination.Sum)
        {
            _operands.Psi = state;
            _operands.Result = image;
            _operands.Scale = combination.Scale;
            _operands.Shift = combination.Shift;
            _operands.Kept = combination.Kept;
            _operands.SumWeight = combination.SumWeight;
            _bound.MeanField?.Survey(state);
            for (int part = 0; part < _energies.Length; part++)
            {
                _operands.Sum = part == _energies.Length - 1 ? sum : null;
                _addsKineticAlone = part > 0;
                _bound.Stepper.Multiply(state, _energies[part], this);
                _operands.Shift = 0;
                _operands.Kept = 1;
            }
        }
    }

    [MethodImpl(Hot.Path)]
    public void Finish(in Stretch stretch, in Amplitudes kinetic, int worker)
    {
        nint start = _region.Start(stretch);
        int points = _region.PointsIn(stretch);
        if (_addsKineticAlone)
        {
            for (int level = 0; level < kinetic.Levels; level++)
                _kernels.Combine(_operands, start + level * _levelPoints, points, kinetic.Level(level), _unit, _terms.Zero);
            return;
        }
        Amplitudes psi = _scratch.For(worker, stretch.Count);
        if (_readsState)
            _kernels.Pack(_region.Along(_operands.Psi, stretch), _levelPoints, psi, points);
        _terms.Sum(out LocalSum sum, stretch, psi, worker);
        if (_readsState)
        {
            sum.SettleContact();
            AddCouplings(sum.Matrix, psi, kinetic);
        }
        for (int level = 0; level < psi.Levels; level++)
            _kernels.Combine(_operands, start + level * _levelPoints, points, kinetic.Level(level), _unit, _terms.Energy(sum, level));
    }

    [MethodImpl(Hot.Path)]
    private void AddCouplings(in LevelMatrix matrix, in Amplitudes psi, in Amplitudes product)
    {
        for (int row = 0; row < psi.Levels; row++)
        {
            for (int column = row + 1; column < psi.Levels; column++)
            {
                Block re = matrix.CouplingReal(row, column);
                Block im = matrix.CouplingImaginary(row, column);
                if (re.IsAbsent && im.IsAbsent)
                    continue;
                _kernels.AddCoupled(product.Level(row), psi.Level(column), psi.Vectors, re, im, sign: 1, 1 / _unit);
                _kernels.AddCoupled(product.Level(column), psi.Level(row), psi.Vectors, re, im, sign: -1, 1 / _unit);
            }
        }
    }
}
