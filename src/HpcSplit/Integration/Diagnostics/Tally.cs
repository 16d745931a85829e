using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>
/// The sums of one pass over a state. Each unit of work has its own compensated sums, which are added in order at the
/// end, so the result does not depend on which thread did what.
/// </summary>
internal abstract unsafe class Tally : ITally
{
    protected readonly Kernels Kernels;

    /// <summary>A field that is 0 everywhere.</summary>
    protected readonly Block Zero;

    private readonly Sampler[] _observables;
    private readonly CompensatedSum* _sums;
    private readonly int _ownSlots;
    private int _units;

    protected Tally(Space space, int ownSlots, Sampler[] observables)
    {
        Kernels = space.Workspace.Kernels;
        Zero = new Block(space.Workspace.Arena.Doubles(Kernels.Width), 0);
        Slots = ownSlots + observables.Length;
        _ownSlots = ownSlots;
        _observables = observables;
        _sums = space.Workspace.Arena.Take<CompensatedSum>((long)Slots * new Shares(int.MaxValue, space.Region.Points).Units);
    }

    /// <summary>How many sums there are: the tally's own, and then the observables'.</summary>
    public int Slots { get; }

    public int ObservableSlot(int index) => _ownSlots + index;

    [MethodImpl(Hot.Path)]
    public void Begin(int units)
    {
        _units = units;
        for (int i = 0; i < units * Slots; i++)
            _sums[i] = default;
    }

    public abstract void Add(in Stretch stretch, in Amplitudes psi, int unit, int worker);

    /// <summary>Writes each sum times the weight.</summary>
    [MethodImpl(Hot.Inline)]
    public void End(double weight, Span<double> totals)
    {
        for (int slot = 0; slot < totals.Length; slot++)
        {
            CompensatedSum total = _units > 0 ? _sums[slot] : default;
            for (int unit = 1; unit < _units; unit++)
                total.Add(_sums[unit * Slots + slot].Value);
            totals[slot] = weight * total.Value;
        }
    }

    [MethodImpl(Hot.Inline)]
    protected Span<CompensatedSum> Sums(int unit) => new(_sums + unit * Slots, Slots);

    [MethodImpl(Hot.Inline)]
    protected void AddObservables(in Stretch stretch, in Amplitudes psi, Span<CompensatedSum> sums, int worker)
    {
        for (int i = 0; i < _observables.Length; i++)
        {
            Block f = _observables[i].Read(stretch, worker);
            for (int level = 0; level < psi.Levels; level++)
                sums[_ownSlots + i].Add(Kernels.Weigh(psi.Level(level), psi.Vectors, f, Zero).Weighted);
        }
    }
}
