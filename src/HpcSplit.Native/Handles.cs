using System.Collections.Concurrent;

namespace HpcSplit.Native;

/// <summary>A handle is a number that is never used twice, so a stale one is an error, not someone else's object.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<nint, object> s_live = new();
    private static long s_last;

    public static nint Add(object target)
    {
        // Multiples of 16 look like pointers to whatever tags or checks them.
        nint handle = (nint)Interlocked.Add(ref s_last, 16);
        s_live[handle] = target;
        return handle;
    }

    public static T Get<T>(nint handle) where T : class =>
        s_live.TryGetValue(handle, out object? target) && target is T found ? found : throw Bad<T>(handle);

    public static T Remove<T>(nint handle) where T : class
    {
        T target = Get<T>(handle);
        return s_live.TryRemove(new(handle, target)) ? target : throw Bad<T>(handle);
    }

    /// <summary>Swaps an immutable target for a changed one, and tries again if another thread has done so first.</summary>
    public static void Change<T>(nint handle, Func<T, T> change) where T : class
    {
        T before;
        do
            before = Get<T>(handle);
        while (!s_live.TryUpdate(handle, change(before), before));
    }

    private static StatusException Bad<T>(nint handle)
    {
        string kind = typeof(T) == typeof(Problem) ? "problem"
            : typeof(T) == typeof(Planned) ? "propagator"
            : typeof(T) == typeof(Outcome) ? "result"
            : "description";
        return new(Status.BadHandle, handle == 0 ? $"The {kind} is null." : $"This is not a {kind}, or it has been destroyed.");
    }
}
