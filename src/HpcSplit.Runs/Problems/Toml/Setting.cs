namespace HpcSplit.Runs;

/// <summary>
/// A value of the problem file and its place there. The value is a <see cref="Numeral"/>, a bool, a string,
/// an array of settings or a <see cref="Section"/>. In place of a file's name, a program may give a <see cref="NumberArray"/>.
/// </summary>
internal sealed class Setting(Location where, object value)
{
    public Location Where => where;

    public object Value => value;

    public InputException Error(string cause, Exception? inner = null) => where.Error(cause, inner);

    public InputException Expected(string what) => Error($"Expected {what}, but found {Wording.Quote(value as string ?? TomlText.Inline(this))}.");

    public string AsText(string what) => value as string ?? throw Expected(what);

    public Setting[] AsList(string what) => value as Setting[] ?? throw Expected(what);

    public Section AsSection(string what) => value as Section ?? throw Expected(what);

    public bool AsFlag() => value is bool flag || (value is string text && bool.TryParse(text, out flag)) ? flag : throw Expected("true or false");

    /// <summary>The one of the choices that the text is, in any letter case.</summary>
    public string AsChoice(params string[] choices)
    {
        foreach (string choice in choices)
        {
            if (value is string text && Section.SameName(text, choice))
                return choice;
        }
        throw Expected(Wording.List(Array.ConvertAll(choices, choice => $"\"{choice}\""), "or"));
    }
}

/// <summary>A TOML number, with its spelling.</summary>
internal sealed record Numeral(double Value, string Text);
