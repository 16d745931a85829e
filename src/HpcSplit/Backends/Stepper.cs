using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>
/// A back end, with its working copy of the state. Its own stages are the fastest, but take only separable drifts and
/// kicks without surveys. <see cref="GeneralStages"/> builds all others from <see cref="Run"/>.
/// </summary>
/// <remarks>It numbers the axes by their places: see <see cref="Region.Order"/>.</remarks>
internal abstract unsafe class Stepper : Stages, IDisposable
{
    private readonly List<Stepper> _companions = [];

    /// <summary>Region 0 is the caller's state. The last is where the first axis is transformed.</summary>
    public abstract Region[] Regions { get; }

    /// <summary>The planner's choices, in words.</summary>
    public abstract string Plan { get; }

    public override int RegionAfter(int drifts) => drifts % Regions.Length;

    /// <summary>Which mode a transform leaves at an index of an axis.</summary>
    public abstract int Mode(int axis, int index);

    public abstract ModeTable NewTable(int axis);

    /// <summary>Sets the value of each mode of an axis, without allocating.</summary>
    public abstract void Fill(ref ModeTable table, int axis, ReadOnlySpan<Complex> valuesByMode);

    /// <summary>Room for factors that are applied along an axis, while some axes are transformed.</summary>
    public abstract FactorTable NewFactors(int axis, AxisSet transformed, AxisSet varying, int levels);

    /// <summary>Plans the transform of some axes alone, if it needs that. The working state is lost.</summary>
    public virtual void Prepare(AxisSet axes) { }

    /// <summary>A pass in position space, in the caller's region.</summary>
    public abstract void Run(in StateTask task);

    /// <summary>
    /// Shows one tally the state, and then the other its transform along some prepared axes, in the last region.
    /// The transform multiplies Σ|ψ|² by the points of those axes.
    /// </summary>
    public abstract void Measure(StateView psi, ITally? position, AxisSet axes, ITally spectrum);

    /// <summary>Shows the product Tψ, where T is the sum of the axes' real energies.</summary>
    public void Multiply(Complex* psi, Drift energies, IProduct product)
    {
        if (energies.Form != DriftForm.Spectral)
        {
            SumAxes(psi, energies, product);
            return;
        }
        Run(new StateTask { From = psi, Next = energies });
        Run(new StateTask { Last = energies, Product = product });
    }

    /// <summary>Takes on the disposal of another back end.</summary>
    public Stepper Adopt(Stepper companion)
    {
        _companions.Add(companion);
        return companion;
    }

    public virtual void Dispose()
    {
        foreach (Stepper companion in _companions)
            companion.Dispose();
    }

    /// <inheritdoc cref="Multiply"/>
    protected abstract void SumAxes(Complex* psi, Drift energies, IProduct product);
}
