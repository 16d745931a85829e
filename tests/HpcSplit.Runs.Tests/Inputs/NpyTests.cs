using System.Runtime.InteropServices;
using System.Text;
using HpcSplit.Fields;
using HpcSplit.Grids;

namespace HpcSplit.Runs.Tests.Inputs;

/// <summary>The fixtures come from NumPy, through Arrays/write.py.</summary>
public sealed class NpyTests : IDisposable
{
    private static readonly Grid Box = new(new Axis(12, 0, 1), new Axis(10, 0, 1), new Axis(9, 0, 1));

    private static readonly Complex[] State =
    [
        .. from i in Enumerable.Range(0, 12)
           from j in Enumerable.Range(0, 10)
           from k in Enumerable.Range(0, 9)
           select new Complex((1 + i + 13 * j + 131 * k) / 7.0, -1.0 / (3 + 5 * i + j * j + 17 * k)),
    ];

    private readonly Desk _desk = new();

    public static TheoryData<string> SmallArrays => [.. Directory.GetFiles(Desk.Fixture(""), "*.npy").Select(path => Path.GetFileName(path)).Where(name => char.IsDigit(name[1]))];

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("state-c.npy")]
    [InlineData("state-fortran.npy")]
    public void AnAsymmetricStateLoadsBitForBit(string name)
    {
        File.Copy(Desk.Fixture(name), _desk.PathOf(name));
        Problem problem = _desk.Load("grid.points=[12, 10, 9]", $"system.initial.file={name}", "system.normalize=false");
        Assert.Equal(Bytes(State), Bytes(problem.NewInitial()));

        var rows = new Complex[4 * 90];
        Npy.ReadRows(Desk.Fixture(name), Box, 1, 7, 4, rows);
        Assert.Equal(Bytes(State[(7 * 90)..(11 * 90)]), Bytes(rows));
    }

    [Theory]
    [MemberData(nameof(SmallArrays))]
    public void EveryTypeByteOrderAndVersionLoads(string name)
    {
        Complex Expected(int n) => name[0] switch { 'b' => n % 2, 'u' => 50 * n, 'i' => 50 * n - 125, 'f' => n / 4.0 - 1, _ => new Complex(n / 4.0, -n) };
        Assert.Equal(Enumerable.Range(0, 6).Select(Expected), Npy.Read(Desk.Fixture(name), out long[] shape));
        Assert.Equal([2, 3], shape);
    }

    [Fact]
    public void WhatWeWriteIsWhatNumPyWrites()
    {
        Npy.Write(_desk.PathOf("whole.npy"), State, [12, 10, 9]);
        Assert.Equal(File.ReadAllBytes(Desk.Fixture("state-c.npy")), File.ReadAllBytes(_desk.PathOf("whole.npy")));
        Npy.Write(_desk.PathOf("real.npy"), new[] { -1, -0.75, -0.5, -0.25, 0, 0.25 }, [2, 3]);
        Assert.Equal(File.ReadAllBytes(Desk.Fixture("f8-little.npy")), File.ReadAllBytes(_desk.PathOf("real.npy")));
    }

    [NumPyFact]
    public void NumPyReadsTwoLevelsWrittenInRows()
    {
        var grid = new Grid(new Axis(5, 0, 1), new Axis(3, 0, 1));
        string path = _desk.PathOf("shared.npy");
        Npy.Create(path, [2, 5, 3]);
        Parallel.ForEach([(3, 2), (5, 0), (0, 3)], ((int First, int Count) part) => Npy.WriteRows(path, grid, 2, part.First, part.Count,
            [.. from level in Enumerable.Range(0, 2) from n in Enumerable.Range(15 * level + 3 * part.First, 3 * part.Count) select new Complex(n / 7.0, n)]));

        const string Script = "import sys, numpy as np; a = np.load(sys.argv[1]); n = np.arange(30).reshape(2, 5, 3); print(a.dtype, np.array_equal(a, n / 7 + 1j * n))";
        Assert.Equal("complex128 True", NumPyFactAttribute.Run(Script, path));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Tier", "Full")]
    public void ALargeArrayStreamsWithoutASecondCopy(bool fortran)
    {
        const int Rows = 700, Columns = 900;
        using (var writer = new BinaryWriter(File.Create(_desk.PathOf("large.npy"))))
        {
            writer.Write(Header($"{{'descr': '<i4', 'fortran_order': {fortran}, 'shape': ({Rows}, {Columns}), }}"));
            for (int n = 0; n < Rows * Columns; n++)
                writer.Write(fortran ? n % Rows * Columns + n / Rows : n);
        }
        Problem problem = _desk.Load($"grid.points=[{Rows}, {Columns}]", "system.initial.file=large.npy", "system.potential.file=large.npy", "system.normalize=false");
        var psi = new Complex[Rows * Columns];

        long before = GC.GetAllocatedBytesForCurrentThread();
        problem.WriteInitial(psi);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 * psi.Length / 20);
        Assert.True(psi.Index().All(point => point.Item == point.Index));

        var potential = new double[psi.Length];
        before = GC.GetAllocatedBytesForCurrentThread();
        FieldSampler.Fill(problem.Hamiltonian.Energies[0], problem.Grid, 0, potential);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 * potential.Length / 4);
        Assert.True(potential.Index().All(point => point.Item == point.Index));

        // Threads tabulate different ranges at once. ψ = V = n, so ⟨ψ|V|ψ⟩ is a sum of cubes.
        using var propagator = new Propagator(problem.Hamiltonian, Scheme.Strang, 1e-9, new PropagatorOptions { Threads = 4 });
        Assert.Equal(1, propagator.Measure(psi).Potential / (Math.Pow(psi.Length * (psi.Length - 1.0) / 2, 2) * problem.Grid.CellVolume), 1e-13);
    }

    [Theory]
    [InlineData("state-c.npy")]
    [InlineData("state-fortran.npy")]
    public void AnIndexPicksFromTheLeadingAxis(string name)
    {
        Problem problem = Desk.Parse("grid.points=[10, 9]", $"system.initial.file={Desk.Fixture(name)}", "system.initial.index=5", "system.normalize=false");
        Assert.Equal(State[450..540], problem.NewInitial());
        Source part = NpySource.Open(new Location(name), problem.Grid, () => Npy.Open(Desk.Fixture(name)), 5, [], orMatrix: false).Single();
        Assert.Equal(State[450..540].Select(z => z.Imaginary), part.Imaginary.Sample(problem.Grid));
    }

    [Theory]
    [InlineData("refused-text.npy", "astype(float)")]
    [InlineData("refused-objects.npy", "astype(float)")]
    [InlineData("refused-fields.npy", "named fields")]
    [InlineData("refused-empty.npy", "empty")]
    [InlineData("refused-archive.npz", "zip archive")]
    [InlineData("write.py", "not a .npy file")]
    public void OtherFilesAreRefusedWithTheCause(string name, string cause) => Desk.Refused(() => Npy.Read(Desk.Fixture(name), out _), name, cause);

    [Fact]
    public void TheLengthMustMatchTheShapeUnlessTheFileIsACheckpoint()
    {
        byte[] whole = File.ReadAllBytes(Desk.Fixture("state-c.npy"));
        Desk.Refused(() => Npy.Read(_desk.Write("short.npy", whole[..^1]), out _), "cut short", "17280");
        Desk.Refused(() => Npy.Read(_desk.Write("long.npy", [.. whole, 0]), out _), "after its array");
        Desk.Refused(() => Npy.Read(_desk.Write("huge.npy", Header("{'descr': '<f8', 'fortran_order': False, 'shape': (4294967296, 4294967296)}")), out _), "cut short");
        Assert.Equal(State, Npy.Read(_desk.Write("checkpoint", [.. whole, .. "record HPCSPLIT"u8]), out _));
    }

    [Fact]
    public void HeadersOfOtherWritersLoad()
    {
        byte[] file = [.. Header("{\"shape\":(1L,2L) , \"fortran_order\":False,\"descr\":\"|u1\"}"), 7, 9];
        Assert.Equal([7, 9], Npy.Read(_desk.Write("other.npy", file), out _));
    }

    private static byte[] Header(string text) => [.. NpyHeader.Magic, 1, 0, (byte)text.Length, 0, .. Encoding.ASCII.GetBytes(text)];

    private static byte[] Bytes(Complex[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
}
