using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>Ends a search when the residual is small enough, when rounding holds it up, or when the steps run out.</summary>
internal sealed class StoppingRule(EigenstateOptions options, EnergyRange range)
{
    /// <summary>Steps without gain after which rounding is blamed, if it can be the cause.</summary>
    private const int Patience = 30;

    /// <summary>Steps without gain after which a state that <see cref="MayCreep"/> is taken to do so.</summary>
    private const int CreepPatience = 200;

    /// <summary>Steps without gain, beyond as many as it took to come so far, after which any search gives up.</summary>
    private const int Despair = 5000;

    /// <summary>The share of the size of H below which a residual may be rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>The usual residual serves energy scales from 1 up to this.</summary>
    private const double LargestUsualScale = 100;

    /// <summary>If no bound is given, rounding may leave this share of the energy scale. Energies are then right to its square.</summary>
    private const double MostExcused = 1e-6;

    private double _first = double.NaN, _least = double.PositiveInfinity;
    private int _stalls;

    /// <summary>For a rough search: the share of the energy scale that will do, in place of the options' bound.</summary>
    public double? RoughShare { get; init; }

    /// <summary>
    /// Whether the state may break a continuous symmetry, as a vortex lattice does. The grid's faint pull then turns it for
    /// thousands of steps with no gain in energy, which is excused like rounding.
    /// </summary>
    public bool MayCreep { get; init; }

    /// <summary>Why the bound was not reached, and what to do about it. Null if it was.</summary>
    public string? Failure { get; private set; }

    public bool MayBeRounding => _least < Rounding * range.Size;

    /// <summary>The residual that is aimed at. Where energies are small, an absolute bound alone would pass any smooth state.</summary>
    public double Target(double energy)
    {
        double scale = range.ScaleOf(energy);
        if (RoughShare is double share)
            return share * scale;
        if (scale < 1)
            return options.Residual * scale;
        return options.GivenResidual ?? options.Residual * Math.Max(1, scale / LargestUsualScale);
    }

    /// <summary>Notes one more step, and says whether to stop.</summary>
    public bool IsDone(double residual, double energy, long steps)
    {
        double target = Target(energy);
        Failure = null;
        if (residual <= target)
            return true;
        Note(residual, target);

        if (MayCreep && options.GivenResidual is null && _stalls >= CreepPatience && residual <= MostExcused * range.ScaleOf(energy))
            return true;
        bool isRounding = _stalls >= Patience && MayBeRounding;
        if (Obstacle(residual, steps, isRounding) is not string obstacle)
            return false;
        double excused = isRounding ? MostExcused * range.ScaleOf(energy) : 0;
        double bound = options.GivenResidual ?? Math.Max(target, excused);
        if (!(residual <= bound))
            Failure = Invariant($"The residual is {residual:0.0e0}, above {bound:0.##e0}: {obstacle}.");
        return true;
    }

    private void Note(double residual, double target)
    {
        if (double.IsNaN(_first))
            _first = residual;
        _stalls++;
        if (residual < 0.9 * _least)
        {
            _least = residual;
            _stalls = 0;
        }
        double progress = Math.Log(_first / _least) / Math.Log(_first / target);
        if (double.IsFinite(progress))
            options.Progress?.Report(Math.Clamp(progress, 0, 1));
    }

    private string? Obstacle(double residual, long steps, bool isRounding)
    {
        if (!double.IsFinite(residual))
            return "the energies are beyond double precision. Set a cutoff, or rescale the problem";
        if (isRounding)
            return "rounding allows no less, as it grows with the grid's highest energy. "
                + "Accept a larger residual, or set a cutoff if the potential is very high";
        if (steps >= options.MaxSteps)
            return Invariant($"the limit of {options.MaxSteps} steps was reached. Allow more steps, or accept a larger residual");
        if (_stalls > Despair + (steps - _stalls))
            return Invariant($"it has not fallen in {_stalls} steps. A coarse grid or a tight box can drag on a state that is free ")
                + "to move or turn. Use more points or a larger box, or accept a larger residual";
        return null;
    }
}
