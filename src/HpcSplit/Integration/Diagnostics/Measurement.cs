using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit;

/// <summary>The norm and energies of a state. Energies are not divided by the norm, and leave out losses and gain.</summary>
public readonly record struct Measurement
{
    private readonly ByLevel _populations;

    [MethodImpl(Hot.Inline)]
    internal Measurement(ReadOnlySpan<double> populations)
    {
        double total = 0;
        for (int level = 0; level < populations.Length; level++)
        {
            _populations[level] = populations[level];
            total += populations[level];
        }
        Norm = Math.Sqrt(total);
    }

    /// <summary>√(Σ|ψ|² dV).</summary>
    public double Norm { get; internal init; }

    /// <summary>The norm summed in momentum space, which equals <see cref="Norm"/> to rounding.</summary>
    public double SpectralNorm { get; internal init; }

    /// <summary>⟨ψ|T|ψ⟩.</summary>
    public double Kinetic { get; internal init; }

    /// <summary>⟨ψ|V|ψ⟩ plus <see cref="Interaction"/>.</summary>
    public double Potential { get; internal init; }

    /// <summary>The nonlinear terms' part of <see cref="Potential"/>, such as (g/2) Σ|ψ|⁴ dV.</summary>
    public double Interaction { get; internal init; }

    /// <summary>Σ|ψ|² dV of the first level.</summary>
    public double Population1 => Population(0);

    /// <summary>Σ|ψ|² dV of the second level, or 0 if there is none.</summary>
    public double Population2 => Population(1);

    /// <summary><see cref="Kinetic"/> plus <see cref="Potential"/>.</summary>
    public double Energy => Kinetic + Potential;

    /// <summary>Σ|ψ|² dV of a level, counted from 0; or 0 if the state has no such level.</summary>
    public double Population(int level)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(level);
        return level < Hamiltonian.MaxLevels ? _populations[level] : 0;
    }

    /// <summary>Gives the norm and the energy.</summary>
    public void Deconstruct(out double norm, out double energy)
    {
        norm = Norm;
        energy = Energy;
    }

    // Held inline, so that measuring allocates nothing.
    [InlineArray(Hamiltonian.MaxLevels)]
    private struct ByLevel : IEquatable<ByLevel>
    {
        private double _first;

        public readonly bool Equals(ByLevel other) => ((ReadOnlySpan<double>)this).SequenceEqual(other);

        public override readonly bool Equals(object? other) => other is ByLevel levels && Equals(levels);

        public override readonly int GetHashCode() => this[0].GetHashCode();
    }
}
