using HpcSplit.Grids;

namespace HpcSplit;

/// <summary>The code that does the Fourier transforms.</summary>
public enum Backend
{
    /// <summary><see cref="Fused"/>, unless the processor has no vector instructions and FFTW is installed.</summary>
    Auto,

    /// <summary>The engine's own SIMD convolution, which needs no native library.</summary>
    Fused,

    /// <summary>The system's FFTW, loaded at run time.</summary>
    Fftw,
}

/// <summary>How a propagator is planned. Immutable.</summary>
public sealed record PropagatorOptions
{
    /// <summary>The back end; <see cref="Backend.Auto"/> by default.</summary>
    public Backend Backend { get; init; }

    /// <summary>
    /// The most threads to use, the caller's included; 1 by default. The others are background threads that the propagator
    /// owns, and small grids get none. The fused back end gives the same bits for any number.
    /// </summary>
    public int Threads { get; init; } = 1;

    /// <summary>
    /// <see cref="Precision.Double"/> by default. A plan in single precision takes states of <see cref="ComplexSingle"/>, and
    /// rounds those of <see cref="Complex"/> as it reads them. It needs the fused back end.
    /// </summary>
    public Precision Precision { get; init; }

    /// <summary>The time at step 0.</summary>
    public double StartTime { get; init; }

    /// <summary>What is measured beside norm and energy.</summary>
    public IReadOnlyList<Observable> Observables { get; init; } = [];

    /// <summary>Bytes that tables of potential phases may take; 1 GiB by default. Phases that do not fit are computed on the fly.</summary>
    public long TableBudget
    {
        get => GivenTableBudget ?? UsualTableBudget;
        init => GivenTableBudget = value;
    }

    /// <summary>Roughly the longest that FFTW may measure each plan; 2 seconds by default. Zero estimates instead.</summary>
    public TimeSpan FftwPlanningLimit { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>A file that keeps FFTW's measurements between runs; none by default. One that cannot be used gets a warning.</summary>
    public string? FftwWisdomFile { get; init; }

    internal long? GivenTableBudget { get; init; }

    /// <summary>The budget where none is given. The command lowers it when memory is short.</summary>
    internal long UsualTableBudget { get; init; } = 1L << 30;

    /// <summary>Applies exp(−h (H − <see cref="EnergyShift"/>)), with the density of the nonlinear term frozen for each call.</summary>
    internal bool ImaginaryTime { get; init; }

    /// <summary>Subtracted from the potential in the flows, not in measurements.</summary>
    internal double EnergyShift { get; init; }

    /// <summary>Shares the grid among processes. States are then this process's slabs, and every call is collective.</summary>
    internal Decomposition? Decomposition { get; init; }

    /// <summary>Doubles in a vector: 8, 4, 2 or 1, or 0 for the widest that the processor has.</summary>
    internal int VectorWidth { get; init; }
}
