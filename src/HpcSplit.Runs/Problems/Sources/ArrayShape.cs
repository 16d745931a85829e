namespace HpcSplit.Runs;

/// <summary>Finds the functions on the grid in an array, of a file or in memory. Axes of length 1 do not count.</summary>
internal static class ArrayShape
{
    /// <summary>
    /// The leading indices of each part of an array whose shape is the grid's after the axes <paramref name="components"/>, or with
    /// <paramref name="orMatrix"/> after two axes of levels. An <paramref name="index"/> first picks from one more leading axis.
    /// </summary>
    public static int[][] Parts(Location blamed, long[] stored, Grid grid, int? index, long[] components, bool orMatrix)
    {
        long[] shape = Squeezed(stored), points = Npy.StateShape(grid, 1);
        bool Fits(long[] leading, int skip) => shape.Length >= skip && shape.AsSpan(skip).SequenceEqual([.. leading, .. points]);

        // A stack of one array has lost its leading axis to the squeeze.
        int skip = index is null || (stored is [1, ..] && !Fits(components, 1)) ? 0 : 1;
        if (orMatrix && shape.Length > skip && Fits([shape[skip], shape[skip]], skip))
            components = [shape[skip], shape[skip]];
        if (components is [> Hamiltonian.MaxLevels, _])
            throw blamed.Error(PotentialMatrix.TooManyLevels(components[0]));
        if (!Fits(components, skip))
            throw blamed.Error(Fault(stored, [.. components, .. points], index is not null, isFile: blamed.Key is null));
        if (index >= (skip == 0 ? 1 : shape[0]))
            throw blamed.Error($"There is no index {index} in an array of shape {Wording.Shape(stored)}. The first is 0.");

        int[] pick = skip == 1 ? [index!.Value] : [];
        var parts = new int[Npy.Length(components)][];
        for (int k = 0; k < parts.Length; k++)
            parts[k] = [.. pick, .. Indices(k, components)];
        return parts;
    }

    private static long[] Squeezed(long[] shape) => Array.FindAll(shape, length => length != 1);

    private static int[] Indices(int part, long[] components) => components switch
    {
        [] => [],
        [_] => [part],
        _ => [part / (int)components[1], part % (int)components[1]],
    };

    private static string Fault(long[] stored, long[] wanted, bool indexed, bool isFile)
    {
        long[] shape = Squeezed(stored);
        string advice = indexed ? " With index, the array needs one more leading axis."
            : shape is [_, .. long[] rest] && rest.SequenceEqual(wanted)
                ? isFile ? " To pick one of its entries, add index = 0 beside the file's name." : " Give one of its entries."
            : shape.Order().SequenceEqual(wanted.Order())
                ? " The axes are in another order: levels come first, then x. numpy.meshgrid needs indexing='ij'."
            : Npy.Length(shape) == Npy.Length(wanted) ? " Reshape it, with x along the first axis."
            : wanted.Length == 1 && isFile ? " To interpolate it, save x and the values as a text table."
            : "";
        return $"The array has the shape {Wording.Shape(stored)}, but the grid needs {Wording.Shape(wanted)}.{advice}";
    }
}
