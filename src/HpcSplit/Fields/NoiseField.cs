using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>
/// Standard normal numbers, each a function of the seed, the stream and the point's index alone, so no division of the
/// grid can change them. The bits are Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). Seeded results rely on every detail.
/// </summary>
internal sealed class NoiseField(Grid home, long seed, long stream) : GridField(home)
{
    private const int Rounds = 10;
    private const ulong FirstMultiplier = 0xD2511F53, SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9, SecondKeyStep = 0xBB67AE85;

    /// <summary>The spacing of the fractions that 53 bits give.</summary>
    private const double Unit = 1.0 / (1L << 53);

    /// <summary>Scrambles a counter of 128 bits with a key. Each pair of 32-bit words is packed with the first one low.</summary>
    [MethodImpl(Hot.Inline)]
    public static (ulong Low, ulong High) Philox(ulong counterLow, ulong counterHigh, ulong key)
    {
        uint a = (uint)counterLow, b = (uint)(counterLow >> 32), c = (uint)counterHigh, d = (uint)(counterHigh >> 32);
        uint firstKey = (uint)key, secondKey = (uint)(key >> 32);
        for (int round = 0; round < Rounds; round++)
        {
            ulong first = FirstMultiplier * a;
            ulong second = SecondMultiplier * c;
            a = (uint)(second >> 32) ^ b ^ firstKey;
            b = (uint)second;
            c = (uint)(first >> 32) ^ d ^ secondKey;
            d = (uint)first;
            firstKey += FirstKeyStep;
            secondKey += SecondKeyStep;
        }
        return (a | (ulong)b << 32, c | (ulong)d << 32);
    }

    public NoiseField WithSeed(long other) => new(Home, other, stream);

    [MethodImpl(Hot.Path)]
    protected override void Read(long point, Span<double> values)
    {
        for (int j = 0; j < values.Length; j++)
        {
            // Box and Muller's transform. The first fraction is never 0.
            (ulong low, ulong high) = Philox((ulong)(point + j), (ulong)stream, (ulong)seed);
            double radius = Math.Sqrt(-2 * Math.Log(((low >> 11) + 1) * Unit));
            values[j] = radius * double.CosPi(2 * (high >> 11) * Unit);
        }
    }
}
