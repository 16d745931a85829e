using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Kernels that move a state between buffers and forms.
internal abstract unsafe partial class Kernels
{
    /// <summary>Converts consecutive rows, or one with a step, to split form. Lanes beyond the end of a row become 0.</summary>
    public abstract void Pack(StateView from, double* to, nint points, nint rows, nint rowStride);

    public abstract void Unpack(double* from, StateView to, nint points, nint rows, nint rowStride);

    /// <summary>Copies complex vectors, times consecutive vectors of factors unless that is null.</summary>
    public abstract void Transfer(double* from, nint fromStep, double* to, nint toStep, nint vectors, double* factors);

    /// <summary>
    /// Copies a line to vectors that hold another number of points each, and zeroes their other lanes. Reads up to a
    /// vector beyond the line.
    /// </summary>
    public abstract void Refold(double* from, int fromLanes, double* to, int toLanes, int points);

    /// <summary>Zeroes consecutive complex vectors.</summary>
    public abstract void Clear(double* to, nint vectors);

    /// <summary>Zeroes consecutive real vectors, and perhaps one more.</summary>
    [MethodImpl(Hot.Inline)]
    public void ClearReal(double* to, nint vectors) => Clear(to, IsSingle ? vectors : (vectors + 1) / 2);

    /// <summary>Makes real vectors consecutive.</summary>
    public abstract void Gather(Block from, double* to, nint vectors);

    /// <summary>Multiplies interleaved numbers by a split table, or its reflection f/|f|², times a common factor, plus an offset.</summary>
    public abstract void Multiply(Complex* psi, nint points, Block table, bool reflected, Complex common, double offset = 0);
}

internal sealed unsafe partial class Kernels<L, V>
{
    [MethodImpl(Hot.Path)]
    public override void Pack(StateView from, double* to, nint points, nint rows, nint rowStride)
    {
        bool narrow = L.IsSingle && from.IsSingle;
        nint whole = from.Step == 1 ? points & -L.Width : 0;
        for (void* row = from.Start; rows > 0; rows--, row = new Numbers(row, narrow).At(2 * points), to += rowStride)
        {
            nint j = 0;
            for (; j < whole; j += L.Width)
                (narrow ? LoadNarrow((ComplexSingle*)row + j) : Wide.Load((Complex*)row + j)).Store(VectorAt(to, j));
            if (j == points)
                continue;
            new Wide(0, 0).Store(VectorAt(to, (points - 1) & -L.Width));
            Numbers split = Stored(to);
            var interleaved = new Numbers(row, narrow);
            for (; j < points; j++)
            {
                split[RealPartOf(j)] = interleaved[2 * j * from.Step];
                split[RealPartOf(j) + L.Width] = interleaved[2 * j * from.Step + 1];
            }
        }
    }

    [MethodImpl(Hot.Path)]
    public override void Unpack(double* from, StateView to, nint points, nint rows, nint rowStride)
    {
        bool narrow = L.IsSingle && to.IsSingle;
        nint whole = to.Step == 1 ? points & -L.Width : 0;
        for (void* row = to.Start; rows > 0; rows--, row = new Numbers(row, narrow).At(2 * points), from += rowStride)
        {
            nint j = 0;
            for (; j < whole; j += L.Width)
            {
                Wide z = Wide.Load(VectorAt(from, j));
                if (narrow)
                    StoreNarrow((ComplexSingle*)row + j, z);
                else
                    z.Store((Complex*)row + j);
            }
            Numbers split = Stored(from);
            var interleaved = new Numbers(row, narrow);
            for (; j < points; j++)
            {
                interleaved[2 * j * to.Step] = split[RealPartOf(j)];
                interleaved[2 * j * to.Step + 1] = split[RealPartOf(j) + L.Width];
            }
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
        for (; vectors > 0; vectors--, from += fromStep, to += toStep, factors += L.Pitch)
            (Wide.Load(from) * Wide.Load(factors)).Store(to);
    }

    [MethodImpl(Hot.Path)]
    public override void Refold(double* from, int fromLanes, double* to, int toLanes, int points)
    {
        double* counting = (double*)Unsafe.AsPointer(in Counting[0]);
        Real lane = LaneIndices;
        for (int taken = 0; points > 0; points -= toLanes, to += L.Pitch)
        {
            // Each piece is loaded so that it falls in its lanes, and replaces everything from there on.
            int wanted = Math.Min(points, toLanes), filled = fromLanes - taken;
            Wide z = Wide.Load(Stored(from).At(taken));
            for (; filled < wanted; filled += fromLanes)
            {
                from += L.Pitch;
                z = Below(lane, counting[filled], z, Wide.Load(Stored(from).At(-filled)));
            }
            Below(lane, counting[wanted], z, default).Store(to);
            taken = fromLanes - (filled - wanted);
        }

        [MethodImpl(Hot.Inline)]
        static Wide Below(Real lane, Real limit, Wide then, Wide otherwise) =>
            new(IfLess(lane, limit, then.Re, otherwise.Re), IfLess(lane, limit, then.Im, otherwise.Im));
    }

    [MethodImpl(Hot.Path)]
    public override void Clear(double* to, nint vectors)
    {
        for (; vectors > 0; vectors--, to += L.Pitch)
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
        nint whole = reflected || offset != 0 ? 0 : points & -L.Width;
        double* factor = table.Start;
        nint step = table.Step;
        if (common == Complex.One)
        {
            for (Complex* at = psi, end = psi + whole; at < end; at += L.Width, factor += step)
                (Wide.Load(at) * Wide.Load(factor)).Store(at);
        }
        else
        {
            var scale = new Wide(common.Real, common.Imaginary);
            for (Complex* at = psi, end = psi + whole; at < end; at += L.Width, factor += step)
                (Wide.Load(at) * (Wide.Load(factor) * scale)).Store(at);
        }
        if (whole < points)
            MultiplyRest(psi + whole, points - whole, new Block(factor, step), reflected, common, offset);
    }

    /// <summary>The rare cases, kept out of the loops of a plain stage.</summary>
    [MethodImpl(Hot.Path)]
    private static void MultiplyRest(Complex* psi, nint points, Block table, bool reflected, Complex common, double offset)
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

    [MethodImpl(Hot.Inline)]
    private static Wide LoadNarrow(ComplexSingle* from)
    {
        (V re, V im) = L.Unzip(L.LoadPart((double*)from), L.LoadPart((double*)from + L.Pitch / 2));
        return new Wide(new(re), new(im));
    }

    [MethodImpl(Hot.Inline)]
    private static void StoreNarrow(ComplexSingle* to, Wide z)
    {
        (V low, V high) = L.Zip(z.Re.Lanes, z.Im.Lanes);
        new Wide(new(low), new(high)).Store((double*)to);
    }
}
