using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>W∗n, for the Fourier transform of W. It is local once a survey of the state has made the convolution.</summary>
internal sealed record NonlocalTerm(Field Kernel) : LocalTerm
{
    public const string KernelName = "nonlocal kernel";

    public override string Name => "the nonlocal term";

    public override IReadOnlyList<Field> Symbols => [Kernel];

    /// <summary>The survey of a kick takes the mean of the density as it decays.</summary>
    public override bool FollowsDecay => true;

    protected override Traits OwnTraits => Traits.All & ~(Traits.Linear | Traits.Pointwise | Traits.Repulsive);

    public override void Check(Grid grid)
    {
        for (int axis = 0; axis < grid.Rank; axis++)
        {
            if (grid.Axes[axis].IsPeriodic || !Kernel.DependsOn(axis))
                continue;
            throw new ArgumentException($"The {KernelName} acts along {grid.AxisName(axis)}, where it would reach through the boundaries. "
                + "Make that axis periodic, with empty space around the state and a kernel that is cut off within it.");
        }
        if (!double.IsFinite(Symbol.At(Kernel, new double[grid.Rank])))
        {
            throw new ArgumentException($"The {KernelName} is not finite at k = 0. Give it a value there, as in "
                + "where(kx^2 > 0, 1/kx^2, 0), or use the transform of a W that is cut off at a finite range.");
        }
        if (!Symbol.IsEven(Kernel, AxisSet.All(grid.Rank), grid, scale: 1))
            throw new ArgumentException($"The {KernelName} must be the same at k and −k, or the potential would not be real.");
    }

    public override Sampler[] Bind(SamplerSet samplers) => [new ConvolvedDensity(samplers.Space)];

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs) => sum.AddEnergy(sum.Read(inputs[0]), sum.DensityScale);
}

/// <summary>What the last survey left in a convolution.</summary>
internal sealed class ConvolvedDensity(Space space) : Sampler(space, null)
{
    public RealConvolution? Source { get; set; }

    [MethodImpl(Hot.Path)]
    public override Block Read(in Stretch stretch, int worker) => Source!.Values(stretch);
}
