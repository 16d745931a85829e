using System.Runtime.InteropServices;
using System.Text;
using static HpcSplit.Native.Arguments;
using static HpcSplit.Native.Errors;

namespace HpcSplit.Native;

/// <summary>hpcsplit_propagator.</summary>
internal sealed unsafe class Planned(Propagator propagator, IEnumerable<string> adjustable)
{
    public bool Busy;

    private readonly Dictionary<string, byte[]> _adjustable = adjustable.ToDictionary(name => name, Encoding.UTF8.GetBytes);

    // The warnings depend on the sign of the step, and C may hold on to every text that it has been given.
    private readonly Dictionary<string, byte[]> _warnings = [];

    public Propagator Propagator { get; } = propagator;

    public int Observables { get; } = propagator.Options.Observables.Count;

    public byte[] InstructionSet { get; } = Pinned(propagator.InstructionSet);

    public byte[] Plan { get; } = Pinned(propagator.Plan);

    public byte[] Warnings
    {
        get
        {
            string text = string.Join('\n', Propagator.Warnings);
            return CollectionsMarshal.GetValueRefOrAddDefault(_warnings, text, out _) ??= Pinned(text);
        }
    }

    /// <summary>Finds an adjustable parameter's name without making a string.</summary>
    public string Adjustable(byte* name)
    {
        _ = At(name);
        ReadOnlySpan<byte> wanted = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name);
        foreach ((string known, byte[] bytes) in _adjustable)
        {
            if (wanted.SequenceEqual(bytes))
                return known;
        }
        throw new ArgumentException($"The parameter '{Text(name)}' was not made adjustable before planning.");
    }
}
