using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>Turns a program's values into the settings that a problem file would give, so that one reader serves both.</summary>
internal static class Values
{
    public static Setting Of(object? value, Location where, int depth = 0)
    {
        if (depth > TomlReader.MaxDepth)
            throw where.Error($"Lists and tables are nested more than {TomlReader.MaxDepth} deep.");
        return value switch
        {
            string or bool => new Setting(where, value),
            Complex z => Number(z, where),
            double or float or decimal or int or long or short or sbyte or uint or ulong or ushort or byte =>
                Number(Convert.ToDouble(value, CultureInfo.InvariantCulture), where),
            Enum choice => new Setting(where, choice.ToString()),
            Scheme scheme => Scheme.All.Contains(scheme)
                ? new Setting(where, scheme.Name)
                : throw where.Error("Give a scheme of your own as a table of its coefficients a and b."),
            NumberArray array => Of(array, where),
            Array array when Numbers(array) is NumberArray numbers => Of(numbers, where),
            IDictionary table => Table(table, where, depth),
            IEnumerable items and not Array { Rank: > 1 } => new Setting(where,
                items.Cast<object?>().Select((item, index) => Of(item, where.OfItem(index), depth + 1)).ToArray()),
            _ => throw where.Error("Expected a number, a formula, an array of double or Complex, a list or a dictionary, "
                + $"but found {value?.GetType().Name ?? "null"}."),
        };
    }

    /// <summary>The items of a list share its key, but for the entries of a sequence.</summary>
    public static Location OfItem(this Location list, int index) =>
        Section.SameName(list.Key!, TomlReader.Repeated) ? list with { Key = TomlReader.KeyOfEntry(index) } : list;

    /// <summary>
    /// Makes lists of the arrays that hold a number for each level, or for each pair of levels. Only the grid tells them from functions.
    /// </summary>
    public static void ListNumbersByLevel(Section system, Func<Grid> grid)
    {
        foreach ((string name, Setting setting) in system.Entries.ToArray())
        {
            if (setting.Value is Section file && file["file"]?.Value is NumberArray array && IsByLevel(name, array.Shape)
                && array.Values.Length != grid().Points)
                system.Replace(setting, List(array, 0, 0, setting.Where));
        }
    }

    private static bool IsByLevel(string key, long[] shape) => shape switch
    {
        [<= Hamiltonian.MaxLevels] => Section.SameName(key, "absorber"),
        [<= Hamiltonian.MaxLevels and long rows, long columns] =>
            rows == columns && (Section.SameName(key, "potential") || Section.SameName(key, "interaction")),
        _ => false,
    };

    private static Setting Of(NumberArray array, Location where)
    {
        if (array.Shape.Length > 0 && Schema.TakesArrays(where.Key!))
        {
            // It stands where a file's name would, and a run folder keeps it as that file.
            var file = new Section(where);
            file.Add("file", new Setting(where, array));
            return new Setting(where, file);
        }
        bool isSwept = Section.SameName(where.Key!.Split('.')[0], SweepReader.Name);
        return array.Shape.Length <= 2 && array.Values.Length <= (isSwept ? Analysis.Sweep.MaxMembers : Section.MaxKeys)
            ? List(array, 0, 0, where)
            : throw where.Error($"This key takes no array of the shape {Wording.Shape(array.Shape)}. "
                + $"Values on the grid can be given for observables, and in [system] for {Wording.List(Schema.ArrayKeys)}.");
    }

    private static Setting List(NumberArray array, int axis, long first, Location where)
    {
        if (axis == array.Shape.Length)
            return Number(array[first], where);
        long stride = Npy.Length(array.Shape.AsSpan(axis + 1));
        var items = new Setting[array.Shape[axis]];
        for (int k = 0; k < items.Length; k++)
            items[k] = List(array, axis + 1, first + k * stride, where);
        return new Setting(where, items);
    }

    private static Setting Table(IDictionary table, Location where, int depth)
    {
        var section = new Section(where);
        foreach (DictionaryEntry entry in table)
        {
            string name = entry.Key as string ?? throw where.Error($"A key is a string, not {entry.Key.GetType().Name}.");
            section.Add(name, Of(entry.Value, where with { Key = section.KeyOf(name) }, depth + 1));
        }
        return new Setting(where, section);
    }

    private static Setting Number(Complex z, Location where)
    {
        static string Text(double x) =>
            double.IsNaN(x) ? "nan" : double.IsInfinity(x) ? (x > 0 ? "inf" : "-inf") : x.ToString(CultureInfo.InvariantCulture);
        return new Setting(where, z.Imaginary == 0 ? new Numeral(z.Real, Text(z.Real)) : $"{Text(z.Real)} + ({Text(z.Imaginary)})*i");
    }

    /// <summary>A copy of an array of any rank, or null if its elements are not floating-point numbers.</summary>
    private static NumberArray? Numbers(Array array)
    {
        T[] Flat<T>() => MemoryMarshal.CreateSpan(
            ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(array)), array.Length).ToArray();
        Type element = array.GetType().GetElementType()!;
        Array? values = element == typeof(double) ? Flat<double>()
            : element == typeof(Complex) ? Flat<Complex>()
            : element == typeof(float) ? Array.ConvertAll(Flat<float>(), x => (double)x)
            : null;
        return values is null ? null : new(values, [.. Enumerable.Range(0, array.Rank).Select(array.GetLongLength)]);
    }
}
