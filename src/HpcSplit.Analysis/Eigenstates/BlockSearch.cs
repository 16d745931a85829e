using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>
/// The lowest eigenstates of a linear H, by the locally optimal block preconditioned conjugate gradient method (LOBPCG).
/// A state that has converged is locked: it stays in the basis, but costs no more products. Small problems start from
/// the dense matrix's eigenvectors, which the method then only checks or polishes.
/// </summary>
internal sealed class BlockSearch : IDisposable
{
    /// <summary>The dense matrix takes about a millisecond for this many points, and a gigabyte for the most.</summary>
    private const int AlwaysDense = 256, MostDense = 4096;

    private const int StepsPerRefresh = 24;

    /// <summary>A search is slow if the residual keeps this share of itself over one refresh's steps.</summary>
    private const double SlowShare = 0.02;

    /// <summary>The block ends within a cluster if its spare states span less than this share of the energy scale.</summary>
    private const double ClusterShare = 0.03;

    private readonly SearchSpace _space;
    private readonly Preconditioner _preconditioner;
    private readonly int _count;
    private RitzBasis _basis;
    private double[] _energies, _residuals;
    private int[] _all;
    private int _size;
    private double _tunedScale = double.NaN, _residualAtRefresh = double.PositiveInfinity;

    public BlockSearch(SearchSpace space, Preconditioner preconditioner, int count)
    {
        _space = space;
        _preconditioner = preconditioner;
        _count = count;
        Allocate(Math.Min(BlockSize(count), space.Dimension));
    }

    public RitzBasis Basis => _basis;

    /// <summary>Spare states keep the last wanted one from waiting on a close neighbour above it. Real rows go in twos.</summary>
    public static int BlockSize(int count) => (count + 2 + count / 8) / 2 * 2;

    /// <summary>The states have norm 1, and ascend in energy.</summary>
    public Eigenstate[] Run(StoppingRule stop)
    {
        Converge(stop);
        return Results();
    }

    /// <summary>Leaves the states in the <see cref="Basis"/>.</summary>
    public void Converge(StoppingRule stop)
    {
        long denseStep = StepsBeforeDense();
        int[] watched = _all;
        if (denseStep > 0 && !TryCoarseStart())
            FillUpWithNoise(known: 0);
        for (long step = 0; ; step++)
        {
            if (step == denseStep)
            {
                StartFromDenseMatrix();
                watched = _all;
            }
            int[] moving = FindResiduals(watched, stop);

            // Locked states have been mixed since they were last looked at.
            if (watched != _all && !AnyWanted(moving))
                moving = FindResiduals(_all, stop);
            if (stop.IsDone(WorstResidual(), _energies[_count - 1], step))
            {
                if (watched != _all && AnyWanted(moving))
                    FindResiduals(_all, stop);
                return;
            }
            Improve(moving);
            watched = moving;
            if (step % StepsPerRefresh != StepsPerRefresh - 1)
                continue;
            _tunedScale = double.NaN;
            if (TryToGrow(stop))
            {
                watched = _all;
                denseStep = denseStep > step ? Math.Max(step + 1, StepsBeforeDense()) : denseStep;
            }
            else
            {
                _basis.Refresh();
            }
        }
    }

    public void Dispose() => _basis.Dispose();

    [MemberNotNull(nameof(_basis), nameof(_energies), nameof(_residuals), nameof(_all))]
    private void Allocate(int size)
    {
        _size = size;
        _basis = new RitzBasis(_space, size);
        _energies = new double[size];
        _residuals = new double[size];
        _all = [.. Enumerable.Range(0, size)];
    }

    /// <summary>
    /// Nearly equal energies, as in a lattice or a Landau level, separate quickly only within the block. So a slow search
    /// whose block ends among them takes more spare states, while memory lasts.
    /// </summary>
    private bool TryToGrow(StoppingRule stop)
    {
        double residual = WorstResidual(), highest = _basis.Energy(_count - 1);
        bool isSlow = residual > SlowShare * _residualAtRefresh && residual > 3 * stop.Target(highest) && !stop.MayBeRounding;
        _residualAtRefresh = residual;
        if (!isSlow || _basis.Energy(_size - 1) - highest > ClusterShare * _space.Range.ScaleOf(highest))
            return false;
        int size = (_size + Math.Max(_size - _count, _count / 4) + 5) / 2 * 2;
        double bytes = 4.0 * (size + _size) * _basis.States.Width * sizeof(double);
        if (size > _space.Dimension / 4 || bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2)
            return false;

        using RitzBasis old = _basis;
        Allocate(size);
        old.States.CopyTo(_basis.Room(old.States.Rows));
        _basis.Add(old.States.Rows);
        FillUpWithNoise(known: old.States.Rows);
        return true;
    }

    /// <summary>Iterating stops once it has cost about as much as the dense matrix would.</summary>
    private long StepsBeforeDense()
    {
        double points = _space.Dimension;
        bool allowed = points <= _space.Options.MaxSteps && _space.Options.GivenScheme is null;
        if (allowed && (points <= AlwaysDense || points <= 8 * _size))
            return 0;
        if (!allowed || points > MostDense)
            return long.MaxValue;
        double steps = points * points / (_size * (10.0 * _size + 300));
        return steps < 30 ? 0 : (long)steps;
    }

    private void StartFromDenseMatrix()
    {
        using var arena = new Arena();
        int points = _space.Dimension;
        MatrixView matrix = MatrixView.Allocate(arena, points, points, _space.IsComplex);
        for (int point = 0; point < points; point++)
            matrix[point, point] = 1;
        _space.Apply(matrix, matrix);
        _space.Steps += points;
        _basis.Clear();
        HermitianEigensolver.Solve(matrix, _basis.Room(_size), _space.Products, _space.Options.Cancellation);
        _basis.Add(_size);
    }

    private bool TryCoarseStart()
    {
        if (CoarseStart.For(_space, _size) is not CoarseStart start || !start.TryWrite(_basis.Room(_size), _count))
            return false;
        _basis.Add(_size);
        _basis.Diagonalize([]);
        if (start.AgreesWith(_basis, _count))
            return true;
        _basis.Clear();
        return false;
    }

    /// <summary>Noise has a part of every symmetry and in every well, so no state is missed.</summary>
    private void FillUpWithNoise(int known)
    {
        MatrixView noise = _basis.Room(_size - known);
        for (int row = 0; row < noise.Rows; row++)
            FillWithNoise(noise.Row(row), (ulong)(known + row) * (ulong)noise.Width);
        _basis.Add(noise.Rows);
        _basis.Diagonalize([]);
    }

    /// <summary>SplitMix64, which takes a fraction of the time of a seeded <see cref="Random"/>.</summary>
    [MethodImpl(Hot.Path)]
    private static void FillWithNoise(Span<double> row, ulong counter)
    {
        foreach (ref double value in row)
        {
            counter++;
            ulong bits = counter * 0x9E3779B97F4A7C15;
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            value = (long)(bits ^ (bits >> 31)) / (double)long.MaxValue;
        }
    }

    /// <summary>Returns those of the states that have not converged, and leaves their residuals, of norm 1, in the first images.</summary>
    private int[] FindResiduals(int[] states, StoppingRule stop)
    {
        MatrixView images = _basis.Images.RowRange(0, states.Length);
        for (int k = 0; k < states.Length; k++)
            _basis.States.Row(states[k]).CopyTo(images.Row(k));
        _space.Apply(images, images);

        double target = stop.Target(_basis.Energy(_count - 1));
        List<int> moving = [];
        for (int k = 0; k < states.Length; k++)
        {
            int state = states[k];
            Span<double> psi = _basis.States.Row(state), image = images.Row(k);
            _energies[state] = RowKernels.Dot(psi, image) / RowKernels.Dot(psi, psi);
            RowKernels.Add(image, -_energies[state], psi);
            _residuals[state] = RowKernels.Norm(image);

            // The margin keeps most locked states within the bound while they mix with the others.
            if (_residuals[state] <= 0.7 * target)
                continue;
            RowKernels.Combine(1 / _residuals[state], image, 0, image, images.Row(moving.Count));
            moving.Add(state);
        }
        return [.. moving];
    }

    private bool AnyWanted(int[] moving) => moving.Length > 0 && moving[0] < _count;

    private double WorstResidual()
    {
        double worst = 0;
        for (int state = 0; state < _count; state++)
            worst = Math.Max(worst, _residuals[state]);
        return worst;
    }

    private void Improve(int[] moving)
    {
        double highest = _basis.Energy(_count - 1), scale = _space.Range.ScaleOf(highest);
        if (!(Math.Abs(scale - _tunedScale) < 0.1 * scale))
        {
            _preconditioner.Tune(_basis.States.RowRange(_count - 1, 1), highest);
            _tunedScale = scale;
        }
        _preconditioner.Apply(_basis.Images.RowRange(0, moving.Length), _basis.Room(moving.Length));
        _basis.Add(moving.Length);
        _basis.Diagonalize(moving);
        _space.Steps += moving.Length;
    }

    private Eigenstate[] Results()
    {
        var states = new Eigenstate[_count];
        for (int state = 0; state < _count; state++)
        {
            Complex[] psi = _space.Load(_basis.States.RowRange(state, 1)).ToArray();
            StateAlgebra.Scale(psi, 1 / (StateAlgebra.Norm(psi) * Math.Sqrt(_space.Hamiltonian.Grid.CellVolume)));

            // Rounding may have put equal energies out of order.
            int place = state;
            for (; place > 0 && states[place - 1].Energy > _energies[state]; place--)
                states[place] = states[place - 1];
            states[place] = new Eigenstate(psi, _energies[state], _energies[state], _residuals[state]);
        }
        return states;
    }
}
