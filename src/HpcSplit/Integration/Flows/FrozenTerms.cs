using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>Holds the energies of the nonlinear terms at those of one state, which makes imaginary time linear.</summary>
internal sealed unsafe class FrozenTerms
{
    private readonly BoundTerms _nonlinear;
    private readonly Region _region;
    private readonly StoredSampler[] _energies;
    private readonly StretchScratch _scratch;
    private readonly Action<int, int> _freezeUnit;
    private StateView _psi;

    public FrozenTerms(BoundTerms nonlinear)
    {
        _nonlinear = nonlinear;
        _region = nonlinear.Space.Region;
        _scratch = new StretchScratch(nonlinear.Space.Workspace, nonlinear.Levels);
        _freezeUnit = FreezeUnit;
        bool scalar = nonlinear.Have(Traits.Scalar);
        _energies = [.. Enumerable.Range(0, scalar ? 1 : nonlinear.Levels).Select(_ => new StoredSampler(nonlinear.Space))];
        Term = new BoundTerm(new FrozenTerm(scalar), _energies);
    }

    /// <summary>Stands for the nonlinear terms in the flows.</summary>
    public BoundTerm Term { get; }

    public void Freeze(StateView psi)
    {
        _psi = psi;
        _nonlinear.Space.Workspace.Workers.For(_region.Stretches.Units, _freezeUnit);
    }

    [MethodImpl(Hot.Path)]
    private void FreezeUnit(int unit, int worker)
    {
        Kernels kernels = _nonlinear.Space.Workspace.Kernels;
        (int first, int end) = _region.Stretches.Of(unit);
        for (int item = first; item < end; item++)
        {
            Stretch stretch = _region.Stretch(item);
            Amplitudes psi = _scratch.For(worker, stretch.Count);
            kernels.Pack(_region.Along(_psi, stretch), (nint)_region.Rows * _region.RowPoints, psi, _region.PointsIn(stretch));
            _nonlinear.Sum(out LocalSum sum, stretch, psi, worker);
            sum.SettleContact();
            for (int level = 0; level < _energies.Length; level++)
                kernels.AddScaled(_energies[level].Read(stretch, worker), stretch.Count, default, _nonlinear.Energy(sum, level), 1);
        }
    }

    private sealed record FrozenTerm(bool IsScalar) : LocalTerm
    {
        public override string Name => "the frozen nonlinear terms";

        protected override Traits OwnTraits => Traits.All & ~Traits.Static & ~(IsScalar ? Traits.None : Traits.Scalar);

        [MethodImpl(Hot.Path)]
        public override void AddTo(ref LocalSum sum, Sampler[] inputs)
        {
            for (int level = 0; level < sum.Levels; level++)
                sum.AddEnergy(level, sum.Read(inputs[IsScalar ? 0 : level]));
        }
    }
}
