using PureHDF;

namespace HpcSplit.Runs.Tests;

/// <summary>NumPy and h5py read what a run writes, knowing only what docs/run-folder.md says.</summary>
public sealed class PythonReaderTests : IDisposable
{
    private const string ReadExport = """
        import json, sys, h5py, numpy as np
        folder = sys.argv[1] + "/"
        series = np.genfromtxt(folder + "series.csv", delimiter=",", names=True, encoding="utf-8")
        with h5py.File(folder + "run.h5") as run:
            x, y = np.meshgrid(run["coordinates/x"][:], run["coordinates/y"][:], indexing="ij")
            for k, t in enumerate(run["times"]):
                exact = np.multiply.outer([np.cos(t), -1j * np.sin(t)], np.exp(1j * (2 * x - y - 2.5 * t))) / (2 * np.pi)
                assert np.array_equal(run["snapshots"][k], np.load(f"{folder}snapshots/{k:06}.npy"))
                assert np.abs(run["snapshots"][k] - exact).max() < 1e-13
            assert run["final"].dtype == np.complex128 and np.array_equal(run["final"], np.load(folder + "final.npy"))
            assert np.array_equal(run["final"], run["snapshots"][-1])
            assert sorted(run["series"]) == sorted(series.dtype.names) and "\u03b1" in run["series"]
            assert all(np.array_equal(run["series"][name], series[name]) for name in series.dtype.names)
            assert json.loads(run.attrs["summary"]) == json.load(open(folder + "summary.json", encoding="utf-8"))
            assert run.attrs["problem"] == open(folder + "problem.toml", encoding="utf-8").read()
            assert (run.attrs["units"], run.attrs["hbar"], list(run.attrs["boundary"])) == ("none", 1, ["periodic"] * 2)
            assert [axis[0].name for axis in run["snapshots"].dims] == ["/times", "/level", "/x", "/y"]
            assert h5py.h5ds.is_attached(run["final"].id, run["y"].id, 2) and not h5py.h5ds.is_attached(run["final"].id, run["x"].id, 2)
            assert np.array_equal(run["x"], run["coordinates/x"]) and list(run["level"]) == [1, 2]
            assert run["series/norm"].dims[0]["t"] == run["series/t"] and "units" not in run["x"].attrs
            print(run["snapshots"].shape, len(series), run.attrs["format"], run.attrs["status"])
        """;

    private const string ReadCheckpoint = """
        import json, struct, sys, numpy as np
        def crc(data):
            c = 0xFFFFFFFF
            for byte in data:
                c ^= byte
                for _ in range(8):
                    c = c >> 1 ^ (0x82F63B78 if c & 1 else 0)
            return c ^ 0xFFFFFFFF
        data, psi = open(sys.argv[1], "rb").read(), np.load(sys.argv[1])
        H, J, version, checksum, magic = struct.unpack("<4I8s", data[-24:])
        record = json.loads(data[-24 - J:-24])
        assert len(data) == H + psi.nbytes + J + 24 and checksum == crc(data[:H] + data[-24 - J:-12])
        rows = psi.reshape(-1, psi.shape[-1])
        assert record["state_checksum"] == sum(crc(struct.pack("<q", k) + row.tobytes()) for k, row in enumerate(rows)) % 2**32
        assert record["series_checksum"] == crc(open(sys.argv[2], "rb").read()[:record["series_bytes"]])
        print(magic.decode(), version, psi.shape, record["summary"]["steps_done"])
        """;

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    // The export copies states in blocks of 65536 values, so a level of this grid takes two.
    [NumPyFact]
    public void TheExportEqualsTheFolderAndTheExactSolution()
    {
        _bench.Run("wave", PlaneWave("grid.points=[320, 216]", "time.steps=6", "time.scheme=strang", "observables.α=cos(x)"));
        RunFolder folder = _bench.Folder("wave");
        Hdf5Export.Write(StoredRun.Open(folder.Path), folder.Export);
        Assert.Equal("(3, 2, 320, 216) 7 1 done", NumPyFactAttribute.Run(ReadExport, folder.Path));
    }

    [NumPyFact]
    public void ACheckpointIsAsDocumented()
    {
        RunFolder folder = _bench.Interrupt("wave", 30, PlaneWave("grid.points=[6, 4]"));
        Assert.Equal("HPCSPLIT 1 (2, 6, 4) 30", NumPyFactAttribute.Run(ReadCheckpoint, folder.Checkpoint, folder.Series));
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void ALongSeriesIsExportedWhole()
    {
        _bench.Run("long", _bench.Load("time.steps=17000", "time.scheme=strang", "output.samples=1e9", "output.checkpoint_seconds=inf"));
        RunFolder folder = _bench.Folder("long");
        Hdf5Export.Write(StoredRun.Open(folder.Path), folder.Export);
        using var file = H5File.OpenRead(folder.Export);
        Assert.Equal(Enumerable.Range(0, 17001).Select(step => step * (2.0 / 17000)), file.Dataset("series/t").Read<double[]>());
    }

    private Problem PlaneWave(params string[] overrides) => _bench.Load(
        ["grid.min=0", "grid.max=2*pi", "system.potential=[[0, 1], [1, 0]]", "system.initial=['exp(i*(2*x - y))', 0]", "output.checkpoint_seconds=inf", .. overrides]);
}
