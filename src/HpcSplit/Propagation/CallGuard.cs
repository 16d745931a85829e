using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Propagation;

/// <summary>A field of a plan, which lets in one call at a time, and none once the plan is disposed.</summary>
internal struct CallGuard
{
    public const int Idle = 0;
    private const int Busy = 1;
    private const int Disposed = 2;

    private int _status;

    public readonly bool IsDisposed => _status == Disposed;

    [MethodImpl(Hot.Inline)]
    [UnscopedRef]
    public Claim Begin(object owner)
    {
        if (Interlocked.CompareExchange(ref _status, Busy, Idle) != Idle)
            Refuse(owner);
        return new Claim(ref _status);
    }

    /// <summary>True the first time, when the owner is to free what it holds.</summary>
    public bool Close(object owner)
    {
        int status = Interlocked.CompareExchange(ref _status, Disposed, Idle);
        return status == Busy ? throw InUse(owner) : status == Idle;
    }

    private static InvalidOperationException InUse(object owner) =>
        new($"A {owner.GetType().Name.ToLowerInvariant()} serves one call at a time. Give each thread its own.");

    private readonly void Refuse(object owner)
    {
        ObjectDisposedException.ThrowIf(IsDisposed, owner);
        throw InUse(owner);
    }
}

/// <summary>A call under way. It points into the plan, so releasing it also keeps the plan's native memory alive to the end.</summary>
internal readonly ref struct Claim(ref int status)
{
    private readonly ref int _status = ref status;

    [MethodImpl(Hot.Inline)]
    public void Dispose() => Volatile.Write(ref _status, CallGuard.Idle);
}
