using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>A caller's state from some point on: interleaved complex numbers of either precision. The default is absent.</summary>
internal readonly unsafe struct StateView
{
    public readonly void* Start;
    public readonly bool IsSingle;

    /// <summary>Numbers from one point of a row to the next.</summary>
    public readonly int Step;

    [MethodImpl(Hot.Inline)]
    private StateView(void* start, bool isSingle, int step = 1)
    {
        Start = start;
        IsSingle = isSingle;
        Step = step;
    }

    public bool IsPresent
    {
        [MethodImpl(Hot.Inline)]
        get => Start != null;
    }

    [MethodImpl(Hot.Inline)]
    public static implicit operator StateView(Complex* start) => new(start, false);

    [MethodImpl(Hot.Inline)]
    public static implicit operator StateView(ComplexSingle* start) => new(start, true);

    [MethodImpl(Hot.Inline)]
    public static StateView operator +(StateView view, nint points) =>
        new((byte*)view.Start + points * (view.IsSingle ? sizeof(ComplexSingle) : sizeof(Complex)), view.IsSingle, view.Step);

    [MethodImpl(Hot.Inline)]
    public StateView Every(int step) => new(Start, IsSingle, step);
}
