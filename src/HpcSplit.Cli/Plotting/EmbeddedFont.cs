using ScottPlot;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>Answers every request for a font with DejaVu Sans, so that pictures need no installed fonts and look alike everywhere.</summary>
internal sealed class EmbeddedFont : IFontResolver
{
    private static readonly Lazy<SKTypeface> Loaded = new(Load);

    public static SKTypeface Typeface => Loaded.Value;

    public static void Install() => _ = Typeface;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => Typeface;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => Typeface;

    private static SKTypeface Load()
    {
        using Stream stream = typeof(EmbeddedFont).Assembly.GetManifestResourceStream("DejaVuSans.ttf")!;
        using SKData data = SKData.Create(stream);
        SKTypeface typeface = SKTypeface.FromData(data);
        Fonts.FontResolvers.Clear();
        Fonts.FontResolvers.Add(new EmbeddedFont());
        Fonts.Default = typeface.FamilyName;
        return typeface;
    }
}
