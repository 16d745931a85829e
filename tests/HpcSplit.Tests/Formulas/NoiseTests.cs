using HpcSplit.Fields;

namespace HpcSplit.Tests;

public sealed class NoiseTests
{
    private static readonly Grid Plane = new(new Axis(300, 0, 1), new Axis(333, 0, 1));

    /// <summary>The known answers that come with Random123.</summary>
    [Theory]
    [InlineData(0UL, 0UL, 0UL, 0xe169c58d_6627e8d5UL, 0x9b00dbd8_bc57ac4cUL)]
    [InlineData(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue, 0x41c83b0e_408f276dUL, 0x6d5451fd_a20bc7c6UL)]
    [InlineData(0x85a308d3_243f6a88UL, 0x03707344_13198a2eUL, 0x299f31d0_a4093822UL, 0x94fdcceb_d16cfe09UL, 0x24126ea1_5001e420UL)]
    public void TheBitsArePhilox(ulong counterLow, ulong counterHigh, ulong key, ulong low, ulong high) =>
        Assert.Equal((low, high), NoiseField.Philox(counterLow, counterHigh, key));

    [Fact]
    public void NoiseIsStandardNormalAndIndependent()
    {
        double[] noise = Sample(seed: 1, stream: 0);
        double fourSigmas = 4 / Math.Sqrt(noise.Length);
        Assert.Equal(0, noise.Average(), fourSigmas);
        Assert.Equal(1, noise.Average(x => x * x), Math.Sqrt(2) * fourSigmas);
        Assert.Equal(3, noise.Average(x => x * x * x * x), Math.Sqrt(96) * fourSigmas);
        double[][] others = [noise[1..], noise[333..], Sample(seed: 2, stream: 0), Sample(seed: 1, stream: 1)];
        Assert.All(others, other => Assert.Equal(0, noise.Zip(other, (a, b) => a * b).Average(), fourSigmas));
    }

    [Fact]
    public void APieceOfTheGridHasTheSameNumbersAsTheWhole()
    {
        double[] piece = new double[1000];
        FieldSampler.Fill(Field.Noise(Plane, seed: 7), Plane, 0, piece, firstPoint: 4321);
        Assert.Equal(Sample(seed: 7, stream: 0)[4321..5321], piece);
    }

    private static double[] Sample(long seed, long stream)
    {
        double[] values = new double[Plane.Points];
        FieldSampler.Fill(Field.Noise(Plane, seed, stream), Plane, 0, values);
        return values;
    }
}
