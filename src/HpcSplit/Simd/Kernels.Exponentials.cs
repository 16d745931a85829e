using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// The flow of coupled levels at each point: the exponential of a small matrix in every lane.
internal abstract unsafe partial class Kernels
{
    /// <summary>How many matrices of room <see cref="Exponentials"/> needs.</summary>
    public const int ExponentialScratch = 5;

    /// <summary>Writes the flow's matrix, as <see cref="Mix"/> reads it, for some vectors of a stretch.</summary>
    public abstract void Exponentials(Block to, nint first, nint vectors, in LevelMatrix matrix, in FlowWeights weights, double* scratch);

    /// <summary>
    /// Whether V − V₁₁ is the same in all vectors of a stretch, to the rounding of V. If so, writes its diagonal to
    /// consecutive vectors.
    /// </summary>
    public abstract bool HasUniformSplitting(in LevelMatrix matrix, nint vectors, double largest, double* splittings);
}

internal sealed unsafe partial class Kernels<L, V>
{
    // Twelve terms of the series are exact to rounding up to this norm.
    private const double LargestSeriesNorm = 0.25;

    // A squaring doubles the departure from unitarity, so it is taken out after this many.
    private const int SquaringsBetweenRepairs = 12;

    // Enough to bring the largest double below the series' norm. It ends the search if the norm is not a number.
    private const int MostSquarings = 1030;

    private static ReadOnlySpan<double> InverseFactorials =>
    [
        1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
        1.0 / 39916800, 1.0 / 479001600,
    ];

    [MethodImpl(Hot.Path)]
    public override void Exponentials(Block to, nint first, nint vectors, in LevelMatrix matrix, in FlowWeights weights, double* scratch)
    {
        if (matrix.Levels == 2 && matrix.LosesAlike())
        {
            EigenFactors(to, 0, first, vectors, matrix, weights, side: 1);
            EigenFactors(to, 2 * L.Width, first, vectors, matrix, weights, side: -1);
            PauliExponentials(to, first, vectors, matrix);
            return;
        }
        bool unitary = weights.Rate.Real == 0;
        for (int level = 0; level < matrix.Levels; level++)
            unitary &= matrix.Loss(level).IsAbsent;
        for (nint j = 0; j < vectors; j++)
            Exponential(new Square(to.At(j), matrix.Levels), first + j, matrix, weights, unitary, new Square(scratch, matrix.Levels));
    }

    [MethodImpl(Hot.Path)]
    public override bool HasUniformSplitting(in LevelMatrix matrix, nint vectors, double largest, double* splittings)
    {
        for (int row = 0; row < matrix.Levels; row++)
        {
            for (int column = row + 1; column < matrix.Levels; column++)
            {
                if (!IsUniform(matrix.CouplingReal(row, column), vectors) || !IsUniform(matrix.CouplingImaginary(row, column), vectors))
                    return false;
            }
        }
        for (int level = 0; level < matrix.Levels; level++)
        {
            if (!DifferUniformly(matrix.Energy(level), matrix.Energy(0), vectors, out Real splitting))
                return false;
            if (!L.AllLess(Abs(splitting).Lanes, L.Splat(largest)))
                return false;
            splitting.Store(splittings + level * L.Width);
        }
        return true;
    }

    [MethodImpl(Hot.Path)]
    private static bool IsUniform(Block values, nint vectors)
    {
        Real change = 0;
        for (nint j = 1; j < vectors && values.Step != 0; j++)
            change += Abs(Real.Load(values.At(j)) - Real.Load(values.Start));
        return change.Sum() == 0;
    }

    /// <summary>The difference is taken where the energies are least, since it is known best there.</summary>
    [MethodImpl(Hot.Path)]
    private static bool DifferUniformly(Block a, Block b, nint vectors, out Real difference)
    {
        const double Rounding = 4.5e-16;
        difference = 0;
        if (a.Start == b.Start)
            return true;
        Real least = double.PositiveInfinity;
        Real best = 0;
        for (nint j = 0; j < vectors; j++)
        {
            Real size = Abs(ValueOrZero(a, j)) + Abs(ValueOrZero(b, j));
            best = IfLess(size, least, ValueOrZero(a, j) - ValueOrZero(b, j), best);
            least = Min(least, size);
        }
        Real excess = 0;
        for (nint j = 0; j < vectors; j++)
        {
            Real size = Abs(ValueOrZero(a, j)) + Abs(ValueOrZero(b, j));
            excess = Max(excess, Abs(ValueOrZero(a, j) - ValueOrZero(b, j) - best) - size * Rounding);
        }
        difference = best;
        return excess.Sum() == 0;
    }

    /// <summary>With V = m + d·σ: |d|, and d's component along σ_z.</summary>
    [MethodImpl(Hot.Inline)]
    private static Real PauliLength(in LevelMatrix matrix, nint vector, out Real dz, out Wide coupling)
    {
        dz = (ValueOrZero(matrix.Energy(0), vector) - ValueOrZero(matrix.Energy(1), vector)) * 0.5;
        coupling = new Wide(ValueOrZero(matrix.CouplingReal(0, 1), vector), ValueOrZero(matrix.CouplingImaginary(0, 1), vector));
        return new(L.Sqrt(Fused(dz, dz, coupling.Density()).Lanes));
    }

    /// <summary>Leaves ½E₊ or ½E₋, the factor at the eigenvalue m ± |d|, at a place in each matrix.</summary>
    [MethodImpl(Hot.Path)]
    private static void EigenFactors(Block to, nint place, nint first, nint vectors, in LevelMatrix matrix,
        in FlowWeights weights, double side)
    {
        bool unitary = weights.Rate.Real == 0 && matrix.Loss(0).IsAbsent;
        for (nint j = 0; j < vectors; j++)
        {
            Real length = PauliLength(matrix, first + j, out Real dz, out _);
            Real eigenvalue = Fused(length, side, ValueOrZero(matrix.Energy(1), first + j) + dz);
            Wide exponent = Exponent(eigenvalue, matrix.Loss(0), first + j, weights);
            Real gain = unitary ? 1 : Exp(exponent.Re);
            (Cis(exponent.Im) * (gain * 0.5)).StoreDoubles(to.At(j) + place);
        }
    }

    /// <summary>
    /// The exponential of two levels is ½(E₊ + E₋) + ½(E₊ − E₋) d·σ/|d|. As d/|d| is a unit vector, the error stays at
    /// rounding where d vanishes.
    /// </summary>
    [MethodImpl(Hot.Path)]
    private static void PauliExponentials(Block to, nint first, nint vectors, in LevelMatrix matrix)
    {
        for (nint j = 0; j < vectors; j++)
        {
            double* entries = to.At(j);
            Real length = PauliLength(matrix, first + j, out Real dz, out Wide coupling);
            Wide upper = Wide.LoadDoubles(entries);
            Wide lower = Wide.LoadDoubles(entries + 2 * L.Width);
            Wide even = upper + lower;
            Wide odd = (upper - lower) * IfLess(0, length, 1 / length, 0);
            Fused(odd, dz, even).StoreDoubles(entries);
            (odd * coupling).StoreDoubles(entries + 2 * L.Width);
            (odd * coupling.Conjugate()).StoreDoubles(entries + 4 * L.Width);
            Fused(odd, 0 - dz, even).StoreDoubles(entries + 6 * L.Width);
        }
    }

    /// <summary>
    /// Scaling and squaring, on E = exp(A) − 1 so that the small entries beside a huge detuning keep their digits. One
    /// level's energy is taken out as a scalar factor, the one whose flow grows most, so that nothing else overflows.
    /// </summary>
    [MethodImpl(Hot.Path)]
    private static void Exponential(Square result, nint vector, in LevelMatrix matrix, in FlowWeights weights, bool unitary, Square scratch)
    {
        Real reference = ValueOrZero(matrix.Energy(0), vector);
        for (int level = 1; level < matrix.Levels; level++)
        {
            Real energy = ValueOrZero(matrix.Energy(level), vector);
            reference = weights.Rate.Real > 0 ? Max(reference, energy) : Min(reference, energy);
        }

        Square generator = scratch;
        Real norm = Generator(generator, vector, matrix, weights with { Shift = 0 }, reference);
        int squarings = 0;
        double scale = 1;
        for (; squarings < MostSquarings && !L.AllLess((norm * scale).Lanes, L.Splat(LargestSeriesNorm)); squarings++)
            scale /= 2;
        generator.Scale(scale);

        Square excess = Series(generator);
        Square spare = generator;
        for (int done = 1; done <= squarings; done++)
        {
            // (1 + E)² − 1
            spare.SetProduct(excess, excess);
            spare.Add(excess, 2);
            (excess, spare) = (spare, excess);
            if (unitary && (done == squarings || done % SquaringsBetweenRepairs == 0))
                RestoreUnitarity(excess, spare, result);
        }

        Wide exponent = Exponent(reference, default, vector, weights);
        Wide common = Cis(exponent.Im) * Exp(exponent.Re);
        excess.AddIdentity(1);
        for (int entry = 0; entry < result.Entries; entry++)
            (Wide.LoadDoubles(excess.Entry(entry)) * common).StoreDoubles(result.Entry(entry));
    }

    /// <summary>Writes A = Rate·(V − reference − iΓ), and returns a bound on its norm.</summary>
    [MethodImpl(Hot.Path)]
    private static Real Generator(Square generator, nint vector, in LevelMatrix matrix, in FlowWeights weights, Real reference)
    {
        var rate = new Wide(weights.Rate.Real, weights.Rate.Imaginary);
        Real norm = 0;
        for (int row = 0; row < matrix.Levels; row++)
        {
            Exponent(ValueOrZero(matrix.Energy(row), vector) - reference, matrix.Loss(row), vector, weights)
                .StoreDoubles(generator[row, row]);
            for (int column = row + 1; column < matrix.Levels; column++)
            {
                Real re = ValueOrZero(matrix.CouplingReal(row, column), vector);
                Real im = ValueOrZero(matrix.CouplingImaginary(row, column), vector);
                (rate * new Wide(re, im)).StoreDoubles(generator[row, column]);
                (rate * new Wide(re, 0 - im)).StoreDoubles(generator[column, row]);
            }
            Real rowSum = 0;
            for (int column = 0; column < matrix.Levels; column++)
                rowSum += Abs(Real.Load(generator[row, column])) + Abs(Real.Load(generator[row, column] + L.Width));
            norm = Max(norm, rowSum);
        }
        return norm;
    }

    /// <summary>exp(A) − 1 to the power 12, by Horner's rule in A³. It uses the matrices after A, and returns one of them.</summary>
    [MethodImpl(Hot.Path)]
    private static Square Series(Square a)
    {
        Square square = a.Next;
        Square cube = square.Next;
        Square sum = cube.Next;
        Square spare = sum.Next;
        square.SetProduct(a, a);
        cube.SetProduct(square, a);
        sum.Clear();
        for (int power = 9; power >= 0; power -= 3)
        {
            sum.Add(cube, InverseFactorials[power + 3]);
            sum.Add(square, InverseFactorials[power + 2]);
            sum.Add(a, InverseFactorials[power + 1]);
            if (power == 0)
                break;
            spare.SetProduct(sum, cube);
            (sum, spare) = (spare, sum);
        }
        return sum;
    }

    /// <summary>One Newton–Schulz step for U = 1 + E: with D = U†U − 1, U becomes U(1 − D/2).</summary>
    [MethodImpl(Hot.Path)]
    private static void RestoreUnitarity(Square excess, Square adjoint, Square defect)
    {
        adjoint.SetAdjoint(excess);
        defect.SetProduct(adjoint, excess);
        adjoint.Add(excess, 1);
        defect.Add(adjoint, 1);
        Square correction = adjoint;
        correction.SetProduct(excess, defect);
        correction.Add(defect, 1);
        excess.Add(correction, -0.5);
    }

    /// <summary>A square matrix of complex vectors, row after row.</summary>
    private readonly struct Square(double* start, int order)
    {
        public int Entries => order * order;

        /// <summary>The matrix that follows in memory.</summary>
        public Square Next => new(start + Entries * 2 * L.Width, order);

        public double* this[int row, int column]
        {
            [MethodImpl(Hot.Inline)]
            get => Entry(row * order + column);
        }

        [MethodImpl(Hot.Inline)]
        public double* Entry(int index)
        {
            Debug.Assert((uint)index < (uint)Entries);
            return start + index * 2 * L.Width;
        }

        [MethodImpl(Hot.Path)]
        public void Clear()
        {
            for (int entry = 0; entry < Entries; entry++)
                default(Wide).StoreDoubles(Entry(entry));
        }

        [MethodImpl(Hot.Path)]
        public void Scale(double factor)
        {
            for (int entry = 0; entry < Entries; entry++)
                (Wide.LoadDoubles(Entry(entry)) * factor).StoreDoubles(Entry(entry));
        }

        [MethodImpl(Hot.Path)]
        public void Add(Square other, double weight)
        {
            for (int entry = 0; entry < Entries; entry++)
                Fused(Wide.LoadDoubles(other.Entry(entry)), (Real)weight, Wide.LoadDoubles(Entry(entry))).StoreDoubles(Entry(entry));
        }

        [MethodImpl(Hot.Path)]
        public void AddIdentity(double weight)
        {
            for (int row = 0; row < order; row++)
                (Real.Load(this[row, row]) + weight).Store(this[row, row]);
        }

        [MethodImpl(Hot.Path)]
        public void SetAdjoint(Square other)
        {
            for (int row = 0; row < order; row++)
            {
                for (int column = 0; column < order; column++)
                    Wide.LoadDoubles(other[column, row]).Conjugate().StoreDoubles(this[row, column]);
            }
        }

        [MethodImpl(Hot.Path)]
        public void SetProduct(Square left, Square right)
        {
            for (int row = 0; row < order; row++)
            {
                for (int column = 0; column < order; column++)
                    Dot(left[row, 0], right[0, column], order * 2 * L.Width, order).StoreDoubles(this[row, column]);
            }
        }
    }
}
