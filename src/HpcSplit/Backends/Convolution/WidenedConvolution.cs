using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>Convolves the values as the real part of a state, which any back end can do on any grid.</summary>
internal sealed unsafe class WidenedConvolution : RealConvolution
{
    private readonly Stepper _stepper;
    private readonly Drift _kernel;
    private readonly Layout _layout;
    private readonly double* _values;
    private readonly Copy _load;
    private readonly Copy _store;

    /// <param name="stepper">A back end of its own, with one level.</param>
    /// <param name="workspace">Kernels and memory.</param>
    /// <param name="before">What multiplies the values before the convolution.</param>
    /// <param name="after">What multiplies them after it.</param>
    public WidenedConvolution(Stepper stepper, Workspace workspace, double before, double after)
    {
        _stepper = stepper;
        _kernel = new Drift(stepper, DriftForm.Spectral);
        _layout = stepper.Regions[0].LayoutOf(workspace.Kernels.Width, _ => true);
        _values = workspace.Arena.Doubles(_layout.Size);
        _load = new Copy(this, workspace.Kernels, loads: true, before);
        _store = new Copy(this, workspace.Kernels, loads: false, after);
    }

    public override FactorTable Kernel => _kernel.AlongX!;

    public override int Mode(int axis, int index) => _stepper.Mode(axis, index);

    [MethodImpl(Hot.Inline)]
    public override Block Values(in Stretch stretch) => new(_values + _layout.Offset(stretch), _layout.Step(stretch));

    [MethodImpl(Hot.Path)]
    public override void Convolve()
    {
        _stepper.Run(new StateTask { Kick = _load, Next = _kernel });
        _stepper.Run(new StateTask { Last = _kernel, Kick = _store });
    }

    private sealed class Copy(WidenedConvolution owner, Kernels kernels, bool loads, double weight) : Kick
    {
        [MethodImpl(Hot.Path)]
        public override void Apply(Region region, in Stretch stretch, in Amplitudes psi, int worker)
        {
            Block values = owner.Values(stretch);
            if (loads)
                kernels.Widen(psi.Level(0), psi.Vectors, weight, values, 0, values);
            else
                kernels.RealParts(values, psi.Vectors, psi.Level(0), weight);
        }
    }
}
