namespace HpcSplit.Cli;

/// <summary>One panel of a picture, as plain data: describing it loads no drawing library.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>The limits of an axis, in the data's own units; by default they fit the data.</summary>
    public (double Min, double Max)? XRange { get; init; }

    /// <inheritdoc cref="XRange"/>
    public (double Min, double Max)? YRange { get; init; }

    /// <inheritdoc cref="XRange"/>
    public (double Min, double Max)? RightRange { get; init; }

    /// <summary>The label of the linear axis for curves that are <see cref="Curve.OnRight"/>.</summary>
    public string RightLabel { get; init; } = "";

    public IReadOnlyList<Curve> Curves { get; init; } = [];

    public IReadOnlyList<Guide> Guides { get; init; } = [];

    public HeatMap? Map { get; init; }

    /// <summary>What the panel shows at this moment, such as "t = 2". It follows the title.</summary>
    public string Moment { get; init; } = "";

    /// <summary>Explains a line in fewer pixels than a legend takes. It ends the title.</summary>
    public string Remark { get; init; } = "";

    public string FullTitle => Title + (Moment == "" ? "" : $" at {Moment}") + (Remark == "" ? "" : $" ({Remark})");
}

internal enum Stroke
{
    Solid,
    Dashed,
    Dotted,
    None,
}

/// <summary>A curve, in the legend if it has a label. Points that are not finite, or not positive on a log axis, leave gaps.</summary>
internal sealed record Curve(string Label, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    public const int Grey = -1, Black = -2;

    public Stroke Stroke { get; init; }

    public bool Markers { get; init; }

    /// <summary>An index into the palette, which also picks the marker; by default the curve's place in its chart.</summary>
    public int? Colour { get; init; }

    public bool OnRight { get; init; }

    /// <summary>A hairline, for fringes that would run together.</summary>
    public bool IsThin { get; init; }

    /// <summary>Phases in even cells from the first X to the last, which colour the area under the curve. NaN is grey.</summary>
    public double[]? Phases { get; init; }
}

/// <summary>A thin grey line across the panel, at a value of y or, if vertical, of x.</summary>
internal sealed record Guide(double Value, string Label = "", bool Vertical = false);

/// <summary>Values[i, j] at the i-th x and the j-th y. The ranges run from the centre of the first cell to that of the last.</summary>
internal sealed record HeatMap(double[,] Values, (double First, double Last) X, (double First, double Last) Y, string Label)
{
    /// <summary>Whether both axes are lengths, which are drawn to one scale unless that would leave a thin strip.</summary>
    public bool ToScale { get; init; }

    /// <summary>Whether the values are samples of a smooth function. Otherwise each cell has one colour.</summary>
    public bool Smooth { get; init; }

    /// <summary>The axes of a smooth map along which it has no values between the cells.</summary>
    public (bool X, bool Y) IsDiscrete { get; init; }

    /// <summary>For a density: the value that gets the brightest colour, while 0 is black. Other maps span their values.</summary>
    public double? Top { get; init; }

    /// <summary>Whether values above <see cref="Top"/> occur, in this frame or another.</summary>
    public bool IsClipped { get; init; }

    /// <summary>The mean of ψ in each cell of a density. Its phase then gives the hue, and √density the brightness.</summary>
    public Complex[,]? Waves { get; init; }

    public Contours? Contours { get; init; }

    /// <summary>A density that is high everywhere spans its values, since from 0 on it would have one colour.</summary>
    public HeatMap WithoutBackground()
    {
        double lowest = double.PositiveInfinity;
        foreach (double value in MapImage.Flat(Values))
            lowest = Math.Min(lowest, value);
        return lowest > Top / 2 && lowest < (1 - 1e-5) * Top ? this with { Top = null, IsClipped = false } : this;
    }
}
