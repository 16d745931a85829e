using System.Runtime.InteropServices;
using HpcSplit.Runs;
using static HpcSplit.Native.Arguments;
using static HpcSplit.Native.Errors;

namespace HpcSplit.Native;

/// <summary>The functions of hpcsplit.h that make and change a description. Its handle holds an immutable simulation.</summary>
internal static unsafe class DescriptionExports
{
    private const int MaxRank = 16;

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_description_create")]
    private static Status Create(nint* description, byte* text) => Guard(() =>
    {
        At(description) = 0;
        *description = Handles.Add(text is null ? new Simulation() : Simulation.Parse(Text(text)));
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_description_load")]
    private static Status Load(nint* description, byte* path) => Guard(() =>
    {
        At(description) = 0;
        *description = Handles.Add(Simulation.Load(Text(path)));
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_description_destroy")]
    private static Status Destroy(nint description) => Guard(() => Handles.Remove<Simulation>(description));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_description_set")]
    private static Status Set(nint description, byte* key, byte* value) =>
        Guard(() => Handles.Change<Simulation>(description, old => old.WithText(Text(key), OptionalText(value))));

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_description_set_array")]
    private static Status SetArray(nint description, byte* key, void* values, Element element, int rank, long* shape) => Guard(() =>
    {
        string name = Text(key);
        var where = new Location(Location.Memory, 0, name);
        long[] lengths = rank is >= 0 and <= MaxRank
            ? Values(shape, rank).ToArray()
            : throw where.Error($"An array has 0 to {MaxRank} axes, not {rank}.");
        if (lengths.Any(length => length < 1) || lengths.Aggregate(1.0, (all, length) => all * length) > Array.MaxLength)
            throw where.Error($"An array has 1 to {Array.MaxLength} values, so it cannot have the shape {Wording.Shape(lengths)}.");
        Array copy = element switch
        {
            Element.Real => Values((double*)values, Npy.Length(lengths), nameof(values)).ToArray(),
            Element.Complex => Values((Complex*)values, Npy.Length(lengths), nameof(values)).ToArray(),
            _ => throw where.Error($"{(int)element} is not an hpcsplit_element."),
        };
        Handles.Change<Simulation>(description, old => old.With(name, new NumberArray(copy, lengths)));
    });

    [UnmanagedCallersOnly(EntryPoint = "hpcsplit_engine_description_plan")]
    private static Status Plan(nint* propagator, nint description, byte* options) => Guard(() =>
    {
        At(propagator) = 0;
        Propagator plan = new Call(Handles.Get<Simulation>(description), OptionalText(options)).Plan(out string[] adjustable);
        *propagator = Handles.Add(new Planned(plan, adjustable));
    });
}
