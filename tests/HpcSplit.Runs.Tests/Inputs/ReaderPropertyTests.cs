using System.Text;
using CsCheck;

namespace HpcSplit.Runs.Tests.Inputs;

/// <summary>Any input gives a value or an <see cref="InputException"/>. Each test draws its cases from one seeded generator.</summary>
public sealed class ReaderPropertyTests : IDisposable
{
    private static readonly string[] Pieces =
    [
        "\n", "\r", " ", "\t", ",", ";", ".", "\"", "'", "\"\"\"", "#", "%", "=", "[", "]", "[[", "{", "}", "(", ")", "\\", "\\u", "-", "+", "−", "“", "|", "e", "i", "j", "x", "t", "0", "1",
        "9", "1e308", "1e-320", "nan", "inf", "true", "\0", "\u001B", "\uFEFF", "π", "😀", "1979-05-27", "07:32:00", "0x", "_", "file", "omega", "sqrt(", "^", "/", "*",
    ];

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    [Trait("Tier", "Full")]
    public void DamagedProblemFilesLoadOrAreRefused()
    {
        _desk.Write("v.csv", "x,V\n-3,1\n0,2.5\n1,4\n4,3\n");
        string[] originals =
        [
            Desk.Clean,
            Desk.Edited("\"sc4r\"", "{ a = [0.5, 0.5], b = [\"0.25+0.1i\", 0.5, \"0.25-0.1i\"] }\n[output]\nsamples = 5\nspectrum = true"),
            Desk.Edited("\"omega*x^2 - pi*x\"\ninitial = \"exp(-x^2/2)\"", "[[{ file = 'v.csv', interpolate = true, column = 2 }, 'i'], ['-i', 0]]\ninitial = [1, 'x']\nmass = [2]"),
        ];
        Both(Any(originals).SelectMany(Damaged), 2000, text =>
        {
            Problem problem = ProblemFile.Parse(TextFile.Decode(Encoding.UTF8.GetBytes(text), new Location("p")), _desk.PathOf("p.toml"));
            if (problem.StateLength < 1000)
                Assert.All(problem.NewInitial(), z => Assert.True(Complex.IsFinite(z)));
            if (problem.InputPaths.Count == 0)
                Assert.Null(Record.Exception(() => Assert.Empty(ProblemFile.Parse(problem.Text).Differences(problem.Description))));
        });
    }

    [Fact]
    public void DamagedOverridesApplyOrAreRefused() =>
        Both(Any("time.end=1234567.5", "observables.second_moment=x^2 + 12345", "system.mass=[2]", "time.scheme={a=[1],b=[1]}", "parameters.omega=1", "system.potential.file=v").SelectMany(Damaged), 1000,
            assignment => Assert.Equal(8, Desk.Parse(assignment).Grid.Points));

    [Fact]
    [Trait("Tier", "Full")]
    public void DamagedTablesLoadOrAreRefused()
    {
        string[] originals = ["x,V\n-2,1.5\n-1,2\n0,3\n1,4\n", "Title\n\nx;V\n-2,0;1,5\n-1;2\n0;3\n1;4e1\n", "# x re im\n-2 1 2\n-1 2 3\n0 3 4\n1 4 5", "1,5\n0,25\n3\n4\n", "(1+2j)\t2\t3\t4"];
        Gen<string> tables = Gen.OneOf(Any(originals).SelectMany(Damaged), Any(Pieces).Array[0, 30].Select(pieces => string.Concat(pieces)));
        Both(Gen.Select(tables, Gen.Bool), 2000, input =>
        {
            _desk.Write("psi.csv", input.Item1);
            Complex[] psi = _desk.Load("grid.points=4", $"system.initial={{ file = 'psi.csv', interpolate = {input.Item2} }}").NewInitial();
            Assert.Equal(1, psi.Sum(z => z.Magnitude * z.Magnitude), 12);
        });
    }

    [Fact]
    public void AnyNumbersSurviveAnyLayout()
    {
        Gen<(string Separator, char Mark)> layouts = Any((",", '.'), (", ", '.'), (";", ','), ("; ", ','), (";", '.'), ("\t", '.'), ("\t", ','), ("  ", '.'), (" ", ','));
        Gen<double[][]> numbers = Gen.Int[2, 3].SelectMany(columns => Gen.Double.Where(double.IsFinite).Array[columns].Array[4, 12]);
        foreach ((double[][] rows, (string separator, char mark), string top) in Cases(Gen.Select(numbers, layouts, Any("", "# a, b; c\n", "A title\n\n")), 1000))
        {
            rows[0][0] = 0.5;
            string text = top + string.Join('\n', rows.Select(row => string.Join(separator, row.Select(value => $"{value}".Replace('.', mark)))));
            TextTable table = TextTable.Parse(text, new Location("t"));
            Assert.Equal(rows, rows.Select((_, row) => table.Columns.Select(column => column.Values[row].Real).ToArray()));
        }
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void DamagedArraysLoadOrAreRefused()
    {
        string[] names = ["c8-big-fortran.npy", "i2-little.npy", "f8-version3.npy"];
        Gen<byte> bytes = Gen.OneOf(Gen.Byte, Any("0123456789,()'<>-cfiuT "u8.ToArray()));
        Gen<byte[]> files = Gen.Select(Any([.. names.Select(name => File.ReadAllBytes(Desk.Fixture(name)))]), Gen.Select(Gen.Int[0, 139], bytes).Array[1, 3], Gen.Int[0, 1500],
            (original, edits, length) =>
            {
                byte[] file = [.. original];
                foreach ((int at, byte value) in edits)
                    file[at] = value;
                return file[..Math.Min(length, file.Length)];
            });
        Both(files, 2000, file => Assert.Equal(Npy.Read(_desk.Write("a.npy", file), out long[] shape).Length, Npy.Length(shape)));
    }

    private static Gen<T> Any<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static IEnumerable<T> Cases<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 20211);
        return Enumerable.Range(0, count).Select(n => generator.Generate(random, null, out _));
    }

    private static Gen<string> Damaged(string text) => Gen.Select(Gen.Int[0, text.Length], Gen.Int[0, 3], Any(Pieces)).Array[1, 3].Select(edits =>
        edits.Aggregate(text, (damaged, edit) => damaged[..Math.Min(edit.Item1, damaged.Length)] + edit.Item3 + damaged[Math.Min(edit.Item1 + edit.Item2, damaged.Length)..]));

    /// <summary>Checks that each case is read or cleanly refused, and that both happen.</summary>
    private static void Both<T>(Gen<T> generator, int count, Action<T> read)
    {
        int refused = 0;
        foreach (T input in Cases(generator, count))
        {
            Exception? fault = Record.Exception(() => read(input));
            Assert.True(fault is null || (fault is InputException && !fault.Message.Any(char.IsControl)), $"{Check.Print(input)}\n{fault}");
            refused += fault is null ? 0 : 1;
        }
        Assert.InRange(refused, count / 100, count - count / 100);
    }
}
