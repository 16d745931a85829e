using System.Globalization;

namespace HpcSplit.Codelets;

/// <summary>
/// The discrete Fourier transform of a few vectors, with kernel exp(sign 2πi jk/n). Inputs are asked for as late, and
/// outputs handed over as early, as the algorithm allows, which keeps few registers live.
/// </summary>
/// <param name="code">Where the statements go.</param>
/// <param name="sign">The sign of the exponent.</param>
/// <param name="leg">
/// The address of each input of a prime above 7 or of radix 16, which is free from when it is read until its output is due.
/// </param>
internal sealed class Butterfly(Listing code, int sign, Func<int, string> leg)
{
    // Larger primes need more than 32 registers, and the JIT's spills are misaligned, so their sums wait in the legs.
    private const int LargestPrimeInRegisters = 7;

    public Wide[] Transform(int n, Func<int, Wide> input)
    {
        var output = new Wide[n];
        Transform(n, input, (k, z) => output[k] = z);
        return output;
    }

    public void Transform(int n, Func<int, Wide> input, Action<int, Wide> output)
    {
        int outer = Enumerable.Range(2, n).First(factor => n % factor == 0 || n == 1);
        if (n == 1)
            output(0, input(0));
        else if (n == 2)
            Pair(input(0), input(1), output);
        else if (outer == n)
            OddPrime(n, input, output);
        else if (n is 12 or 16)
            Composite(n / 4, 4, input, output);
        else
            Composite(outer, n / outer, input, output);
    }

    private void Pair(Wide a, Wide b, Action<int, Wide> output)
    {
        Wide sum = code.Add(a, b);
        Wide difference = code.Subtract(a, b);
        output(0, sum);
        output(1, difference);
    }

    /// <summary>
    /// Outputs k and n − k share their cosine and sine sums. Those are real, so each part is finished by itself, and frees
    /// its registers before the other begins.
    /// </summary>
    private void OddPrime(int n, Func<int, Wide> input, Action<int, Wide> output)
    {
        Func<Real> Kept(int place, bool imaginary, Real x)
        {
            if (n <= LargestPrimeInRegisters)
                return () => x;
            string at = imaginary ? $"{leg(place)} + {Listing.Part}" : leg(place);
            code.StorePart(at, x);
            return () => code.LoadPart(at);
        }

        int[] half = [.. Enumerable.Range(1, n / 2)];
        List<Wide> sums = [];
        List<Func<Real>> differencesRe = [];
        List<Func<Real>> differencesIm = [];
        foreach (int j in half)
        {
            Wide low = input(j);
            Wide high = input(n - j);
            sums.Add(code.Add(low, high));
            Wide difference = code.Subtract(low, high);
            differencesRe.Add(Kept(n - j, imaginary: false, difference.Re));
            differencesIm.Add(Kept(n - j, imaginary: true, difference.Im));
        }
        Wide first = input(0);
        output(0, sums.Aggregate(first, code.Add));

        Real Cosine(int k, Func<Wide, Real> part) =>
            half.Aggregate(part(first), (sum, j) => code.Add(sum, part(sums[j - 1]) * Root(j * k, n).Cos));
        Real[] Sines(List<Func<Real>> kept)
        {
            Real[] terms = [.. kept.Select(difference => difference())];
            return [.. half.Select(k => half.Aggregate(first.Re * 0, (sum, j) => code.Add(sum, terms[j - 1] * Root(j * k, n).Sin)))];
        }

        Func<Real>[] cosinesRe = [.. half.Select(k => Kept(k, imaginary: false, Cosine(k, z => z.Re)))];
        Func<Real>[] cosinesIm = [.. half.Select(k => Kept(k, imaginary: true, Cosine(k, z => z.Im)))];
        Real[] sinesRe = Sines(differencesRe);
        Real[] sinesIm = Sines(differencesIm);
        foreach (int k in half)
        {
            var cosines = new Wide(cosinesRe[k - 1](), cosinesIm[k - 1]());
            var sines = new Wide(sinesRe[k - 1], sinesIm[k - 1]);
            Pair(cosines, sines.TimesI, (side, z) => output(side == 0 ? k : n - k, z));
        }
    }

    /// <summary>Cooley–Tukey, or the prime-factor index map, which needs no twiddles, where the factors are coprime.</summary>
    private void Composite(int outer, int inner, Func<int, Wide> input, Action<int, Wide> output)
    {
        int n = outer * inner;
        bool coprime = inner % outer != 0;

        // Sixteen vectors would take every register, so those for k = 0 wait in their own outputs' legs, and go last.
        bool waits = n == 16;
        var parts = new Wide[outer][];
        for (int a = 0; a < outer; a++)
        {
            parts[a] = Transform(inner, b => input((outer * b + (coprime ? inner : 1) * a) % n));
            if (waits)
                code.Store(leg(inner * a), parts[a][0]);
        }
        Wide Input(int a, int k)
        {
            if (waits && k == 0)
                return code.Load(leg(inner * a));
            return coprime ? parts[a][k] : code.Multiply(parts[a][k], Root(a * k, n));
        }
        int Mode(int k, int q) => coprime ? Enumerable.Range(0, n).First(mode => mode % inner == k && mode % outer == q) : k + inner * q;

        foreach (int k in Enumerable.Range(waits ? 1 : 0, inner).Select(count => count % inner))
            Transform(outer, a => Input(a, k), (q, z) => output(Mode(k, q), z));
    }

    /// <summary>Summed in decimal, so that the constants are the same on every machine and symmetric values are equal.</summary>
    private (double Cos, double Sin) Root(int k, int n)
    {
        decimal angle = 6.2831853071795864769252867666m * (k % n) / n;
        decimal term = 1;
        var sums = new decimal[4];
        for (int power = 0; power < 60; power++)
        {
            sums[power % 4] += term;
            term *= angle / (power + 1);
        }
        return (Rounded(sums[0] - sums[2]), sign * Rounded(sums[1] - sums[3]));
    }

    /// <summary>
    /// The inverse errs to the other side than the forward transform, where that is nearer in sum. With the nearest √½ both
    /// ways, every stage would add 7e-17 to the norm for each radix 8.
    /// </summary>
    private double Rounded(decimal value)
    {
        // A cast to decimal would keep only 15 digits.
        const long Scale = 1L << 60;
        double forward = Nearest(value);
        return sign < 0 ? forward : Nearest(2 * value - (decimal)(long)(forward * Scale) / Scale);
    }

    private static double Nearest(decimal value) =>
        double.Parse(Math.Round(value, 21).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
