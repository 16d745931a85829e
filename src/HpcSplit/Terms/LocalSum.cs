using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>
/// The local terms of H along one stretch, as they are added up. The first block added to an entry is only referred to,
/// so a lone potential is never copied. Whatever a term adds must therefore stay valid until the worker's next sum.
/// </summary>
internal unsafe ref struct LocalSum
{
    // Keeps log(n) and its like finite where there is no density.
    private const double LeastDensity = 1e-200;

    public readonly Stretch Stretch;
    public readonly Amplitudes Psi;
    public readonly LevelMatrix Matrix;
    public readonly Kernels Kernels;
    public readonly int Worker;

    /// <summary>Terms see the densities times this.</summary>
    public readonly double DensityScale;

    // One bit for each level, and one for their sum.
    private int _knownDensities;

    /// <param name="kernels">The arithmetic.</param>
    /// <param name="room">This worker's <see cref="RoomDoubles"/>.</param>
    /// <param name="stretch">Where the sum is taken.</param>
    /// <param name="psi">The state there.</param>
    /// <param name="worker">Who takes it.</param>
    /// <param name="densityScale">Terms see the densities times this.</param>
    [MethodImpl(Hot.Inline)]
    public LocalSum(Kernels kernels, double* room, scoped in Stretch stretch, scoped in Amplitudes psi, int worker, double densityScale)
    {
        Debug.Assert(psi.Vectors == stretch.Count && psi.Vectors * kernels.Width <= Block.MaxPoints);
        Kernels = kernels;
        Stretch = stretch;
        Psi = psi;
        Worker = worker;
        DensityScale = densityScale;
        Matrix = new LevelMatrix((Block*)room, psi.Levels);
        for (int entry = LevelMatrix.BlockCount(psi.Levels) - 1; entry >= 0; entry--)
            Matrix.Blocks[entry] = default;
    }

    public readonly int Levels => Psi.Levels;

    /// <summary>g of an energy g·n on every level that is not yet in the matrix, since a flow does it faster itself.</summary>
    public double Contact { readonly get; private set; }

    /// <summary>The entries of the matrix, a block of values for each, and one for each density and their sum.</summary>
    public static long RoomDoubles(int levels) =>
        EntryDoubles(levels) + (long)(LevelMatrix.BlockCount(levels) + levels + 1) * Block.MaxPoints;

    [MethodImpl(Hot.Inline)]
    public readonly Block Read(Sampler input) => input is TableSampler table ? table.Read(Stretch, Worker) : input.Read(Stretch, Worker);

    /// <summary>Reads a field that may depend on the densities.</summary>
    [MethodImpl(Hot.Path)]
    public Block ReadAtDensities(Sampler input)
    {
        if (input is TimeSampler formula)
        {
            double* least = stackalloc double[Kernels.Width];
            new Span<double>(least, Kernels.Width).Fill(LeastDensity);
            for (int i = 0; i < formula.Densities.Length; i++)
            {
                Block density = formula.Densities[i] < 0 ? Density() : Density(formula.Densities[i]);
                Kernels.AddScaled(formula.DensityInput(i, Worker), Psi.Vectors, new Block(least, 0), density, 1);
            }
        }
        return Read(input);
    }

    /// <summary>Σ|ψ|² over the levels.</summary>
    [MethodImpl(Hot.Inline)]
    public Block Density() => Levels == 1 ? Density(0) : DensityOf(slot: Levels, firstLevel: 0, endLevel: Levels);

    [MethodImpl(Hot.Inline)]
    public Block Density(int level) => DensityOf(slot: level, firstLevel: level, endLevel: level + 1);

    /// <summary>Adds weight·values to the energy of every level.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void AddEnergy(Block values, double weight = 1)
    {
        for (int level = 0; level < Levels; level++)
            Add(ref Matrix.Energy(level), values, weight);
    }

    [MethodImpl(Hot.Inline)]
    public readonly void AddEnergy(int level, Block values) => Add(ref Matrix.Energy(level), values, 1);

    /// <summary>Adds the product of two blocks.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void AddEnergy(int level, Block left, Block right)
    {
        ref Block entry = ref Matrix.Energy(level);
        Block own = RoomOf(ref entry);
        Kernels.AddProduct(own, Psi.Vectors, entry, left, right);
        entry = own;
    }

    /// <summary>Adds g·n to every level.</summary>
    [MethodImpl(Hot.Inline)]
    public void AddContact(double strength) => Contact += strength;

    /// <summary>Adds −i·weight·rate to every level.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void AddLoss(Block rate, double weight = 1)
    {
        // Levels that lose alike go on sharing one block, which is how the flows know it.
        bool alike = Matrix.LosesAlike();
        Add(ref Matrix.Loss(0), rate, weight);
        for (int level = 1; level < Levels; level++)
        {
            if (alike)
                Matrix.Loss(level) = Matrix.Loss(0);
            else
                Add(ref Matrix.Loss(level), rate, weight);
        }
    }

    /// <summary>Adds −i·rate to one level.</summary>
    [MethodImpl(Hot.Path)]
    public readonly void AddLoss(int level, Block rate)
    {
        // The others must not go on sharing the first level's room once it differs.
        Block shared = RoomOf(ref Matrix.Loss(0));
        for (int other = 1; other < Levels; other++)
        {
            if (Matrix.Loss(other).Start == shared.Start)
                Add(ref Matrix.Loss(other), shared, 0);
        }
        Add(ref Matrix.Loss(level), rate, 1);
    }

    /// <summary>Adds to one part of V[row, column] above the diagonal, and so to its mirror.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void AddCoupling(int row, int column, bool imaginary, Block values) =>
        Add(ref imaginary ? ref Matrix.CouplingImaginary(row, column) : ref Matrix.CouplingReal(row, column), values, 1);

    /// <summary>Moves the <see cref="Contact"/> energy into the matrix.</summary>
    [MethodImpl(Hot.Inline)]
    public void SettleContact()
    {
        if (Contact != 0)
            AddEnergy(Density(), Contact);
        Contact = 0;
    }

    // Rounded up to whole cache lines.
    [MethodImpl(Hot.Inline)]
    private static int EntryDoubles(int levels) => (2 * LevelMatrix.BlockCount(levels) + 7) / 8 * 8;

    [MethodImpl(Hot.Inline)]
    private readonly void Add(ref Block entry, Block values, double weight)
    {
        if (entry.IsAbsent && weight == 1)
            entry = values;
        else
            AddInRoom(ref entry, values, weight);
    }

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private readonly void AddInRoom(ref Block entry, Block values, double weight)
    {
        Block own = RoomOf(ref entry);
        Kernels.AddScaled(own, Psi.Vectors, entry, values, weight);
        entry = own;
    }

    [MethodImpl(Hot.Path)]
    private Block DensityOf(int slot, int firstLevel, int endLevel)
    {
        Block density = Room(LevelMatrix.BlockCount(Levels) + slot);
        if ((_knownDensities & (1 << slot)) != 0)
            return density;
        for (int level = firstLevel; level < endLevel; level++)
            Kernels.AddDensity(density, Psi.Vectors, level == firstLevel ? default : density, Psi.Level(level));
        if (DensityScale != 1)
            Kernels.AddScaled(density, Psi.Vectors, default, density, DensityScale);
        _knownDensities |= 1 << slot;
        return density;
    }

    [MethodImpl(Hot.Inline)]
    private readonly Block RoomOf(ref Block entry) => Room((int)((Block*)Unsafe.AsPointer(ref entry) - Matrix.Blocks));

    [MethodImpl(Hot.Inline)]
    private readonly Block Room(int index)
    {
        Debug.Assert(index >= 0 && index <= LevelMatrix.BlockCount(Levels) + Levels);
        return new Block((double*)Matrix.Blocks + EntryDoubles(Levels) + index * Block.MaxPoints, Kernels.Width);
    }
}
