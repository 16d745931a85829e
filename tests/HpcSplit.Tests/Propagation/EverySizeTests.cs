using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

// One run covers every width of the processor, so the reruns without AVX-512 and without intrinsics take only a sample.
public class EverySizeTests
{
    [Fact]
    [Trait("Tier", "Full")]
    public void BackEndsAndWidthsAgreeAtEverySizeTo4096() => Compare(Enumerable.Range(2, 4095));

    internal static void Compare(IEnumerable<int> sizes) => Parallel.ForEach(sizes, n =>
    {
        Hamiltonian hamiltonian = Bumpy(Grid($"{n}"));
        Complex[] start = Textbook.Noise(n, n), expected = Advanced(hamiltonian, Scheme.Strang, 0.1, 2, start, Fftw);
        foreach (int width in Widths)
            AssertClose(expected, Advanced(hamiltonian, Scheme.Strang, 0.1, 2, start, Fused with { VectorWidth = width }), 1e-13, (n, width));
    });
}
