using HpcSplit.Fields;

namespace HpcSplit.Tests;

public class TimeLandmarkTests
{
    private static readonly Grid Line = new(new Axis(8, -4, 4));

    [Theory]
    [InlineData("x*(1 < t < 1.000001)", true, new[] { 1, 1.000001 })]
    [InlineData("x*floor(t/4) + (t > 0) + (t < 10)", true, new[] { 4.0, 8 })]
    [InlineData("x*sign(sin(t))", true, new[] { Math.PI, 2 * Math.PI, 3 * Math.PI })]
    [InlineData("x*abs(t - 3) + min(t^2, 49)", false, new[] { 3.0, 7 })]
    [InlineData("x*sin(50*t) + 1/(2 + cos(9*t)) + exp(-(t - 5)^2/16)", false, new double[0])]
    public void JumpsAndKinksAreFoundToRounding(string text, bool jumps, double[] times)
    {
        TimeLandmarks found = Field.Parse(text, 1).Landmarks(Line, 0, 10);
        Assert.True(found.IsComplete);
        Assert.Equal(times, found.Marks.Select(mark => mark.Time), (a, b) => Math.Abs(a - b) < 4e-15);
        Assert.All(found.Marks, mark => Assert.Equal(jumps ? LandmarkKind.Jump : LandmarkKind.Kink, mark.Kind));
    }

    [Fact]
    public void EveryJumpOfALongSquareWaveIsFound() =>
        Assert.Equal(2000, Field.Parse("x*(cos(pi*t) > 0)", 1).Landmarks(Line, 0, 2000).Marks.Count);

    [Theory]
    [InlineData("100*x*sin(t) + 1e-3*x*exp(-((t - 617.3)/1e-4)^2)")]
    [InlineData("exp(-x^2 - ((t - 617.3)/1e-4)^2)")]
    [InlineData("x/cosh((t - 617.3)/1e-4)")]
    [InlineData("x*tanh((t - 617.3)/1e-4)")]
    [InlineData("x/(1e-8 + (t - 617.3)^2)")]
    public void AShortPulseIsFenced(string text)
    {
        IReadOnlyList<Landmark> marks = Field.Parse(text, 1).Landmarks(Line, 0, 1000).Marks;
        Assert.InRange(617.3 - marks[0].Time, 8e-4, 4e-3);
        Assert.InRange(marks[^1].Time - 617.3, 8e-4, 4e-3);
        Assert.Contains(marks, mark => Math.Abs(mark.Time - 617.3) < 1e-4);
        Assert.All(marks, mark => Assert.InRange(mark.Width, 1e-4, 3e-4));
    }

    [Fact]
    public void WhatCannotBeBoundedIsSampledAndNotCalledComplete()
    {
        TimeLandmarks sampled = Field.OfTime(t => t < 3 ? 0 : 1).Landmarks(Line, 0, 10);
        Assert.Equal([new Landmark(3, LandmarkKind.Jump)], sampled.Marks);
        Assert.False(sampled.IsComplete);
        Assert.False(Field.Parse("x > t", 1).Landmarks(Line, 0, 10).IsComplete);
    }
}
