using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcSplit.Schemes;

/// <summary>
/// A power series in two letters that do not commute, A for T and B for V, cut off above a degree. A word is an index: a
/// leading 1, then a bit for each letter, with 1 for B. Letters stand in order of application. That mirrors every word
/// of the operator product, which leaves all conditions as they are.
/// </summary>
internal sealed class WordSeries(int degree)
{
    private const int Bbba = 0b1110;
    private const int Bbab = 0b1101;
    private const int Babb = 0b1011;
    private const int Abbb = 0b0111;

    public int Degree => degree;

    public Complex[] Words { get; } = new Complex[2 << degree];

    /// <summary>The force gradient [B,[A,B]] = 2 BAB − BBA − ABB, by word of three letters.</summary>
    private static ReadOnlySpan<double> Gradient => [0, 0, 0, -1, 0, 2, -1, 0];

    /// <summary>The product of the flows' exponentials.</summary>
    public static WordSeries Of(ReadOnlySpan<Substep> flows, int degree, bool withGradient = true)
    {
        var series = new WordSeries(degree);
        series.Words[1] = 1;
        foreach (Substep flow in flows)
            series.Append(withGradient ? flow : flow with { Gradient = 0 });
        return series;
    }

    /// <summary>a A + b B + c [B,[A,B]].</summary>
    public static WordSeries Generator(int degree, double a, double b, double c = 0)
    {
        var series = new WordSeries(degree);
        series.Words[0b10] = a;
        series.Words[0b11] = b;
        for (int word = 0; word < Gradient.Length && degree >= 3; word++)
            series.Part(3)[word] = c * Gradient[word];
        return series;
    }

    /// <summary>The words of so many letters.</summary>
    public Span<Complex> Part(int letters) => Words.AsSpan(1 << letters, 1 << letters);

    public WordSeries Copy() => UpTo(Degree);

    /// <summary>The same series, cut off or padded with zeros.</summary>
    public WordSeries UpTo(int newDegree)
    {
        var copy = new WordSeries(newDegree);
        Array.Copy(Words, copy.Words, Math.Min(Words.Length, copy.Words.Length));
        return copy;
    }

    /// <summary>
    /// Multiplies by the flow's exponential. A scalar potential commutes with its force gradient, so they are two factors.
    /// </summary>
    public void Append(Substep flow)
    {
        AppendExponential(flow.Flow == Flow.Kinetic ? [1, 0] : [0, 1], flow.Weight);
        if (flow.Gradient != 0)
            AppendExponential(Gradient, flow.Gradient);
    }

    public void Add(double factor, WordSeries other) => AddScaled(Words, factor, other.Words);

    /// <summary>Adds factor · left · right, as far as the words of <paramref name="highest"/> letters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(double factor, WordSeries left, WordSeries right, int highest)
    {
        for (int letters = 0; letters <= highest; letters++)
        {
            ReadOnlySpan<Complex> part = right.Part(letters);
            if (!MemoryMarshal.Cast<Complex, long>(part).ContainsAnyExcept(0))
                continue;
            for (int word = 1; word < 2 << (highest - letters); word++)
            {
                if (left.Words[word] != Complex.Zero)
                    AddScaled(Words.AsSpan(word << letters, part.Length), left.Words[word] * factor, part);
            }
        }
    }

    public WordSeries Times(WordSeries right)
    {
        var product = new WordSeries(Degree);
        product.AddProduct(1, this, right, Degree);
        return product;
    }

    /// <summary>[this, right].</summary>
    public WordSeries Bracket(WordSeries right)
    {
        WordSeries bracket = Times(right);
        bracket.AddProduct(-1, right, this, Degree);
        return bracket;
    }

    /// <summary>The logarithm of a series that starts with 1.</summary>
    public WordSeries Log()
    {
        WordSeries rest = Copy();
        rest.Words[1] = 0;
        return rest.PowerSeries(power => power == 0 ? 0 : (power % 2 == 1 ? 1.0 : -1.0) / power);
    }

    /// <summary>The exponential of a series that starts with 0.</summary>
    public WordSeries Exp() => PowerSeries(power => 1 / OrderConditions.Factorial(power));

    /// <summary>
    /// Applies [B,[B,[B,A]]] = 0, which says BBBA = 3 BBAB − 3 BABB + ABBB. BBBA cannot overlap itself, so rewriting it
    /// wherever it occurs ends in a unique form; each rewrite gives smaller indices, so one pass downwards does it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce()
    {
        for (int word = Words.Length - 1; word >= 1 << 4; word--)
        {
            // A bit is set where an A follows three Bs, none of which is the leading 1.
            int letters = word ^ (1 << int.Log2(word));
            int places = ~letters & (letters >> 1) & (letters >> 2) & (letters >> 3);
            if (places == 0)
                continue;
            int shift = int.TrailingZeroCount(places);
            int rest = word ^ (Bbba << shift);
            Words[rest | (Bbab << shift)] += 3 * Words[word];
            Words[rest | (Babb << shift)] -= 3 * Words[word];
            Words[rest | (Abbb << shift)] += Words[word];
            Words[word] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<Complex> sum, Complex factor, ReadOnlySpan<Complex> terms)
    {
        int done = 0;
        if (factor.Imaginary == 0)
        {
            Span<Vector<double>> sums = MemoryMarshal.Cast<Complex, Vector<double>>(sum);
            ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<Complex, Vector<double>>(terms);
            for (int i = 0; i < sums.Length; i++)
                sums[i] += factor.Real * vectors[i];
            done = sums.Length * Vector<double>.Count / 2;
        }
        for (int i = done; i < sum.Length; i++)
            sum[i] += factor * terms[i];
    }

    // Horner's rule. A sum that will be multiplied n more times needs n letters fewer.
    private WordSeries PowerSeries(Func<int, double> coefficient)
    {
        var sum = new WordSeries(0);
        sum.Words[1] = coefficient(Degree);
        for (int power = Degree - 1; power >= 0; power--)
        {
            var next = new WordSeries(Degree - power);
            next.AddProduct(1, sum.UpTo(next.Degree), this, next.Degree);
            next.Words[1] = coefficient(power);
            sum = next;
        }
        return sum;
    }

    // The exponent's words all have one length. Each word gathers from its own prefixes, which a pass downwards has not yet changed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AppendExponential(ReadOnlySpan<double> exponent, Complex weight)
    {
        int letters = int.Log2(exponent.Length);
        Span<Complex> powers = stackalloc Complex[Degree + 1];
        powers[0] = 1;
        for (int power = 1; power < powers.Length; power++)
            powers[power] = powers[power - 1] * weight / power;
        Complex[] words = Words;
        for (int word = words.Length - 1; word >= exponent.Length; word--)
        {
            double share = 1;
            int prefix = word;
            for (int power = 1; prefix >= exponent.Length; power++)
            {
                share *= exponent[prefix & (exponent.Length - 1)];
                if (share == 0)
                    break;
                prefix >>= letters;
                words[word] += share * powers[power] * words[prefix];
            }
        }
    }
}
