namespace HpcSplit.Hints;

/// <summary>Finds the name that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>In a name of this length, one wrong letter in the middle no longer makes another name.</summary>
    private const int LongName = 6;

    /// <summary>The candidate nearest to the word, in any letter case, or null if none is near enough to be a slip.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        string? nearest = null;
        int least = int.MaxValue;
        foreach (string candidate in candidates)
        {
            int length = Math.Min(Math.Max(word.Length, candidate.Length), 2 * candidate.Length);
            int allowed = Math.Max(1, (length + 1) / 3);
            if (Math.Abs(word.Length - candidate.Length) > allowed)
                continue;
            int edits = Edits(word.ToUpperInvariant(), candidate.ToUpperInvariant());
            if (edits <= allowed && edits < least)
            {
                nearest = candidate;
                least = edits;
            }
        }
        return nearest;
    }

    /// <summary>
    /// The only candidate that differs from the word by two swapped letters, or by one letter inside a long name; otherwise
    /// null. A prefix, a suffix or an index makes another mathematical name, so those are never taken for slips.
    /// </summary>
    public static string? SureSlip(string word, IEnumerable<string> candidates) =>
        candidates.Where(candidate => IsSureSlip(word, candidate)).ToList() is [string only] ? only : null;

    private static bool IsSureSlip(string word, string candidate)
    {
        if (word.Length < 3 || Math.Abs(word.Length - candidate.Length) > 1 || !(word + candidate).All(char.IsLetter))
            return false;
        if (Edits(word, candidate) != 1)
            return false;
        bool swapped = word.Order().SequenceEqual(candidate.Order());
        return swapped || (candidate.Length >= LongName && word[..2] == candidate[..2] && word[^2..] == candidate[^2..]);
    }

    // Insertions, deletions, replacements and swaps of neighbours count one each.
    private static int Edits(string from, string to)
    {
        int[,] edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }
                int byGap = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                int byReplacing = edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(byGap, byReplacing);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[from.Length, to.Length];
    }
}
