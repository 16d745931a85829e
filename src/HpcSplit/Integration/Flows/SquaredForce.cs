using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>W = Σ (∂V/∂x)² / mass, which force-gradient schemes add to their kicks.</summary>
internal sealed unsafe class SquaredForce
{
    private readonly Kernels _kernels;
    private readonly Sampler[] _slopes;
    private readonly double[] _masses;
    private readonly Block _sums;
    private readonly double _cutoff;

    // The clamped potential, which is flat where it reaches the cutoff.
    private readonly Sampler? _clamped;

    public SquaredForce(Hamiltonian hamiltonian, IReadOnlyList<Field> gradient, BoundTerms terms, SamplerSet samplers)
    {
        _kernels = samplers.Space.Workspace.Kernels;
        _masses = [.. hamiltonian.Masses];
        _cutoff = hamiltonian.Cutoff;
        _sums = samplers.Space.Workspace.Scratch(Block.MaxPoints);
        _clamped = terms.Terms.FirstOrDefault(bound => bound.Term.Inputs.Any(input => double.IsFinite(input.Role.Cutoff))).Inputs?[0];

        // A slope may be infinite where the cutoff makes it unused.
        var role = new FieldRole("gradient", double.IsFinite(_cutoff) ? double.MaxValue : double.PositiveInfinity);
        _slopes = [.. gradient.Select(slope => samplers.Add(slope, role))];
        Zero = terms.Zero;
    }

    private Block Zero { get; }

    [MethodImpl(Hot.Path)]
    public Block Read(in Stretch stretch, int worker)
    {
        var sum = new Block(_sums.At(worker), _kernels.Width);
        Block potential = _clamped is null ? Zero : _clamped.Read(stretch, worker);
        _kernels.ClearReal(sum.Start, stretch.Count);
        for (int axis = 0; axis < _slopes.Length; axis++)
            _kernels.AddSquaredForce(sum, stretch.Count, _slopes[axis].Read(stretch, worker), 1 / _masses[axis], potential, _cutoff);
        return sum;
    }
}
