using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Kernels that move a state between buffers and forms.
internal abstract unsafe partial class Kernels
{
    /// <summary>Converts consecutive rows to split form. Lanes beyond the end of a row become 0.</summary>
    public abstract void Pack(Complex* from, double* to, nint points, nint rows, nint rowStride);

    public abstract void Unpack(double* from, Complex* to, nint points, nint rows, nint rowStride);

    /// <summary>Copies complex vectors, times consecutive vectors of factors unless that is null.</summary>
    public abstract void Transfer(double* from, nint fromStep, double* to, nint toStep, nint vectors, double* factors);

    /// <summary>Copies a line to vectors that hold another number of points each, and zeroes their other lanes. Reads up to a vector beyond the line.</summary>
    public abstract void Refold(double* from, int fromLanes, double* to, int toLanes, int points);

    /// <summary>Zeroes consecutive complex vectors.</summary>
    public abstract void Clear(double* to, nint vectors);

    /// <summary>Makes real vectors consecutive.</summary>
    public abstract void Gather(Block from, double* to, nint vectors);

    /// <summary>Multiplies interleaved numbers by a split table, or its reflection f/|f|², times a common factor, plus an offset.</summary>
    public abstract void Multiply(Complex* psi, nint points, Block table, bool reflected, Complex common, double offset = 0);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void Pack(Complex* from, double* to, nint points, nint rows, nint rowStride)
    {
        for (; rows > 0; rows--, from += points, to += rowStride)
        {
            nint j = 0;
            for (; j + L.Width <= points; j += L.Width)
                Wide.Load(from + j).Store(to + 2 * j);
            if (j == points)
                continue;
            double* last = to + 2 * j;
            new Wide(0, 0).Store(last);
            for (; j < points; j++, last++)
                (last[0], last[L.Width]) = (from[j].Real, from[j].Imaginary);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Unpack(double* from, Complex* to, nint points, nint rows, nint rowStride)
    {
        for (; rows > 0; rows--, to += points, from += rowStride)
        {
            nint j = 0;
            for (; j + L.Width <= points; j += L.Width)
                Wide.Load(from + 2 * j).Store(to + j);
            for (double* last = from + 2 * j; j < points; j++, last++)
                to[j] = new Complex(last[0], last[L.Width]);
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Transfer(double* from, nint fromStep, double* to, nint toStep, nint vectors, double* factors)
    {
        if (factors == null)
        {
            for (; vectors > 0; vectors--, from += fromStep, to += toStep)
                Wide.Load(from).Store(to);
        }
        for (; vectors > 0; vectors--, from += fromStep, to += toStep, factors += 2 * L.Width)
            (Wide.Load(from) * Wide.Load(factors)).Store(to);
    }

    [MethodImpl(Hot.Path)]
    public override void Refold(double* from, int fromLanes, double* to, int toLanes, int points)
    {
        double* counting = (double*)Unsafe.AsPointer(in Counting[0]);
        Real lane = LaneIndices;
        for (int taken = 0; points > 0; points -= toLanes, to += 2 * L.Width)
        {
            // Each piece is loaded so that it falls in its lanes, and replaces everything from there on.
            int wanted = Math.Min(points, toLanes), filled = fromLanes - taken;
            Wide z = Wide.Load(from + taken);
            for (; filled < wanted; filled += fromLanes)
            {
                from += 2 * L.Width;
                z = Below(lane, counting[filled], z, Wide.Load(from - filled));
            }
            Below(lane, counting[wanted], z, default).Store(to);
            taken = fromLanes - (filled - wanted);
        }

        [MethodImpl(Hot.Inline)]
        static Wide Below(Real lane, Real limit, Wide then, Wide otherwise) => new(IfLess(lane, limit, then.Re, otherwise.Re), IfLess(lane, limit, then.Im, otherwise.Im));
    }

    [MethodImpl(Hot.Path)]
    public override void Clear(double* to, nint vectors)
    {
        for (; vectors > 0; vectors--, to += 2 * L.Width)
            new Wide(0, 0).Store(to);
    }

    [MethodImpl(Hot.Path)]
    public override void Gather(Block from, double* to, nint vectors)
    {
        for (nint j = 0; j < vectors; j++)
            Real.Load(from.At(j)).Store(to + j * L.Width);
    }

    [MethodImpl(Hot.Path)]
    public override void Multiply(Complex* psi, nint points, Block table, bool reflected, Complex common, double offset = 0)
    {
        bool scaled = common != Complex.One;
        var scale = new Wide(common.Real, common.Imaginary);
        Complex* ragged = stackalloc Complex[L.Width];
        for (nint j = 0; j < points; j += L.Width)
        {
            // A ragged end goes through a copy, so that it shares the arithmetic and touches nothing beyond the row.
            int left = (int)Math.Min(points - j, L.Width);
            Complex* at = left == L.Width ? psi + j : ragged;
            for (int lane = 0; at == ragged && lane < L.Width; lane++)
                ragged[lane] = lane < left ? psi[j + lane] : default;
            Wide factor = Wide.Load(table.At(j / L.Width));
            if (reflected)
                factor *= 1 / factor.Density();
            if (scaled)
                factor *= scale;
            if (offset != 0)
                factor += new Wide(offset, 0);
            (Wide.Load(at) * factor).Store(at);
            for (int lane = 0; at == ragged && lane < left; lane++)
                psi[j + lane] = ragged[lane];
        }
    }
}
