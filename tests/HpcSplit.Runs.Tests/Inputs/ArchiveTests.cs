namespace HpcSplit.Runs.Tests.Inputs;

/// <summary>.npz and HDF5 files that NumPy and h5py wrote. Archives/write.py says what is in them.</summary>
public sealed class ArchiveTests : IDisposable
{
    private static readonly double[] Values = [.. Enumerable.Range(0, 36).Select(point => (double)point)];
    private static readonly Complex[] State = Array.ConvertAll(Values, value => new Complex(value, 40 - value));

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("one.npz", "")]
    [InlineData("axes.npz", "")]
    [InlineData("many.npz", "v fortran big counts")]
    [InlineData("earliest.h5", "v big half counts data/trap/v /data/trap/v soft gzip")]
    [InlineData("latest.h5", "v big half counts data/trap/v soft gzip")]
    [InlineData("netcdf.nc", "xy yx")]
    [InlineData("matlab.mat", "v")]
    public void APotentialIsTheSameHoweverItWasSaved(string file, string names) => Assert.All(names.Split(' '), name =>
    {
        Problem problem = Load("potential", Fixture(file), name);
        Assert.Equal(Values, Desk.Potential(problem));
        Assert.DoesNotContain(problem.Notices, notice => notice.Contains("another box", StringComparison.Ordinal));
    });

    [Theory]
    [InlineData("many.npz", "psi")]
    [InlineData("earliest.h5", "psi psi64 psi_big")]
    [InlineData("latest.h5", "psi psi64 psi_big")]
    [InlineData("matlab.mat", "psi")]
    public void AStateIsTheSameHoweverItWasSaved(string file, string names) =>
        Assert.All(names.Split(' '), name => Assert.Equal(State, Load("initial", Fixture(file), name).NewInitial()));

    [Theory]
    [InlineData("many.npz")]
    [InlineData("earliest.h5")]
    [InlineData("latest.h5")]
    public void AnIndexPicksFromAStack(string file) =>
        Assert.Equal(State, Load("initial", Fixture(file), "stack", "system.initial.index=1").NewInitial());

    [Theory]
    [InlineData("earliest.h5")]
    [InlineData("latest.h5")]
    public void BooleansAndWhatWasNeverWrittenReadAsInH5py(string file)
    {
        Assert.Equal(Values.Select(value => Math.Min(value, 1)), Desk.Potential(Load("potential", Fixture(file), "mask")));
        Assert.Equal(Values.Select(value => value < 18 ? value : 1.5), Desk.Potential(Load("potential", Fixture(file), "filled")));
        Assert.Equal(Values.Select(_ => 1.5), Desk.Potential(Load("potential", Fixture(file), "unwritten")));
    }

    [Theory]
    [InlineData("many.npz", "", "'fortran' (6, 6)")]
    [InlineData("many.npz", "", "Add name =")]
    [InlineData("many.npz", "fortan", "Did you mean 'fortran'?")]
    [InlineData("many.npz", "title", "astype(float)")]
    [InlineData("many.npz", "stack", "add index = 0")]
    [InlineData("earliest.h5", "", "'stack' (2, 6, 6)")]
    [InlineData("latest.h5", "title", "not real or complex numbers")]
    [InlineData("latest.h5", "data", "has no array 'data'")]
    [InlineData("latest.h5", "mass", "the grid needs (6, 6)")]
    [InlineData("latest.h5", "dangling", "not in this file")]
    [InlineData("latest.h5", "elsewhere", "not in this file")]
    [InlineData("latest.h5", "lzf", "compression=\"gzip\"")]
    [InlineData("netcdf.nc", "tyx", "(time, y, x)")]
    [InlineData("netcdf.nc", "packed", "scale_factor")]
    [InlineData("../Arrays/state-c.npy", "v", "is neither")]
    public void WhatCannotBeReadIsRefusedWithItsKeyAndCause(string file, string name, string cause) =>
        Desk.Refused(() => Load("potential", Fixture(file), name), "system.potential", Path.GetFileName(file), cause);

    [Fact]
    public void OtherCoordinatesGetANotice() => Assert.Contains(Load("potential", Fixture("other-box.npz"), "").Notices,
        notice => notice.Contains("runs from -3 to 3, and the grid's from -3 to 2", StringComparison.Ordinal));

    [Theory]
    [InlineData("one.npz", "")]
    [InlineData("many.npz", "v")]
    [InlineData("latest.h5", "gzip")]
    public void ADamagedFileIsRefusedOrGivesTheRightValues(string file, string name)
    {
        byte[] whole = File.ReadAllBytes(Fixture(file));
        Desk.Refused(() => Load("potential", _desk.Write(file, whole[..(whole.Length / 8)]), name), file);
        var random = new Random(7);
        for (int trial = 0; trial < 40 && file.EndsWith(".npz", StringComparison.Ordinal); trial++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Next(Math.Min(whole.Length, 500))] ^= 1;
            Exception? failure = Record.Exception(
                () => Assert.Equal(Values, Desk.Potential(Load("potential", _desk.Write(file, damaged), name))));
            Assert.True(failure is null or InputException, $"{failure}");
        }
    }

    [Fact]
    public void AnExportStartsAnotherRun()
    {
        using var bench = new RunBench();
        const string Coupled = "system.potential=[[0, 1], [1, 0]]";
        bench.Run("first", Desk.Parse("time.steps=40", "output.snapshots=2", Coupled, "system.initial=[1, 'x']"));
        RunFolder folder = bench.Folder("first");
        Hdf5Export.Write(StoredRun.Open(folder.Path), folder.Export);
        Complex[] Start(string keys) => _desk.Load(Coupled, "system.normalize=false",
            $"system.initial={{ file = '{folder.Export}', {keys} }}").NewInitial();
        Assert.Equal(Npy.Read(folder.Final, out _), Start("name = 'final'"));
        Assert.Equal(Npy.Read(folder.Snapshot(1), out _), Start("name = 'snapshots', index = 1"));
    }

    // Each array takes two pages, and the data set's split its second axis.
    [NumPyFact]
    [Trait("Tier", "Full")]
    public void ALargeArrayIsReadAcrossItsPages()
    {
        NumPyFactAttribute.Run("""
            import sys, h5py, numpy as np
            v = np.arange(2 * 2100 * 2000.0).reshape(2, 2100, 2000)
            np.savez(sys.argv[1] + "/large.npz", v=v[1])
            h5py.File(sys.argv[1] + "/large.h5", "w").create_dataset("v", data=v, chunks=(1, 500, 300)).file.close()
            """, _desk.Folder);
        foreach (string name in (string[])["large.npz", "large.h5"])
        {
            using NpyFile file = ArrayArchive.Open(_desk.PathOf(name))!.Get("v").Open();
            var rows = new Complex[10 * 2000];
            file.Read(file.Shape.Length == 3 ? [1] : [], 2090, 10, rows);
            Assert.Equal(Enumerable.Range((2100 + 2090) * 2000, rows.Length).Select(value => new Complex(value, 0)), rows);
        }
    }

    private static string Fixture(string name) => Path.GetFullPath(Desk.Fixture($"../Archives/{name}"));

    private Problem Load(string key, string path, string name, params string[] more) => _desk.Load(
    [
        "grid.points=[6, 6]", "grid.min=-3", "grid.max=3", "system.normalize=false",
        $"system.{key}={{ file = '{path}'{(name == "" ? "" : $", name = '{name}'")} }}", .. more,
    ]);
}
