using System.Buffers.Binary;
using System.Text;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>Runs every example, and writes docs/gallery.md, its pictures and the README's animation.</summary>
internal static class Gallery
{
    private const string Animated = "double-slit";
    private const string Work = "artifacts/gallery";
    private const string Images = "docs/images/gallery";
    private const int WidthInPng = 16;

    private const string Introduction = """
        # Gallery

        Every example, with one of the [pictures](pictures.md) that it draws. Most files start with the value that they should give.
        To run one:

        ```sh
        hpcsplit init --example soliton
        hpcsplit run soliton.toml
        ```

        `./build.sh gallery` writes this page.

        """;

    private static readonly Section[] s_sections =
    [
        new("Wave packets",
        [
            new(Animated, "density"),
            new("box", "spacetime"),
            new("tolerance", "spacetime"),
            new("driven", "spacetime"),
            new("absorber", "spacetime"),
            new("electron", "density"),
            new("henon-heiles-2d", "density"),
            new("oscillator-3d", "spacetime"),
            new("cyclotron", "spacetime"),
            new("rotation", "density"),
        ]),
        new("Levels",
        [
            new("two-levels", "density"),
            new("stirap", "spacetime"),
            new("decay", "observables", "--set", "time.end=16"),
        ]),
        new("Condensates",
        [
            new("dark-soliton", "spacetime"),
            new("vortex-pair", "density", "--set", "sequence.2.duration=15"),
            new("condensate", "spacetime"),
            new("expansion", "spacetime"),
            new("dipolar", "density"),
            new("mixture", "density"),
            new("droplet", "density"),
            new("soft-core", "spacetime"),
        ]),
        new("Solitons and optics",
        [
            new("fibre", "spacetime"),
            new("soliton", "spacetime"),
            new("ramp", "spacetime"),
            new("dispersion", "density"),
            new("gain", "density"),
        ]),
        new("Eigenstates and spectra",
        [
            new("eigenstates", "states", "--states", "3"),
            new("fermions", "states"),
            new("spectrum", "spectrum"),
        ]),
        new("Sweeps",
        [
            new("transmission", "sweep"),
            new("bragg", "sweep"),
            new("wigner", "sweep"),
        ]),
        new("Schemes",
        [
            new("quartic", "errors"),
            new("poschl-teller", "errors"),
            new("force-gradient", "spacetime"),
        ]),
    ];

    public static void Draw(string tool)
    {
        Entry[] entries = [.. s_sections.SelectMany(section => section.Entries)];
        string[] missing = [.. Directory.GetFiles(At("examples"), "*.toml").Except(entries.Select(entry => entry.Problem))];
        Tally.Expect(missing.Length == 0, $"Give these a row in build/Gallery.cs: {string.Join(", ", missing)}");

        Fresh(Work);
        foreach (Entry entry in entries)
        {
            Console.Error.WriteLine(entry.Name);
            string verb = entry.Picture == "states" ? "ground" : "run";
            new Command(tool, [verb, entry.Problem, "--out", entry.Folder, .. entry.Options]).Run();
        }
        new Command(tool, "plot", At($"{Work}/{Animated}"), "--animate").Run();

        // Git keeps every version of a picture, and a palette takes a third of the bytes.
        Fresh(Images);
        foreach (Entry entry in entries)
        {
            string drawn = Path.Combine(entry.Folder, $"{entry.Picture}.png");
            new Command("pngquant", "--nofs", "--strip", "256", drawn, "--output", entry.Image).Run();
        }
        File.Copy(At($"{Work}/{Animated}/animation.gif"), At($"{Images}/{Animated}.gif"));
        File.WriteAllText(At("docs/gallery.md"), Page().ReplaceLineEndings("\n"));
    }

    private static string Page()
    {
        var page = new StringBuilder(Introduction);
        foreach (Section section in s_sections)
        {
            page.Append("\n## ").Append(section.Title).Append('\n');
            foreach (Entry entry in section.Entries)
                page.Append(entry.Paragraphs());
        }
        return page.ToString();
    }

    private sealed record Section(string Title, Entry[] Entries);

    private sealed record Entry(string Name, string Picture, params string[] Options)
    {
        public string Problem => At($"examples/{Name}.toml");

        public string Folder => At($"{Work}/{Name}");

        public string Image => At($"{Images}/{Name}.png");

        public string Paragraphs()
        {
            string sentence = File.ReadLines(Problem).First().TrimStart('#', ' ');
            string options = Options.Length == 0 ? "" : $" Drawn with `{string.Join(' ', Options)}`.";

            // All are shown at half their size, so that their labels are alike.
            int width = BinaryPrimitives.ReadInt32BigEndian(File.ReadAllBytes(Image).AsSpan(WidthInPng)) / 2;
            return $"""

                **[{Name}](../examples/{Name}.toml)**: {sentence}{options}

                <img src="images/gallery/{Name}.png" width="{width}" alt="{Picture}.png of {Name}">

                """;
        }
    }
}
