using System.Runtime.InteropServices;
using HpcSplit.Runs;
using static HpcSplit.Native.Arguments;
using static HpcSplit.Native.Errors;

namespace HpcSplit.Native;

/// <summary>hpcsplit_call, and the functions that read its result.</summary>
internal static unsafe class CallExports
{
    /// <summary>A result of this size leaves as much garbage behind, which the host would otherwise hold until the next call.</summary>
    private const long BytesWorthCollecting = 1 << 25;

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_call")]
    private static Status Call(nint* result, byte* verb, nint description, byte* options, nint progress, nint context)
    {
        long bytes = 0;
        void Keep(Answer answer)
        {
            var outcome = new Outcome(answer);
            bytes = outcome.Bytes;
            *result = Handles.Add(outcome);
        }

        Status status = Guard(() =>
        {
            At(result) = 0;
            string name = Text(verb);
            var call = new Call(description == 0 ? null : Handles.Get<Simulation>(description), OptionalText(options));
            try
            {
                Keep(progress == 0 ? call.Do(name) : new WatchedCall(progress, context).Do(call, name));
            }
            catch (Exception stop) when (((stop as DivergedException)?.Result ?? (stop as InterruptedException)?.Result) is Result partial)
            {
                Keep(Answer.Of(partial));
                throw;
            }
        });
        if (bytes > BytesWorthCollecting)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return status;
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_result_destroy")]
    private static Status Destroy(nint result) => Guard(() => Handles.Remove<Outcome>(result).Dispose());

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_result_json")]
    private static Status Json(nint result, nint* json) => Guard(() => At(json) = (nint)Handles.Get<Outcome>(result).Json);

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_result_number")]
    private static Status Number(nint result, byte* key, double* value) =>
        Guard(() => At(value) = Handles.Get<Outcome>(result).Number(Text(key)));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_result_text")]
    private static Status TextByKey(nint result, byte* key, nint* text) =>
        Guard(() => At(text) = Handles.Get<Outcome>(result).TextOf(Text(key)));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_result_array")]
    private static Status ArrayByName(nint result, byte* name, ArrayView* array) =>
        Guard(() => At(array) = Handles.Get<Outcome>(result).Array(Text(name)));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_result_arrays")]
    private static Status AllArrays(nint result, nint* arrays, int* count) => Guard(() =>
    {
        Outcome outcome = Handles.Get<Outcome>(result);
        At(count) = outcome.Count;
        At(arrays) = (nint)outcome.Arrays;
    });
}
