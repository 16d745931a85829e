using System.Runtime.InteropServices;
using static HpcSplit.Native.Arguments;
using static HpcSplit.Native.Errors;

namespace HpcSplit.Native;

/// <summary>The functions of hpcsplit.h that take a propagator. Those of a control loop use no closure, so they allocate nothing.</summary>
internal static unsafe class PropagatorExports
{
    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_propagator_create")]
    private static Status Create(nint* propagator, nint problem, double step) => Guard(() =>
    {
        At(propagator) = 0;
        Problem p = Handles.Get<Problem>(problem);
        *propagator = Handles.Add(new Planned(p.Plan(step), p.Adjustable));
    });

    /// <summary>It keeps its turn for good, so a call that has already looked the handle up cannot start.</summary>
    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_propagator_destroy")]
    private static Status Destroy(nint propagator) => Guard(() =>
    {
        Planned planned = new Turn(propagator).Planned;
        Handles.Remove<Planned>(propagator);
        planned.Propagator.Dispose();
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_advance")]
    private static Status Advance(nint propagator, Complex* psi, long length, long steps) => AdvanceAny(propagator, psi, length, steps);

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_advance_single")]
    private static Status AdvanceSingle(nint propagator, ComplexSingle* psi, long length, long steps) =>
        AdvanceAny(propagator, psi, length, steps);

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_measure")]
    private static Status Measure(nint propagator, Complex* psi, long length, Measured* measurement, double* observables, int count) =>
        MeasureAll(propagator, psi, length, measurement, observables, count, null, 0);

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_measure_levels")]
    private static Status MeasureLevels(
        nint propagator, Complex* psi, long length, Measured* measurement, double* observables, int count,
            double* populations, int levels) =>
        MeasureAll(propagator, psi, length, measurement, observables, count, populations, levels);

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_measure_single")]
    private static Status MeasureSingle(
        nint propagator, ComplexSingle* psi, long length, Measured* measurement, double* observables, int count,
        double* populations, int levels) => MeasureAll(propagator, psi, length, measurement, observables, count, populations, levels);

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_apply_hamiltonian")]
    private static Status ApplyHamiltonian(nint propagator, Complex* psi, Complex* result, long length)
    {
        try
        {
            using var turn = new Turn(propagator);
            Propagator p = turn.Planned.Propagator;
            p.ApplyHamiltonian(Values(psi, length), Values(result, length));
            return RequireFinite(p, result);
        }
        catch (Exception e)
        {
            return Record(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_change_step")]
    private static Status ChangeStep(nint propagator, double step)
    {
        try
        {
            using var turn = new Turn(propagator);
            turn.Planned.Propagator.SetStep(step);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Record(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_change_parameter")]
    private static Status ChangeParameter(nint propagator, byte* name, double value)
    {
        try
        {
            using var turn = new Turn(propagator);
            turn.Planned.Propagator.SetParameter(turn.Planned.Adjustable(name), value);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Record(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_set_step_index")]
    private static Status SetStepIndex(nint propagator, long index) => Guard(() =>
    {
        using var turn = new Turn(propagator);
        turn.Planned.Propagator.StepIndex = index;
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_get_info")]
    private static Status GetInfo(nint propagator, Info* info) => Guard(() =>
    {
        using var turn = new Turn(propagator);
        Planned planned = turn.Planned;
        Propagator p = planned.Propagator;
        At(info) = new(p.StateLength, p.StepIndex, p.FftPairs, p.Time, p.Scheme.Stages, p.Threads, p.Backend, planned.Observables,
            (nint)Address(planned.InstructionSet), (nint)Address(planned.Plan), (nint)Address(planned.Warnings));
    });

    private static Status AdvanceAny<T>(nint propagator, T* psi, long length, long steps) where T : unmanaged
    {
        try
        {
            using var turn = new Turn(propagator);
            Propagator p = turn.Planned.Propagator;
            if (typeof(T) == typeof(ComplexSingle))
                p.Advance(Singles(psi, length), steps);
            else
                p.Advance(Doubles(psi, length), steps);
            return RequireFinite(p, psi);
        }
        catch (Exception e)
        {
            return Record(e);
        }
    }

    private static Span<Complex> Doubles(void* psi, long length) => Values((Complex*)psi, length, nameof(psi));

    private static Span<ComplexSingle> Singles(void* psi, long length) => Values((ComplexSingle*)psi, length, nameof(psi));

    private static Status MeasureAll<T>(
        nint propagator, T* psi, long length, Measured* measurement, double* observables, int count, double* populations, int levels)
        where T : unmanaged
    {
        try
        {
            using var turn = new Turn(propagator);
            Propagator p = turn.Planned.Propagator;
            ref Measured result = ref At(measurement);
            Span<double> byLevel = Values(populations, levels);
            if (levels != 0 && levels != p.Hamiltonian.Levels)
                throw new ArgumentException($"There is room for {levels} populations, but the problem has {p.Hamiltonian.Levels} levels.");
            Span<double> means = Values(observables, count);
            Measurement m = typeof(T) == typeof(ComplexSingle)
                ? count == 0 ? p.Measure(Singles(psi, length)) : p.Measure(Singles(psi, length), means)
                : count == 0 ? p.Measure(Doubles(psi, length)) : p.Measure(Doubles(psi, length), means);
            result = new(m.Norm, m.Energy, m.Kinetic, m.Potential, m.Interaction, m.Population1, m.Population2);
            for (int level = 0; level < levels; level++)
                byLevel[level] = m.Population(level);
            return double.IsFinite(m.Norm + m.Energy) ? Status.Ok : throw NotFinite(p);
        }
        catch (Exception e)
        {
            return Record(e);
        }
    }

    // A transform spreads a NaN over its whole level, so one point of each tells.
    private static Status RequireFinite<T>(Propagator p, T* psi) where T : unmanaged
    {
        for (long first = 0; first < p.StateLength; first += p.Hamiltonian.Grid.Points)
        {
            if (!Complex.IsFinite(typeof(T) == typeof(ComplexSingle) ? ((ComplexSingle*)psi)[first] : ((Complex*)psi)[first]))
                throw NotFinite(p);
        }
        return Status.Ok;
    }

    private static StatusException NotFinite(Propagator p) => new(
        Status.NotFinite,
            $"The state is not finite at t = {p.Time}. If it started finite, take a smaller step or a scheme with real coefficients.");

    /// <summary>hpcsplit_measurement.</summary>
    private readonly record struct Measured(
        double Norm, double Energy, double Kinetic, double Potential, double Interaction, double Population1, double Population2);

    /// <summary>hpcsplit_info.</summary>
    private readonly record struct Info(
        long StateLength, long StepIndex, long FftPairs, double Time, int Stages, int Threads, Backend Backend, int Observables,
        nint InstructionSet, nint Plan, nint Warnings);

    /// <summary>Sole use of a propagator. A lock would not do: it would let a drive re-enter its own propagator.</summary>
    private readonly ref struct Turn
    {
        public Turn(nint handle)
        {
            Planned = Handles.Get<Planned>(handle);
            if (Interlocked.Exchange(ref Planned.Busy, true))
                throw new StatusException(Status.Busy, "The propagator is in another call. Give each thread its own.");
        }

        public Planned Planned { get; }

        public void Dispose() => Volatile.Write(ref Planned.Busy, false);
    }
}
