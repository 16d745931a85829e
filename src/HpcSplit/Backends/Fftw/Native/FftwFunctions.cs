using System.Runtime.InteropServices;

namespace HpcSplit.Backends;

/// <summary>FFTW's fftw_iodim64: a length, and the strides of the input and the output.</summary>
internal readonly record struct FftwDimension(nint Points, nint InputStride, nint OutputStride);

/// <summary>FFTW's entry points. All but <see cref="Execute"/> need <see cref="FftwPlanner"/>'s lock.</summary>
internal sealed unsafe class FftwFunctions
{
    public readonly delegate* unmanaged<int, int*, int, Complex*, int*, int, int, Complex*, int*, int, int, int, uint, nint> PlanManyDft;
    public readonly delegate* unmanaged<int, FftwDimension*, int, FftwDimension*, Complex*, Complex*, int, uint, nint> PlanComplex;
    public readonly delegate* unmanaged<int, FftwDimension*, int, FftwDimension*, Complex*, Complex*, int*, uint, nint> PlanReal;
    public readonly delegate* unmanaged<nint, void> Execute;
    public readonly delegate* unmanaged<nint, void> DestroyPlan;
    public readonly delegate* unmanaged<double, void> SetTimeLimit;
    public readonly delegate* unmanaged<byte*, int> ImportWisdomFromString;
    public readonly delegate* unmanaged<delegate* unmanaged<byte, nint, void>, nint, void> ExportWisdom;

    /// <summary>Null without the threads library.</summary>
    public readonly delegate* unmanaged<int, void> PlanWithThreads;

    /// <summary>Null without the threads library, and before FFTW 3.3.9.</summary>
    public readonly delegate* unmanaged<int> PlannerThreads;

    /// <summary>Binds the main library, and starts the threads library unless it is 0.</summary>
    public FftwFunctions(nint library, nint threads)
    {
        PlanManyDft = (delegate* unmanaged<int, int*, int, Complex*, int*, int, int, Complex*, int*, int, int, int, uint, nint>)
            NativeLibrary.GetExport(library, "fftw_plan_many_dft");
        PlanComplex = (delegate* unmanaged<int, FftwDimension*, int, FftwDimension*, Complex*, Complex*, int, uint, nint>)
            NativeLibrary.GetExport(library, "fftw_plan_guru64_dft");
        PlanReal = (delegate* unmanaged<int, FftwDimension*, int, FftwDimension*, Complex*, Complex*, int*, uint, nint>)
            NativeLibrary.GetExport(library, "fftw_plan_guru64_r2r");
        Execute = (delegate* unmanaged<nint, void>)NativeLibrary.GetExport(library, "fftw_execute");
        DestroyPlan = (delegate* unmanaged<nint, void>)NativeLibrary.GetExport(library, "fftw_destroy_plan");
        SetTimeLimit = (delegate* unmanaged<double, void>)NativeLibrary.GetExport(library, "fftw_set_timelimit");
        ImportWisdomFromString = (delegate* unmanaged<byte*, int>)NativeLibrary.GetExport(library, "fftw_import_wisdom_from_string");
        ExportWisdom = (delegate* unmanaged<delegate* unmanaged<byte, nint, void>, nint, void>)
            NativeLibrary.GetExport(library, "fftw_export_wisdom");

        // Before any plan exists: setting a thread count without this call makes FFTW discard every plan.
        if (threads == 0 || ((delegate* unmanaged<int>)NativeLibrary.GetExport(threads, "fftw_init_threads"))() == 0)
            return;
        PlanWithThreads = (delegate* unmanaged<int, void>)NativeLibrary.GetExport(threads, "fftw_plan_with_nthreads");
        if (NativeLibrary.TryGetExport(threads, "fftw_planner_nthreads", out nint plannerThreads))
            PlannerThreads = (delegate* unmanaged<int>)plannerThreads;

        // Our lock cannot cover a host that plans with the same FFTW; FFTW's own does.
        if (NativeLibrary.TryGetExport(threads, "fftw_make_planner_thread_safe", out nint makeThreadSafe))
            ((delegate* unmanaged<void>)makeThreadSafe)();
    }
}
