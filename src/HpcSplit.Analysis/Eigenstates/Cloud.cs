using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>A state's centre and size, and the other states that a search for the lowest minimum makes of it.</summary>
internal sealed class Cloud
{
    private const int RandomWaves = 6;

    private readonly Grid _grid;
    private readonly Complex[] _psi;
    private readonly int _points;

    /// <summary>For each axis, the points' distances from the centre in root-mean-square widths.</summary>
    private readonly double[][] _offsets;

    public Cloud(Grid grid, Complex[] psi)
    {
        _grid = grid;
        _psi = psi;
        _points = (int)grid.Points;
        _offsets = [.. Enumerable.Range(0, grid.Rank).Select(Offsets)];
    }

    /// <summary>
    /// Attraction may break the potential's symmetry, and the symmetric state is then a saddle. This is one lump round
    /// the densest point; where many are about as dense, round the one nearest to the middle.
    /// </summary>
    public Complex[] Gathered()
    {
        int[] centre = [.. _grid.Axes.Select(axis => axis.Points / 2)];
        Complex[] favoured = Times(_psi, (axis, index) => Math.Exp(-SquaredDistance(axis, index, centre[axis])));
        int densest = Enumerable.Range(0, favoured.Length).MaxBy(j => StateAlgebra.Density(favoured[j]));
        return Times(_psi, (axis, index) => Math.Exp(-32 * SquaredDistance(axis, index, IndexAlong(axis, densest))));
    }

    /// <summary>Each level reshaped by long waves of its own, which shift it, split it and, if complex, twist its phase.</summary>
    public Complex[] Shaken(Random random, double strength, bool isComplex)
    {
        var shaken = new Complex[_psi.Length];
        double[] magnitudes = new double[_points];
        for (int j = 0; j < _psi.Length; j++)
            magnitudes[j % _points] += StateAlgebra.Density(_psi[j]);
        for (int first = 0; first < _psi.Length; first += _points)
        {
            var exponent = new Complex[_points];
            for (int wave = 0; wave < RandomWaves; wave++)
                StateAlgebra.Add(exponent, strength / Math.Sqrt(RandomWaves), PlaneWave(random));

            // A little of the whole cloud in every level lets an empty one fill.
            for (int j = 0; j < _points; j++)
            {
                Complex factor = isComplex ? Complex.Exp(exponent[j]) : Math.Exp(exponent[j].Real);
                shaken[first + j] = factor * (_psi[first + j] + 0.1 * strength * Math.Sqrt(magnitudes[j]));
            }
        }
        return shaken;
    }

    /// <summary>
    /// The state with vortices along the other axes, spread over the cloud in the plane of the first two like the seeds
    /// of a sunflower. The sign of the count is their sense.
    /// </summary>
    [MethodImpl(Hot.Path)]
    public Complex[] WithVortices(int count, Random random)
    {
        const double GoldenAngle = 2.399963229728653, Radius = 1.9, SquaredCore = 0.03;
        double[] xs = _offsets[0], ys = _offsets[1];
        var winding = new Complex[xs.Length * ys.Length];
        Array.Fill(winding, Complex.One);
        for (int vortex = 0; vortex < Math.Abs(count); vortex++)
        {
            double distance = Radius * Math.Sqrt((vortex + 0.01) / (Math.Abs(count) + 2));
            Complex core = Complex.FromPolarCoordinates(distance, vortex * GoldenAngle + 0.2 * random.NextDouble());
            for (int j = 0; j < winding.Length; j++)
            {
                var from = new Complex(xs[j / ys.Length] - core.Real, Math.Sign(count) * (ys[j % ys.Length] - core.Imaginary));
                winding[j] *= from / Math.Sqrt(StateAlgebra.Density(from) + SquaredCore);
            }
        }
        var psi = new Complex[_psi.Length];
        int depth = _points / winding.Length;
        for (int j = 0; j < psi.Length; j++)
            psi[j] = _psi[j].Magnitude * winding[j % _points / depth];
        return psi;
    }

    /// <summary>‖|ψ|(x + dx) − |ψ|(x)‖² / ‖ψ‖² along the axis where it is largest: 2 for a single point, and near 0 if smooth.</summary>
    [MethodImpl(Hot.Path)]
    public double Roughness()
    {
        double[] magnitudes = Array.ConvertAll(_psi, z => Math.Sqrt(StateAlgebra.Density(z)));
        double roughest = 0;
        for (int axis = 0; axis < _grid.Rank; axis++)
        {
            int stride = Stride(axis), line = stride * _grid.Axes[axis].Points;
            double sum = 0;
            for (int first = 0; first < magnitudes.Length; first += line)
            {
                for (int j = first + stride; j < first + line; j++)
                    sum += (magnitudes[j] - magnitudes[j - stride]) * (magnitudes[j] - magnitudes[j - stride]);
            }
            roughest = Math.Max(roughest, sum);
        }
        return roughest / RowKernels.Dot(magnitudes, magnitudes);
    }

    private Complex[] PlaneWave(Random random)
    {
        double[] wavenumbers = [.. _grid.Axes.Select(_ => 3 * random.NextDouble() - 1.5)];
        var wave = new Complex[_points];
        Array.Fill(wave, Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble()));
        return Times(wave, (axis, index) => Complex.FromPolarCoordinates(1, wavenumbers[axis] * _offsets[axis][index]));
    }

    /// <summary>The values times a factor for each axis, which is a function of the axis and the index along it.</summary>
    [MethodImpl(Hot.Path)]
    private Complex[] Times(Complex[] values, Func<int, int, Complex> factor)
    {
        Complex[] product = [.. values];
        for (int axis = 0; axis < _grid.Rank; axis++)
        {
            var factors = new Complex[_grid.Axes[axis].Points];
            for (int index = 0; index < factors.Length; index++)
                factors[index] = factor(axis, index);
            for (int j = 0, stride = Stride(axis); j < product.Length; j++)
                product[j] *= factors[j / stride % factors.Length];
        }
        return product;
    }

    [MethodImpl(Hot.Path)]
    private double[] Offsets(int axis)
    {
        double[] profile = new double[_grid.Axes[axis].Points];
        for (int j = 0, stride = Stride(axis); j < _psi.Length; j++)
            profile[j / stride % profile.Length] += StateAlgebra.Density(_psi[j]);
        double total = 0, moment = 0, secondMoment = 0;
        for (int index = 0; index < profile.Length; index++)
        {
            total += profile[index];
            moment += profile[index] * index;
            secondMoment += profile[index] * index * index;
        }
        double centre = moment / total, width = Math.Sqrt(Math.Max(secondMoment / total - centre * centre, 1));
        for (int index = 0; index < profile.Length; index++)
            profile[index] = (index - centre) / width;
        return profile;
    }

    /// <summary>In lengths of the box, the short way round where there is one.</summary>
    private double SquaredDistance(int axis, int a, int b)
    {
        Axis along = _grid.Axes[axis];
        double apart = (along.IsPeriodic ? Math.IEEERemainder(a - b, along.Points) : a - b) / along.Points;
        return apart * apart;
    }

    private int IndexAlong(int axis, int point) => point / Stride(axis) % _grid.Axes[axis].Points;

    private int Stride(int axis)
    {
        int stride = 1;
        for (int later = axis + 1; later < _grid.Rank; later++)
            stride *= _grid.Axes[later].Points;
        return stride;
    }
}
