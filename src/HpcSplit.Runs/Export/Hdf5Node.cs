namespace HpcSplit.Runs;

/// <summary>A group or a data set of an HDF5 file that is to be written.</summary>
internal abstract class Hdf5Node
{
    /// <summary>Each is an int, a long, a double, a string or an array of strings.</summary>
    public OrderedDictionary<string, object> Attributes { get; } = [];

    /// <summary>Where its header is, once the file is laid out.</summary>
    public long Address { get; set; }
}

internal sealed class Hdf5Group : Hdf5Node
{
    public OrderedDictionary<string, Hdf5Node> Members { get; } = [];

    public Hdf5Group AddGroup(string name) => Add(name, new Hdf5Group());

    /// <summary>Adds a data set that labels an axis of others. Without values it only names that axis.</summary>
    public Hdf5DataSet AddScale(string name, long length, bool hasValues = true, Hdf5Type? type = null)
    {
        // The words are netCDF's, by which xarray knows a dimension that has no coordinate.
        string label = hasValues ? name : $"This is a netCDF dimension but not a netCDF variable.{length,10}";
        return Add(name, new Hdf5DataSet(type ?? Hdf5Type.Double, [length], []) { ScaleName = label, HasValues = hasValues });
    }

    /// <summary>Adds a data set with a scale for each axis.</summary>
    public Hdf5DataSet AddData(string name, Hdf5Type type, params Hdf5DataSet[] scales)
    {
        var data = new Hdf5DataSet(type, Array.ConvertAll(scales, scale => scale.Shape[0]), scales);
        for (int axis = 0; axis < scales.Length; axis++)
            scales[axis].Uses.Add(new(data, axis));
        return Add(name, data);
    }

    private T Add<T>(string name, T node) where T : Hdf5Node
    {
        Members.Add(name, node);
        return node;
    }
}

internal sealed class Hdf5DataSet(Hdf5Type type, long[] shape, Hdf5DataSet[] scales) : Hdf5Node
{
    public Hdf5Type Type => type;

    public long[] Shape => shape;

    public Hdf5DataSet[] Scales => scales;

    /// <summary>Null unless it is a dimension scale.</summary>
    public string? ScaleName { get; init; }

    public bool HasValues { get; init; } = true;

    /// <summary>The data sets whose axes it labels.</summary>
    public List<Use> Uses { get; } = [];

    public long Bytes => Npy.Length(shape) * type.Size;

    /// <summary>Where its elements are, in C order, once the file is laid out.</summary>
    public long DataAddress { get; set; }

    public readonly record struct Use(Hdf5DataSet Data, int Axis);
}
