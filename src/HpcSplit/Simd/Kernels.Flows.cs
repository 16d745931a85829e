using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// The exact flow of one level, under terms that are pointwise in position.
internal abstract unsafe partial class Kernels
{
    public abstract void Flow(Block psi, nint vectors, in DiagonalFields fields, in FlowWeights weights);

    /// <summary>Multiplies by a table of phases, unless that is absent, and then by exp(rate·energy).</summary>
    public abstract void RampFlow(Block psi, nint vectors, Block table, in Ramp energy, Complex rate);

    /// <summary>The same with exp(i·rate·|ψ|²).</summary>
    public abstract void ContactFlow(Block psi, nint vectors, Block table, double rate);

    /// <summary>The flow of ψ = 1 is its factor.</summary>
    public abstract void SetToOne(Block psi, nint vectors);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void Flow(Block psi, nint vectors, in DiagonalFields fields, in FlowWeights weights)
    {
        bool plain = fields.Loss.IsAbsent && fields.SquaredForce.IsAbsent && fields.Density.IsAbsent;
        if (!plain || weights.Rate.Real != 0)
            GeneralFlow(psi, vectors, fields, weights);
        else
            PhaseFlow(psi, vectors, fields, weights);
    }

    /// <summary>Two progressions hide each other's latency. Each adds (ratio − 1)·factor, as a rounded ratio would bias the norm.</summary>
    [MethodImpl(Hot.Path)]
    public override void RampFlow(Block psi, nint vectors, Block table, in Ramp energy, Complex rate)
    {
        (Wide even, Wide ratio) = Progression(energy, rate);
        Wide odd = even * ratio;
        Wide growth = rate.Real == 0
            ? new Wide(ratio.Im * -2, ratio.Re * 2) * ratio.Im
            : ratio * ratio - new Wide(1, 0);
        double* at = psi.Start;
        double* phases = table.Start;
        for (; vectors > 1; vectors -= 2, at += 2 * psi.Step, phases += 2 * table.Step)
        {
            (Phased(at, phases) * even).Store(at);
            even += even * growth;
            (Phased(at + psi.Step, phases + table.Step) * odd).Store(at + psi.Step);
            odd += odd * growth;
        }
        if (vectors > 0)
            (Phased(at, phases) * even).Store(at);
    }

    /// <summary>A step that resolves the interaction leaves a phase so small that a short series will do.</summary>
    [MethodImpl(Hot.Path)]
    public override void ContactFlow(Block psi, nint vectors, Block table, double rate)
    {
        for (nint done = 0; done < vectors;)
        {
            done += WeakContact(psi.From(done), vectors - done, table.From(done), rate);
            if (done < vectors)
                done += StrongContact(psi.From(done), vectors - done, table.From(done), rate);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void SetToOne(Block psi, nint vectors)
    {
        for (nint j = 0; j < vectors; j++)
            new Wide(1, 0).Store(psi.At(j));
    }

    /// <summary>The usual case of driven and nonlinear problems, with nothing to look up or decide at each vector.</summary>
    [MethodImpl(Hot.Path)]
    private static void PhaseFlow(Block psi, nint vectors, in DiagonalFields fields, in FlowWeights weights)
    {
        Real shift = weights.Shift;
        Real rate = weights.Rate.Imaginary;
        Real contactRate = weights.Rate.Imaginary * fields.Contact;
        bool nonlinear = fields.Contact != 0;
        double* energy = fields.Energy.Start;
        nint energyStep = fields.Energy.Step;
        for (double* at = psi.Start; vectors > 0; vectors--, at += psi.Step, energy += energyStep)
        {
            Wide z = Wide.Load(at);
            Real phase = (Real.Load(energy) - shift) * rate;
            if (nonlinear)
                phase = Fused(z.Density(), contactRate, phase);
            (z * Cis(phase)).Store(at);
        }
    }

    /// <summary>Goes on while the phases are tiny, and says how far it came. Two vectors share each test.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private static nint WeakContact(Block psi, nint vectors, Block table, double rate)
    {
        Real rates = rate;
        Real limit = TinyAngle / Math.Abs(rate);
        double* at = psi.Start;
        double* phases = table.Start;
        nint done = 0;
        for (; done + 1 < vectors; done += 2, at += 2 * psi.Step, phases += 2 * table.Step)
        {
            Wide even = Phased(at, phases);
            Wide odd = Phased(at + psi.Step, phases + table.Step);
            Real evenDensity = even.Density();
            Real oddDensity = odd.Density();
            if (!L.AllLess(L.Max(evenDensity.Lanes, oddDensity.Lanes), limit.Lanes))
                break;
            (even * TinyCis(evenDensity * rates)).Store(at);
            (odd * TinyCis(oddDensity * rates)).Store(at + psi.Step);
        }
        return done;
    }

    /// <summary>Goes on until it has done a vector whose phases are tiny, and says how far it came.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private static nint StrongContact(Block psi, nint vectors, Block table, double rate)
    {
        Real rates = rate;
        Real limit = TinyAngle / Math.Abs(rate);
        double* at = psi.Start;
        double* phases = table.Start;
        nint done = 0;
        for (bool tiny = false; done < vectors && !tiny; done++, at += psi.Step, phases += table.Step)
        {
            Wide z = Phased(at, phases);
            Real density = z.Density();
            tiny = L.AllLess(density.Lanes, limit.Lanes);
            (z * Cis(density * rates)).Store(at);
        }
        return done;
    }

    [MethodImpl(Hot.Inline)]
    private static Wide Phased(double* psi, double* phases)
    {
        Wide z = Wide.Load(psi);
        return phases == null ? z : z * Wide.Load(phases);
    }

    /// <summary>Inlined, it would leave the JIT no room to inline its caller's loop in single precision.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private static (Wide First, Wide Ratio) Progression(in Ramp energy, Complex rate)
    {
        Block byLane = energy.ByLane;
        Real first = byLane.IsAbsent ? Fused(LaneIndices, energy.PerLane, energy.First) : Real.Load(byLane.At(0));
        Real rise = byLane.IsAbsent ? energy.PerVector : Real.Load(byLane.At(1));
        return (Factor(first, rate), Factor(rise, rate));
    }

    [MethodImpl(Hot.Inline)]
    private static Wide Factor(Real energy, Complex rate)
    {
        Wide phase = Cis(energy * rate.Imaginary);
        return rate.Real == 0 ? phase : phase * Exp(energy * rate.Real);
    }

    [MethodImpl(Hot.Path)]
    private static void GeneralFlow(Block psi, nint vectors, in DiagonalFields fields, in FlowWeights weights)
    {
        bool unitary = weights.Rate.Real == 0 && weights.ForceRate.Real == 0 && fields.Loss.IsAbsent;
        double contactRate = weights.Rate.Imaginary * fields.Contact;
        for (nint j = 0; j < vectors; j++)
        {
            Wide exponent = Exponent(Real.Load(fields.Energy.At(j)), fields.Loss, j, weights);
            if (!fields.SquaredForce.IsAbsent)
            {
                Real force = Real.Load(fields.SquaredForce.At(j));
                exponent = new Wide(
                    Fused(force, weights.ForceRate.Real, exponent.Re),
                    Fused(force, weights.ForceRate.Imaginary, exponent.Im));
            }
            Wide z = Wide.Load(psi.At(j));
            Real density = fields.Density.IsAbsent ? z.Density() : Real.Load(fields.Density.At(j));
            if (!unitary)
            {
                Real gain = Exp(exponent.Re);
                z *= gain;
                if (contactRate != 0)
                    density *= MeanDecay(exponent.Re, gain);
            }
            Real phase = contactRate == 0 ? exponent.Im : Fused(density, contactRate, exponent.Im);
            (z * Cis(phase)).Store(psi.At(j));
        }
    }

    /// <summary>Rate·(V − Shift − iΓ).</summary>
    [MethodImpl(Hot.Inline)]
    private static Wide Exponent(Real energy, in Block loss, nint vector, in FlowWeights weights)
    {
        energy -= weights.Shift;
        Real re = energy * weights.Rate.Real;
        Real im = energy * weights.Rate.Imaginary;
        if (!loss.IsAbsent)
        {
            Real gamma = new(L.Min(L.Load(loss.At(vector)), L.Splat(weights.LossCap)));
            re = Fused(gamma, weights.Rate.Imaginary, re);
            im = Fused(gamma, -weights.Rate.Real, im);
        }
        return new Wide(re, im);
    }

    /// <summary>The mean of |ψ|²/|ψ₀|² over a flow in which |ψ| changes by gain = eʸ: (e²ʸ − 1)/2y = eʸ sinh(y)/y.</summary>
    [MethodImpl(Hot.Inline)]
    private static Real MeanDecay(Real y, Real gain)
    {
        V square = L.Multiply(y.Lanes, y.Lanes);
        V sinhc = Horner(L.Splat(1.0 / 39916800), square, 1.0 / 362880);
        sinhc = Horner(sinhc, square, 1.0 / 5040);
        sinhc = Horner(sinhc, square, 1.0 / 120);
        sinhc = Horner(sinhc, square, 1.0 / 6);
        sinhc = Horner(sinhc, square, 1);
        Real quotient = Fused(gain, gain, -1) / (y + y);
        return new(L.IfLess(square, L.Splat(1.0 / 16), L.Multiply(gain.Lanes, sinhc), quotient.Lanes));
    }
}
