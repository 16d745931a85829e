using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>
/// A leg with a tolerance: the error that it may make, where it stands, and what it has cost. Any method can go on from
/// it.
/// </summary>
/// <param name="leg">The leg.</param>
/// <param name="norm">The norm of its first state.</param>
/// <param name="looksPerSample">See <see cref="Stops.LooksNeeded"/>.</param>
internal sealed class Course(Leg leg, double norm, long looksPerSample)
{
    /// <summary>The spacing of doubles above 1.</summary>
    public const double Epsilon = 1.0 / (1L << 52);

    public Leg Leg { get; } = leg;

    public Stops Stops { get; } = new(leg, looksPerSample);

    public double Norm { get; } = norm;

    /// <summary>The L² error that the leg may add.</summary>
    public double Bound => Leg.Stepping.Tolerance * Math.Min(1, Norm);

    /// <summary>Methods without steps need double precision.</summary>
    public bool IsSingle => Leg.Engine.Precision == Precision.Single;

    /// <summary>The unsigned duration.</summary>
    public double Length => Math.Abs(Leg.Duration);

    public int Direction => Math.Sign(Leg.Duration);

    public double Time { get; private set; } = leg.Start;

    /// <summary>The last stop that was reached.</summary>
    public Stop Passed { get; private set; }

    public bool IsAtStop { get; private set; } = true;

    public bool IsDone => Stops.IsLast(Passed);

    public double Elapsed => Math.Abs(Time - Leg.Start);

    public Stop Next => Stops.After(Passed);

    /// <summary>The unsigned time to the <see cref="Next"/> stop.</summary>
    public double Gap => IsAtStop ? Stops.Between(Passed, Next) : Math.Abs(Stops.TimeOf(Next) - Time);

    /// <summary>The resolution of the leg's clock. Adding a multiple of it to the time rounds nothing.</summary>
    public double Tick => Math.ScaleB(2 * Epsilon, Math.ILogB(Math.Max(Math.Abs(Leg.Start), Math.Abs(Leg.End))));

    /// <summary>Kept once it is made, since that takes a pass over the fields.</summary>
    public ChebyshevPlan? ChebyshevPlan { get; set; }

    public long Steps { get; set; }

    /// <summary>The FFT pairs that made the present state.</summary>
    public double FftPairs { get; set; }

    /// <summary>All other FFT pairs.</summary>
    public double Overhead { get; set; }

    /// <summary>The most FFT pairs by which an automatic splitting has been ahead of Chebyshev.</summary>
    public double BestLead { get; set; }

    public static Course From(Leg leg, IReadOnlyDictionary<string, double> numbers) => new(leg, numbers["norm"], LooksIn(numbers))
    {
        Time = numbers["time"],
        Passed = new Stop((long)numbers["samples"], (long)numbers["snapshots"]),
        IsAtStop = numbers["at_stop"] != 0,
        Steps = (long)numbers["steps"],
        FftPairs = numbers["fft_pairs"],
        Overhead = numbers["overhead"],
        BestLead = numbers.GetValueOrDefault("best_lead"),
    };

    public void Save(Dictionary<string, double> numbers)
    {
        numbers["norm"] = Norm;
        numbers["time"] = Time;
        numbers["looks_per_sample"] = Stops.LooksPerSample;
        numbers["samples"] = Passed.Looks;
        numbers["snapshots"] = Passed.Snapshots;
        numbers["at_stop"] = IsAtStop ? 1 : 0;
        numbers["steps"] = Steps;
        numbers["fft_pairs"] = FftPairs;
        numbers["overhead"] = Overhead;
        numbers["best_lead"] = BestLead;
    }

    /// <summary>The error that single precision may add in so many FFT pairs.</summary>
    public double SingleRoundingAfter(double pairs) => SingleRounding.After(pairs, Leg.Hamiltonian.Grid, Leg.Engine.Precision) * Norm;

    public double InTicks(double length) => Math.Max(1, Math.Floor(length / Tick)) * Tick;

    public void ReachStop()
    {
        Passed = Next;
        Time = Stops.TimeOf(Passed);
        IsAtStop = true;
    }

    /// <summary>Moves to a time before the next stop.</summary>
    public void Reach(double time)
    {
        Time = time;
        IsAtStop = false;
    }

    public void Rewind()
    {
        Time = Leg.Start;
        Passed = default;
        IsAtStop = true;
        Steps = 0;
        Overhead += FftPairs;
        FftPairs = 0;
    }

    public ToleranceException OutOfReach(string cause, string remedy = "Raise the tolerance, or shorten the run.") =>
        new(Invariant($"The tolerance {Leg.Stepping.Tolerance:0.##e0} is out of reach{(IsSingle ? " in single precision" : "")}: {cause}. ")
            + (IsSingle ? "Raise the tolerance, or use double precision." : remedy));

    /// <summary>Refuses a method whose rounding alone would break the bound.</summary>
    public void RequireRoomFor(double rounding, string method)
    {
        if (Bound > 0 && !(rounding <= Bound))
            throw OutOfReach(Invariant($"the rounding errors of {method} come to about {rounding / Math.Min(1, Norm):0e0}"));
    }

    private static long LooksIn(IReadOnlyDictionary<string, double> numbers) => (long)numbers.GetValueOrDefault("looks_per_sample", 1);
}
