using System.Diagnostics;
using System.Text;

namespace HpcSplit.Runs;

/// <summary>
/// All of an HDF5 file but the elements, which follow it in one piece for each data set. It uses the oldest structures of the
/// format, which every reader knows. PureHDF cannot write dimension scales: they refer to each other in a cycle, and need strings
/// of fixed length beside our others.
/// </summary>
internal sealed class Hdf5Layout
{
    private const int SuperblockBytes = 96, HeapHeaderBytes = 16, LeastHeapBytes = 4096;
    private const long Nowhere = -1;

    /// <summary>Holds the values of variable length.</summary>
    private readonly List<byte[]> _heap = [];
    private readonly long _heapAddress;

    private Hdf5Layout(long heapAddress) => _heapAddress = heapAddress;

    private enum Kind : ushort
    {
        Dataspace = 1,
        LinkInfo = 2,
        Datatype = 3,
        FillValue = 5,
        Link = 6,
        DataLayout = 8,
        GroupInfo = 10,
        Attribute = 12,
    }

    /// <summary>Gives every node its addresses, and returns the start of the file and its whole length.</summary>
    public static byte[] Of(Hdf5Group root, out long length)
    {
        // No size depends on an address, so a first pass without them finds them all.
        Hdf5Node[] nodes = [.. Tree(root)];
        var draft = new Hdf5Layout(0);
        long end = SuperblockBytes;
        foreach (Hdf5Node node in nodes)
        {
            node.Address = end;
            end += draft.Header(node).Length;
        }
        var layout = new Hdf5Layout(heapAddress: end);
        end += draft.Heap().Length;
        foreach (Hdf5DataSet data in nodes.OfType<Hdf5DataSet>())
        {
            data.DataAddress = data.HasValues && data.Bytes > 0 ? end : Nowhere;
            end += data.HasValues ? data.Bytes : 0;
        }
        length = end;
        return [.. Superblock(root, end), .. nodes.SelectMany(layout.Header), .. layout.Heap()];
    }

    private static IEnumerable<Hdf5Node> Tree(Hdf5Node node) =>
        node is Hdf5Group group ? group.Members.Values.SelectMany(Tree).Prepend(node) : [node];

    private static byte[] Short(int value) => BitConverter.GetBytes(checked((ushort)value));

    private static byte[] Int(int value) => BitConverter.GetBytes(value);

    private static byte[] Long(long value) => BitConverter.GetBytes(value);

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 7]];

    private static byte[] Superblock(Hdf5Group root, long end) =>
    [
        .. Hdf5File.Magic, 0, 0, 0, 0, 0, sizeof(long), sizeof(long), 0, .. Short(4), .. Short(16), .. Int(0),
        .. Long(0), .. Long(Nowhere), .. Long(end), .. Long(Nowhere),
        .. Long(0), .. Long(root.Address), .. new byte[24],
    ];

    private static byte[] Message(Kind kind, byte[] content)
    {
        byte[] padded = Padded(content);
        return [.. Short((int)kind), .. Short(padded.Length), 0, 0, 0, 0, .. padded];
    }

    private static byte[] Dataspace(long[] shape) => [1, (byte)shape.Length, 0, 0, 0, 0, 0, 0, .. shape.SelectMany(Long)];

    private static byte[] Attribute(string name, Hdf5Type type, long[] shape, IEnumerable<byte> elements)
    {
        byte[] label = Encoding.UTF8.GetBytes(name + '\0');
        byte[] space = Dataspace(shape);
        return Message(Kind.Attribute,
        [
            3, 0, .. Short(label.Length), .. Short(type.Message.Length), .. Short(space.Length), 0,
            .. label, .. type.Message, .. space, .. elements,
        ]);
    }

    private static byte[] FixedTextAttribute(string name, string value)
    {
        byte[] text = Encoding.UTF8.GetBytes(value + '\0');
        return Attribute(name, Hdf5Type.FixedText(text.Length), [], text);
    }

    private static IEnumerable<byte[]> Messages(Hdf5Group group)
    {
        const byte LongNameWithEncoding = 0x11, Utf8 = 1;
        yield return Message(Kind.LinkInfo, [0, 0, .. Long(Nowhere), .. Long(Nowhere)]);
        yield return Message(Kind.GroupInfo, [0, 0]);
        foreach ((string name, Hdf5Node member) in group.Members)
        {
            byte[] label = Encoding.UTF8.GetBytes(name);
            yield return Message(Kind.Link, [1, LongNameWithEncoding, Utf8, .. Short(label.Length), .. label, .. Long(member.Address)]);
        }
    }

    private IEnumerable<byte[]> Messages(Hdf5DataSet data)
    {
        const byte AllocateLate = 2, FillIfSet = 2, Contiguous = 1;
        yield return Message(Kind.Dataspace, Dataspace(data.Shape));
        yield return Message(Kind.Datatype, [.. data.Type.Message]);
        yield return Message(Kind.FillValue, [2, AllocateLate, FillIfSet, 1, .. Int(0)]);
        yield return Message(Kind.DataLayout, [3, Contiguous, .. Long(data.DataAddress), .. Long(data.Bytes)]);
        if (data.ScaleName is string name)
        {
            yield return FixedTextAttribute("CLASS", "DIMENSION_SCALE");
            yield return FixedTextAttribute("NAME", name);
        }
        if (data.Uses.Count > 0)
        {
            IEnumerable<byte> uses = data.Uses.SelectMany(use => Long(use.Data.Address).Concat(Int(use.Axis)));
            yield return Attribute("REFERENCE_LIST", Hdf5Type.UseOfScale, [data.Uses.Count], uses);
        }
        if (data.Scales.Length > 0)
        {
            IEnumerable<byte> scales = data.Scales.SelectMany(scale => InHeap(Long(scale.Address), count: 1));
            yield return Attribute("DIMENSION_LIST", Hdf5Type.References, [data.Scales.Length], scales);
        }
    }

    private byte[] Header(Hdf5Node node)
    {
        IEnumerable<byte[]> own = node is Hdf5Group group ? Messages(group) : Messages((Hdf5DataSet)node);
        byte[][] messages = [.. own, .. node.Attributes.Select(attribute => Attribute(attribute.Key, attribute.Value))];
        byte[] body = [.. messages.SelectMany(message => message)];
        return [1, 0, .. Short(messages.Length), .. Int(1), .. Int(body.Length), .. Int(0), .. body];
    }

    private byte[] Attribute(string name, object value) => value switch
    {
        int number => Attribute(name, Hdf5Type.Int32, [], Int(number)),
        long number => Attribute(name, Hdf5Type.Int64, [], Long(number)),
        double number => Attribute(name, Hdf5Type.Double, [], BitConverter.GetBytes(number)),
        string text => Attribute(name, Hdf5Type.Text, [], InHeap(text)),
        string[] texts => Attribute(name, Hdf5Type.Text, [texts.Length], texts.SelectMany(InHeap)),
        _ => throw new UnreachableException($"The attribute {name} has no HDF5 type."),
    };

    private byte[] InHeap(string text) => InHeap(Encoding.UTF8.GetBytes(text), Encoding.UTF8.GetByteCount(text));

    /// <summary>Stores so many items, and returns what stands in their place.</summary>
    private byte[] InHeap(byte[] items, int count)
    {
        _heap.Add(items);
        return [.. Int(count), .. Long(_heapAddress), .. Int(_heap.Count)];
    }

    private byte[] Heap()
    {
        static byte[] Entry(int index, long size, byte[] content) => [.. Short(index), .. new byte[6], .. Long(size), .. content];
        byte[] entries = [.. _heap.SelectMany((items, index) => Entry(index + 1, items.Length, Padded(items)))];

        // Entry 0 is the free space, and counts its own header.
        int free = Math.Max(HeapHeaderBytes, LeastHeapBytes - HeapHeaderBytes - entries.Length);
        byte[] rest = Entry(0, free, new byte[free - HeapHeaderBytes]);
        return [.. "GCOL"u8, 1, 0, 0, 0, .. Long(HeapHeaderBytes + entries.Length + free), .. entries, .. rest];
    }
}
