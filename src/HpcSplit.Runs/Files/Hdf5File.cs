using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace HpcSplit.Runs;

/// <summary>The data sets of an HDF5 file, which netCDF-4 and MATLAB's v7.3 files are too. Their names are paths.</summary>
internal sealed class Hdf5File(string path) : ArrayArchive(path)
{
    /// <summary>Links can form a cycle, so the listing has limits. What lies beyond them can still be named.</summary>
    private const int DeepestGroup = 8, MostListed = 1000;

    private const int FirstUserBlock = 512;

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public override IReadOnlyList<Member> Members => field ??= Using(file => List(file));

    /// <summary>The signature may follow a block of the user's, as in MATLAB's files.</summary>
    public static bool Is(Stream file)
    {
        Span<byte> start = stackalloc byte[Magic.Length];
        for (long offset = 0; offset + start.Length <= file.Length; offset = Math.Max(FirstUserBlock, 2 * offset))
        {
            file.Position = offset;
            file.ReadExactly(start);
            if (start.SequenceEqual(Magic))
                return true;

            // An array's bytes may be anything.
            if (start.StartsWith(NpyHeader.Magic))
                return false;
        }
        return false;
    }

    public override bool Has(string name) => Using(file => file.LinkExists(name) && file.Get(name) is not IH5Group);

    public override PackedArray Get(string name) => Using(file =>
    {
        Location where = WhereIs(name);
        if (file.Get(name) is not NativeDataset data || data.Layout.Class == H5DataLayoutClass.VirtualStorage)
            throw where.Error("The values are not in this file. Name the file that holds them.");
        NpyType type = Hdf5Elements.Of(data.Type) ?? throw where.Error(
            "The elements are not real or complex numbers of at most double precision. Convert them with astype(float).");
        if (data.AttributeExists("scale_factor") || data.AttributeExists("add_offset"))
            throw where.Error("The values are packed with netCDF's scale_factor or add_offset. Save them without that encoding.");
        long[] stored = ShapeOf(data);
        if (data.Space.Type == H5DataspaceType.Null || stored.Contains(0))
            throw where.Error("The data set is empty.");

        // One element shows a compression that we lack, while the error can still name the key.
        ulong[] one = Array.ConvertAll(stored, _ => 1UL);
        data.Read(new byte[type.Size].AsSpan(), one is [] ? null : new HyperslabSelection(one.Length, new ulong[one.Length], one));

        bool reversed = data.AttributeExists("MATLAB_class") || HasReversedAxes(file, data, where);
        var header = new NpyHeader(type, FortranOrder: reversed, reversed ? [.. stored.Reverse()] : stored, DataOffset: 0);
        return new PackedArray(name, where, header, offset => Using(again => PageAt((NativeDataset)again.Get(name), offset)));
    });

    private static long[] ShapeOf(IH5Dataset data) => Array.ConvertAll(data.Space.Dimensions, length => checked((long)length));

    private static List<Member> List(NativeFile file)
    {
        List<Member> members = [];
        int groups = 0;
        void Visit(IH5Group group, string prefix, int depth)
        {
            foreach (IH5Object child in group.Children().TakeWhile(_ => members.Count + groups < MostListed))
            {
                if (child is IH5Dataset data && Hdf5Elements.Of(data.Type) is not null)
                    members.Add(new Member(prefix + child.Name, ShapeOf(data)));
                else if (child is IH5Group inner && depth < DeepestGroup && ++groups < MostListed)
                    Visit(inner, $"{prefix}{child.Name}/", depth + 1);
            }
        }
        Visit(file, "", 0);
        return members;
    }

    /// <summary>Whether its dimension scales say (y, x) or (z, y, x). On a square grid the shape would not show it.</summary>
    private static bool HasReversedAxes(NativeFile file, NativeDataset data, Location where)
    {
        if (data.Space.Rank < 2 || !data.AttributeExists("DIMENSION_LIST"))
            return false;
        var scales = new NativeObjectReference1[data.Space.Rank][];
        ((NativeAttribute)data.Attribute("DIMENSION_LIST")).Read(scales.AsSpan());
        string[] names = Array.ConvertAll(scales, scale => scale is [var first, ..] ? file.Get(first).Name.Split('/')[^1] : "");
        string[] axes = Array.FindAll(names, name => name is "x" or "y" or "z");
        if (axes.SequenceEqual(axes.Order(StringComparer.Ordinal)))
            return false;
        return names.SequenceEqual(axes.OrderDescending(StringComparer.Ordinal)) ? true : throw where.Error(
            $"The dimensions are ({Wording.Printable(string.Join(", ", names))}). Transpose them to end with x, y, z, in that order.");
    }

    /// <summary>A page is a range along one axis, at one index of the axes before it and with all of those after it.</summary>
    private static PackedArray.Page PageAt(NativeDataset data, long offset)
    {
        long[] shape = data.Space.Rank == 0 ? [1] : ShapeOf(data);
        int axis = shape.Length - 1;
        long slice = data.Type.Size;
        while (axis > 0 && shape[axis] <= PackedArray.PageBytes / slice)
            slice *= shape[axis--];
        long most = PackedArray.PageBytes / slice;
        long within = offset / slice % shape[axis] % most;
        long first = offset / slice - within;

        ulong[] starts = new ulong[shape.Length];
        ulong[] counts = [.. shape.Select((length, k) => k > axis ? (ulong)length : 1)];
        long rest = first;
        for (int k = axis; k >= 0; rest /= shape[k--])
            starts[k] = (ulong)(rest % shape[k]);
        counts[axis] = (ulong)Math.Min(most, shape[axis] - (long)starts[axis]);

        byte[] bytes = new byte[(long)counts[axis] * slice];
        data.Read(bytes.AsSpan(), data.Space.Rank == 0 ? null : new HyperslabSelection(shape.Length, starts, counts));
        return new PackedArray.Page(first * slice, bytes);
    }

    private T Using<T>(Func<NativeFile, T> read)
    {
        using FileStream stream = Reopen();
        try
        {
            using NativeFile file = H5File.Open(stream);
            return read(file);
        }
        catch (Exception e) when (e is not InputException)
        {
            // PureHDF throws Exception itself, and whatever a damaged number leads to.
            string cause = Wording.Printable(e.GetBaseException().Message.Replace("\0", null, StringComparison.Ordinal));
            throw Where.Error(cause.Contains("filter", StringComparison.OrdinalIgnoreCase)
                ? $"The values cannot be unpacked: {cause.Split(". ")[0]}. Save them with compression=\"gzip\", or with none."
                : $"The HDF5 file is damaged, or uses what cannot be read here: {cause}"
                    + (cause.Contains("version", StringComparison.Ordinal) ? " Save it without libver=\"latest\"." : ""), e);
        }
    }
}
