namespace HpcSplit.Hints;

/// <summary>Finds the name that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>The candidate nearest to the word, in any letter case, or null if none is near enough to be a slip.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        string? nearest = null;
        int least = int.MaxValue;
        foreach (string candidate in candidates)
        {
            int allowed = Math.Max(1, (Math.Min(Math.Max(word.Length, candidate.Length), 2 * candidate.Length) + 1) / 3);
            if (Math.Abs(word.Length - candidate.Length) > allowed)
                continue;
            int edits = Edits(word.ToUpperInvariant(), candidate.ToUpperInvariant());
            if (edits <= allowed && edits < least)
                (nearest, least) = (candidate, edits);
        }
        return nearest;
    }

    // Insertions, deletions, replacements and swaps of neighbours count one each.
    private static int Edits(string from, string to)
    {
        int[,] d = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                d[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
            }
        }
        return d[from.Length, to.Length];
    }
}
