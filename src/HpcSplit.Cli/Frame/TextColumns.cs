namespace HpcSplit.Cli;

/// <summary>Rows of plain text in aligned columns.</summary>
internal static class TextColumns
{
    public static string Align(IEnumerable<IReadOnlyList<string>> rows)
    {
        IReadOnlyList<string>[] all = [.. rows];
        int[] widths = new int[all.Length == 0 ? 0 : all.Max(row => row.Count)];
        foreach (IReadOnlyList<string> row in all)
        {
            for (int column = 0; column < row.Count; column++)
                widths[column] = Math.Max(widths[column], row[column].Length);
        }
        return string.Join('\n', all.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
    }
}
