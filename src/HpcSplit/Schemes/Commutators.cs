using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace HpcSplit.Schemes;

/// <summary>
/// The nested commutators of A and B with one number of letters, as orthonormal sums of words. The error of a scheme is a
/// sum of them. Those of the form [A + B, Y] are removable: conjugating the step with exp(Y) takes them away.
/// </summary>
internal sealed class Commutators
{
    // A commutator that keeps less than this share of its norm beside the earlier ones depends on them.
    private const double Dependent = 1e-9;

    private static readonly ConcurrentDictionary<(int Letters, bool Scalar), Commutators> Known = [];

    private readonly int _letters;
    private readonly bool _scalar;

    // The Y of each removable commutator, with one letter fewer.
    private readonly List<WordSeries> _causes = [];

    // The removable commutators, and then the others.
    private readonly List<WordSeries> _sorted = [];

    // The same space, in commutators with a fixed number of each letter. They have few words, so coordinates are cheap.
    private readonly List<WordSeries> _basis = [];
    private readonly int[][] _supports;

    private Commutators(int letters, bool scalar)
    {
        _letters = letters;
        _scalar = scalar;
        WordSeries a = WordSeries.Generator(letters, 1, 0);
        WordSeries b = WordSeries.Generator(letters, 0, 1);
        WordSeries[] shorter = letters == 1 ? [] : [.. Of(letters - 1, scalar)._basis.Select(each => each.UpTo(letters))];
        WordSeries[] Brackets(WordSeries each) => [a.Bracket(each), b.Bracket(each)];
        foreach (WordSeries candidate in letters == 1 ? [b, a] : shorter.SelectMany(Brackets))
            Extend(_basis, candidate);

        // B comes first among the single letters, so no Y holds an A, and no processor shifts the time.
        WordSeries sum = WordSeries.Generator(letters, 1, 1);
        foreach (WordSeries cause in shorter)
            Extend(_sorted, sum.Bracket(cause), cause);
        foreach (WordSeries each in _basis)
            Extend(_sorted, each.Copy());
        _supports = [.. _basis.Select(each => Enumerable.Range(0, each.Words.Length).Where(word => each.Words[word] != 0).ToArray())];
    }

    /// <summary>How many are independent.</summary>
    public int Count => _basis.Count;

    /// <param name="letters">The degree.</param>
    /// <param name="scalar">Whether [B,[B,[B,A]]] = 0. Series must then be reduced.</param>
    public static Commutators Of(int letters, bool scalar) =>
        Known.GetOrAdd((letters, scalar), key => new Commutators(key.Letters, key.Scalar));

    /// <summary>A coordinate of the series' words of this degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Coordinate(int index, WordSeries series)
    {
        Complex[] unit = _basis[index].Words;
        Complex sum = 0;
        foreach (int word in _supports[index])
            sum += unit[word].Real * series.Words[word];
        return sum;
    }

    /// <summary>The coordinates that no conjugation changes.</summary>
    public Complex[] Lasting(WordSeries series) => [.. _sorted.Skip(_causes.Count).Select(unit => Dot(unit, series))];

    /// <summary>The Y for which [A + B, Y] is the removable part of the series' words of this degree.</summary>
    public WordSeries Cause(WordSeries series)
    {
        var cause = new WordSeries(series.Degree);
        Span<Complex> sum = cause.Part(_letters - 1);
        for (int i = 0; i < _causes.Count; i++)
        {
            Complex share = Dot(_sorted[i], series);
            ReadOnlySpan<Complex> words = _causes[i].Part(_letters - 1);
            for (int word = 0; word < sum.Length; word++)
                sum[word] += share * words[word].Real;
        }
        return cause;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Dot(WordSeries unit, WordSeries series)
    {
        ReadOnlySpan<Complex> left = unit.Part(_letters);
        ReadOnlySpan<Complex> right = series.Part(_letters);
        Complex sum = 0;
        for (int word = 0; word < left.Length; word++)
            sum += left[word].Real * right[word];
        return sum;
    }

    // Gram and Schmidt's method, twice for accuracy. A cause goes through the same steps as its commutator.
    private void Extend(List<WordSeries> units, WordSeries candidate, WordSeries? cause = null)
    {
        if (_scalar)
            candidate.Reduce();
        cause = cause?.Copy();
        for (int k = 0; k < 2 * units.Count; k++)
        {
            int i = k % units.Count;
            double overlap = Dot(units[i], candidate).Real;
            candidate.Add(-overlap, units[i]);
            cause?.Add(-overlap, _causes[i]);
        }
        double norm = OrderConditions.Norm(candidate.Words);
        if (norm < Dependent)
            return;
        units.Add(Scaled(candidate, 1 / norm));
        if (cause is not null)
            _causes.Add(Scaled(cause, 1 / norm));
    }

    private static WordSeries Scaled(WordSeries series, double factor)
    {
        var scaled = new WordSeries(series.Degree);
        scaled.Add(factor, series);
        return scaled;
    }
}
