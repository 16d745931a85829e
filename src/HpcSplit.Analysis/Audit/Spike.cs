using HpcSplit.Formulas;

namespace HpcSplit.Analysis;

/// <summary>A barrier or well of a formula that lies wholly between two grid points, so that the grid has no trace of it.</summary>
internal sealed record Spike(double Position, double Width, double Height)
{
    /// <summary>Bounds that are too wide would keep the search going for ever.</summary>
    private const int MostBisections = 80;

    public double Area => Math.Abs(Height) * Width;

    /// <summary>A spike of any part of the formula, or null. Bounds on its values lead to it, however thin it is.</summary>
    public static Spike? Find(Cut cut, Axis axis)
    {
        foreach (Cut summand in cut.Summands())
        {
            if (FindInPart(summand, axis) is Spike spike)
                return spike;
        }
        return null;
    }

    private static Spike? FindInPart(Cut cut, Axis axis)
    {
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach (double value in cut.On(axis))
        {
            lowest = Math.Min(lowest, value);
            highest = Math.Max(highest, value);
        }

        // A spike stands out from the sampled values by more than their whole range, and more than their rounding.
        double margin = highest - lowest + 1e-9 * Math.Abs(highest);
        double Excess(Bounds bounds) => Math.Max(bounds.High - highest, lowest - bounds.Low);

        // A list of structs would have to be compiled at start-up.
        var open = new Bounds[MostBisections + 1];
        open[0] = new Bounds(axis.Position(0), axis.Position(axis.Points - 1));
        int count = 1;
        for (int tries = 0; tries < MostBisections && count > 0; tries++)
        {
            (double from, double to) = open[--count];
            if (!(Excess(cut.Over(from, to)) > margin))
                continue;
            double middle = (from + to) / 2;
            double value = cut.At(middle);
            double height = value > highest ? value - lowest : value - highest;
            if (double.IsFinite(value) && Excess(new Bounds(value, value)) > Math.Max(margin, Excess(cut.Over(from, to)) / 4))
                return Measured(cut, middle, height, axis.Spacing);
            open[count++] = new Bounds(middle, to);
            open[count++] = new Bounds(from, middle);
        }
        return null;
    }

    private static Spike Measured(Cut cut, double inside, double height, double spacing)
    {
        double top = cut.At(inside);
        double Edge(double outside)
        {
            double within = inside;
            for (int halving = 0; halving < 40; halving++)
            {
                double middle = (within + outside) / 2;
                if ((top - cut.At(middle)) / height < 0.5)
                    within = middle;
                else
                    outside = middle;
            }
            return within;
        }

        double left = Edge(inside - spacing);
        double right = Edge(inside + spacing);
        return new Spike((left + right) / 2, right - left, height);
    }
}
