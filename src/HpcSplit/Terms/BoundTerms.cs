using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>A local term with its fields sampled on one region.</summary>
internal readonly record struct BoundTerm(LocalTerm Term, Sampler[] Inputs);

/// <summary>Local terms on one region, which can be summed along any of its stretches.</summary>
internal sealed unsafe class BoundTerms
{
    private readonly BoundTerm[] _terms;
    private readonly Kernels _kernels;
    private readonly Block _room;

    public BoundTerms(IEnumerable<BoundTerm> terms, Space space, int levels)
    {
        _terms = [.. terms];
        _kernels = space.Workspace.Kernels;
        _room = space.Workspace.Scratch(LocalSum.RoomDoubles(levels));
        Space = space;
        Levels = levels;
        Zero = new Block(space.Workspace.Arena.Doubles(_kernels.Width), 0);
    }

    public Space Space { get; }

    public int Levels { get; }

    /// <summary>A field that is 0 everywhere.</summary>
    public Block Zero { get; }

    public IReadOnlyList<BoundTerm> Terms => _terms;

    public bool IsEmpty => _terms.Length == 0;

    public static BoundTerms Bind(Hamiltonian hamiltonian, SamplerSet samplers)
    {
        IEnumerable<LocalTerm> parts = hamiltonian.LocalTerms.SelectMany(term => term.Parts());
        return new BoundTerms(parts.Select(term => new BoundTerm(term, term.Bind(samplers))), samplers.Space, hamiltonian.Levels);
    }

    public bool Have(Traits traits) => _terms.All(bound => bound.Term.Has(traits));

    /// <summary>g, if all that they add up to is g·|ψ|² on a single level.</summary>
    public double? LoneContact()
    {
        static bool IsZero(LocalTerm term) => term.Inputs.Count > 0 && term.Inputs.All(input => input.Field.Expression.Is(0));
        if (Levels > 1 || Have(Traits.Linear) || !_terms.All(bound => bound.Term.Contact is not null || IsZero(bound.Term)))
            return null;
        return _terms.Sum(bound => bound.Term.Contact);
    }

    /// <summary>Some of the terms, with the same samplers.</summary>
    public BoundTerms Where(Func<LocalTerm, bool> keeps) => new(_terms.Where(bound => keeps(bound.Term)), Space, Levels);

    /// <summary>Whether any of their fields varies along an axis.</summary>
    public bool DependOn(int axis) => _terms.Any(bound => bound.Term.Inputs.Any(input => input.Field.DependsOn(axis)));

    /// <summary>Valid until the worker's next sum of these terms.</summary>
    [MethodImpl(Hot.Inline)]
    public void Sum(out LocalSum sum, scoped in Stretch stretch, scoped in Amplitudes psi, int worker, double densityScale = 1)
    {
        sum = new LocalSum(_kernels, _room.At(worker), stretch, psi, worker, densityScale);
        foreach (ref readonly BoundTerm bound in _terms.AsSpan())
            bound.Term.AddTo(ref sum, bound.Inputs);
    }

    /// <summary>A level's energy in a sum, as a block that is never absent.</summary>
    [MethodImpl(Hot.Inline)]
    public Block Energy(in LocalSum sum, int level) => sum.Matrix.Energy(level).IsAbsent ? Zero : sum.Matrix.Energy(level);
}
