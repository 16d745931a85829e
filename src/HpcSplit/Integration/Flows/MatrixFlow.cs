using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>The exact flow of linear terms that couple the levels: a matrix exponential at each point.</summary>
internal sealed unsafe class MatrixFlow : TabulableFlow
{
    // Matrices that are made on the fly are used in batches of this size, while they are in L1.
    private const int BatchDoubles = 1024;

    // The exponent up to which a matrix and the scalar factor that was taken out of it are both far from overflowing.
    private const double LargestSeparateGrowth = 50;

    private readonly int _matrixDoubles;
    private readonly int _batchVectors;
    private readonly Layout _tableLayout;
    private readonly Block _batch;
    private readonly Block _scratch;
    private readonly Block _splittings;
    private readonly Block _commonFactors;

    public MatrixFlow(BoundTerms terms) : base(terms)
    {
        _matrixDoubles = terms.Levels * terms.Levels * 2 * Kernels.Width;
        _batchVectors = Math.Max(1, BatchDoubles / _matrixDoubles);
        _tableLayout = Region.LayoutOf(_matrixDoubles, terms.DependOn);
        _batch = terms.Space.Workspace.Scratch(_batchVectors * _matrixDoubles);
        _scratch = terms.Space.Workspace.Scratch(Kernels.ExponentialScratch * _matrixDoubles);
        _splittings = terms.Space.Workspace.Scratch(terms.Levels * Kernels.Width);
        _commonFactors = terms.Space.Workspace.Scratch(2 * Block.MaxPoints);
    }

    public override bool HasPhases => false;

    public override long TableBytes => _tableLayout.Size * sizeof(double);

    protected override Layout TableLayout => _tableLayout;

    [MethodImpl(Hot.Path)]
    public override void Apply(in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker)
    {
        Terms.Sum(out LocalSum sum, stretch, psi, worker);
        double largest = LargestSeparateGrowth / Math.Abs(weights.Rate.Real);
        if (sum.Matrix.LosesAlike() && Kernels.HasUniformSplitting(sum.Matrix, psi.Vectors, largest, _splittings.At(worker)))
        {
            ApplyUniform(weights, sum, worker);
            return;
        }
        var matrices = new Block(_batch.At(worker), _matrixDoubles);
        for (nint first = 0; first < psi.Vectors; first += _batchVectors)
        {
            nint count = Math.Min(_batchVectors, psi.Vectors - first);
            Kernels.Exponentials(matrices, first, count, sum.Matrix, weights, _scratch.At(worker));
            Kernels.Mix(psi.Slice(first, count), matrices);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Multiply(double* table, bool reflected, in Stretch stretch, in Amplitudes psi) =>
        Kernels.Mix(psi, MatricesOf(table, stretch));

    [MethodImpl(Hot.Path)]
    protected override void Fill(double* table, in FlowWeights weights, in Stretch stretch, int worker)
    {
        if (!Region.IsFirstAlongIgnoredAxes(_tableLayout, stretch))
            return;
        Block matrices = MatricesOf(table, stretch);
        Terms.Sum(out LocalSum sum, stretch, new Amplitudes(null, 0, stretch.Count, Terms.Levels), worker);
        Kernels.Exponentials(matrices, 0, matrices.Step == 0 ? 1 : stretch.Count, sum.Matrix, weights, _scratch.At(worker));
    }

    /// <summary>
    /// Where V is a scalar field plus a uniform matrix, as with a pulse on trapped atoms, a stretch needs one
    /// exponential.
    /// </summary>
    [MethodImpl(Hot.Path)]
    private void ApplyUniform(in FlowWeights weights, in LocalSum sum, int worker)
    {
        var factors = new Block(_commonFactors.At(worker), Kernels.Pitch);
        var common = new DiagonalFields { Energy = Terms.Energy(sum, 0), Loss = sum.Matrix.Loss(0) };
        Kernels.SetToOne(factors, sum.Psi.Vectors);
        Kernels.Flow(factors, sum.Psi.Vectors, common, weights);
        for (int level = 0; level < sum.Levels; level++)
        {
            Block line = sum.Psi.Level(level);
            Kernels.Transfer(line.Start, line.Step, line.Start, line.Step, sum.Psi.Vectors, factors.Start);
            sum.Matrix.Energy(level) = new Block(_splittings.At(worker) + level * Kernels.Width, 0);
            sum.Matrix.Loss(level) = default;
        }
        var matrix = new Block(_batch.At(worker), 0);
        Kernels.Exponentials(matrix, 0, 1, sum.Matrix, weights with { Shift = 0 }, _scratch.At(worker));
        Kernels.Mix(sum.Psi, matrix);
    }

    [MethodImpl(Hot.Inline)]
    private Block MatricesOf(double* table, in Stretch stretch) => new(table + _tableLayout.Offset(stretch), _tableLayout.Step(stretch));
}
