namespace HpcSplit.Runs.Tests;

public sealed class SinglePrecisionRunTests : IDisposable
{
    private const string Single = "time.precision=single";

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void StatesAreSavedAsComplex64AndResumeToTheSameBytes()
    {
        Problem problem = Swing("time.steps=200", "output.snapshots=2");
        _bench.Run("whole", problem);
        _bench.Interrupt("stopped", 70, problem);
        Assert.Contains("time.precision", Assert.Throws<InputException>(
            () => _bench.Resume("stopped", Swing("time.steps=200", "output.snapshots=2", "time.precision=double"))).Message);
        _bench.Resume("stopped", problem);
        _bench.AssertSameResults("whole", "stopped");
        AssertComplex64(_bench.Folder("whole").Final);
        AssertComplex64(_bench.Folder("whole").Snapshot(1));
        Assert.InRange(ErrorOfSwing("whole"), 1e-8, 1200 * 1.2e-7);
        Assert.Empty(_bench.Warnings);
    }

    [Theory]
    [InlineData(Lab.Sequence)]
    [InlineData(Lab.Sweep)]
    public void AnExperimentAgreesWithDouble(string text)
    {
        _bench.Run("run", Lab.Parse(text, Single));
        AssertComplex64(_bench.Folder("run").Final);
        Lab.Near(1e-5, Lab.Run(Lab.Parse(text)).SelectMany(member => member.Final), Npy.Read(_bench.Folder("run").Final, out _));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("rkn4")]
    public void AToleranceWithinReachIsKept(string scheme)
    {
        _bench.Run("run", Swing("time.tolerance=3e-4", $"time.scheme={scheme}", "output.samples=4"));
        Assert.InRange(ErrorOfSwing("run"), 0, 3e-4);
    }

    [Theory]
    [InlineData("time.tolerance=1e-6", "out of reach in single precision")]
    [InlineData("time.scheme=chebyshev", "double precision only")]
    [InlineData("time.precision=half", "\"double\" or \"single\"")]
    public void WhatSinglePrecisionCannotDoIsRefused(string setting, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<Exception>(() => _bench.Run("run", Swing(setting))).Message);

    [Fact]
    public void ALongRunBlamesThePrecisionAndNotTheStep() =>
        Assert.Equal(["precision"], _bench.Run("run", Swing("time.steps=20000")).Causes);

    /// <summary>One period of the oscillator, which changes only the sign of the state.</summary>
    private static Problem Swing(params string[] overrides) => Lab.Parse(Lab.Trap + "[time]\nend = \"2*pi\"", [Single, .. overrides]);

    private static void AssertComplex64(string path) => Assert.True(File.ReadAllBytes(path).AsSpan(0, 64).IndexOf("<c8"u8) > 0);

    private double ErrorOfSwing(string name)
    {
        Problem problem = Swing();
        Complex[] final = Npy.Read(_bench.Folder(name).Final, out _);
        return Math.Sqrt(problem.NewInitial().Zip(final, (a, b) => Math.Pow((a + b).Magnitude, 2)).Sum() * problem.Grid.CellVolume);
    }
}
