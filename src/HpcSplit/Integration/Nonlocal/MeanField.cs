using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>W∗n of the nonlocal term. As a survey it takes the density of the state as that is.</summary>
internal sealed unsafe class MeanField : ISurvey
{
    private readonly Stepper _stepper;
    private readonly Kernels _kernels;
    private readonly Field _kernel;
    private readonly RealConvolution _convolution;
    private readonly SamplerSet[] _samplers;
    private readonly FactorFormula _formula;
    private readonly double _weight;

    public MeanField(BoundHamiltonian bound, BoundTerm term)
    {
        Grid grid = bound.Hamiltonian.Grid.Periodic(AxisSet.All(bound.Hamiltonian.Grid.Rank));
        _stepper = bound.Stepper;
        _kernels = bound.Workspace.Kernels;
        _kernel = term.Term.Symbols[0];

        // Floats have too little range for every system of units, so they count particles in a cell, and kinetic energies.
        double volume = _kernels.IsSingle ? Math.ScaleB(1, Math.ILogB(grid.CellVolume)) : 1;
        double energy = _kernels.IsSingle ? bound.KineticUnit() : 1;
        _weight = 0.5 / (volume * energy);
        bool alone = _stepper is GridStepper { Regions.Length: 1 } && !_kernels.IsSingle;
        _convolution = alone && HalvedConvolution.Suits(grid)
            ? new HalvedConvolution(grid, bound.Workspace)
            : new WidenedConvolution(bound.PlanCompanion(grid, levels: 1), bound.Workspace, volume, energy);
        ((ConvolvedDensity)term.Inputs[0]).Source = _convolution;

        // The highest mode of an axis is its own opposite. The mean over opposite modes keeps the result real there too.
        SamplerSet At(Func<int, int, int> mode) => new(bound.SpaceOf(_convolution.Kernel.Region, AxisSet.All(grid.Rank), mode, 1, grid));
        _samplers = [At(_convolution.Mode), At((axis, index) => grid.Axes[axis].Opposite(_convolution.Mode(axis, index)))];
        var role = new FieldRole(NonlocalTerm.KernelName);
        _formula = new FactorFormula([_samplers[0].Add(_kernel, role)], [_samplers[1].Add(_kernel, role)], _kernels);
        Fill();
    }

    /// <summary>Takes up the new value of an adjustable parameter.</summary>
    public void Refresh(string parameter)
    {
        if (!_kernel.UsesParameter(parameter))
            return;
        foreach (SamplerSet samplers in _samplers)
            samplers.Refresh(parameter);
        Fill();
    }

    /// <summary>Makes it that of a caller's state. The back end's working state is lost.</summary>
    public void Survey(StateView psi)
    {
        _stepper.Run(new StateTask { From = psi, Tally = this });
        Complete();
    }

    /// <summary>Where a survey writes the density, and where the field then is.</summary>
    [MethodImpl(Hot.Inline)]
    public Block Values(in Stretch stretch) => _convolution.Values(stretch);

    public void Begin(int units) { }

    [MethodImpl(Hot.Path)]
    public void Add(in Stretch stretch, in Amplitudes psi, int unit, int worker)
    {
        Block density = Values(stretch);
        for (int level = 0; level < psi.Levels; level++)
            _kernels.AddDensity(density, psi.Vectors, level == 0 ? default : density, psi.Level(level));
    }

    [MethodImpl(Hot.Inline)]
    public void Complete() => _convolution.Convolve();

    private void Fill()
    {
        _formula.FillSums(_convolution.Kernel, _weight, _weight);
        if (_kernel.Parameters.Count > 0)
            return;
        foreach (SamplerSet samplers in _samplers)
            samplers.Release();
    }
}
