using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using HpcSplit.Backends;

namespace HpcSplit.Tests;

public sealed unsafe class FftwBindingTests : IDisposable
{
    private const int Capacity = 4096;
    private static readonly TimeSpan s_brief = TimeSpan.FromMilliseconds(20);

    private readonly Complex* _data = (Complex*)NativeMemory.AlignedAlloc(Capacity * 16, 64);
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hpcsplit-");

    private string Wisdom => Path.Combine(_folder.FullName, "wisdom");

    public void Dispose()
    {
        NativeMemory.AlignedFree(_data);
        _folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData(1, 7, 1, true, 1)]
    [InlineData(6, 10, 2, true, 2)]
    [InlineData(16, 5, 3, false, 4)]
    public void MatchesTheDefinitionOfTheTransform(int rows, int columns, int howMany, bool forward, int threads)
    {
        using FftwPlan plan = FftwPlan.Create([rows, columns], howMany, _data, forward, threads, s_brief, null);
        AssertTransforms(plan, rows, columns, howMany, forward);
    }

    [Fact]
    public void AOneThreadPlanOutlivesAFourThreadOne()
    {
        using FftwPlan one = Plan(64);
        using FftwPlan four = FftwPlan.Create([64], 1, _data, true, 4, TimeSpan.Zero, null);
        Assert.Equal((1, 4), (one.Threads, four.Threads));
        AssertTransforms(one, 1, 64);
    }

    [Fact]
    public void ExecutingAllocatesNothingAndStopsAtDisposal()
    {
        FftwPlan plan = Plan(32);
        AssertTransforms(plan, 1, 32);
        long before = GC.GetAllocatedBytesForCurrentThread();
        plan.Execute();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        plan.Dispose();
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(plan.Execute);
    }

    [Fact]
    public void DestroyingDoesNotWaitForThePlanner()
    {
        var disposer = new Thread(Plan(16).Dispose);
        using (FftwPlanner.Enter())
        {
            disposer.Start();
            Assert.True(disposer.Join(TimeSpan.FromMinutes(1)));
        }
    }

    [Fact]
    public void AMissSaysWhatWasTriedAndHowToInstall()
    {
        string text = Path.Combine(_folder.FullName, "text.so"), other = typeof(object).Assembly.Location;
        File.WriteAllText(text, "not a library");
        string[] candidates = [.. FftwLibrary.Candidates(_folder.FullName), text, other];
        List<string> misses = [];
        Assert.Null(FftwLibrary.Open(candidates, misses));
        string message = FftwLibrary.Unavailable(misses).Message;
        Assert.All([.. candidates, "install", "HPCSPLIT_FFTW"], part => Assert.Contains(part, message));
        Assert.Equal([text], FftwLibrary.Candidates(text));
        Assert.True(FftwLibrary.IsAvailable);
    }

    [Fact]
    public void WisdomAccumulates()
    {
        Plan(22, Wisdom).Dispose();
        string[] first = File.ReadAllLines(Wisdom);
        Plan(26, Wisdom).Dispose();
        Assert.StartsWith("(fftw-3", first[0]);
        Assert.NotEmpty(File.ReadAllLines(Wisdom)[..^1].Except(first));
    }

    [Theory]
    [InlineData(@"(?s)(?<=.{100}).*", "")]
    [InlineData(@"(?s)(?<=.{3}).*", "")]
    [InlineData(@"(?<= \d+ #x)\w+", "ffffffff")] // FFTW itself aborts on these flags.
    public void DamagedWisdomIsReplaced(string pattern, string damage)
    {
        Plan(24, Wisdom).Dispose();
        string damaged = Regex.Replace(File.ReadAllText(Wisdom), pattern, damage);
        File.WriteAllText(Wisdom, damaged);
        using FftwPlan plan = Plan(24, Wisdom);
        AssertTransforms(plan, 1, 24);
        Assert.NotEqual(damaged, File.ReadAllText(Wisdom));
        Assert.StartsWith("; checksum", File.ReadAllLines(Wisdom)[^1]);
    }

    [Theory]
    [InlineData("my results")]
    [InlineData("(fftw-3.3.4 fftw_wisdom #x1 #x2 #x3 #x4\n)\n")]
    [InlineData("(fftw-3.3.4 fftw_wisdom #x1 #x2 #x3 #x4\r\n)\r\n")]
    public void AFileThatIsNotOursIsLeftAlone(string text)
    {
        File.WriteAllText(Wisdom, text);
        using FftwPlan plan = Plan(12, Wisdom);
        AssertTransforms(plan, 1, 12);
        Assert.Equal(text, File.ReadAllText(Wisdom));
    }

    [Fact]
    public void WisdomThatCannotBeUsedIsIgnored()
    {
        string readOnly = Wisdom + ".read-only";
        Plan(10, readOnly).Dispose();
        File.SetAttributes(readOnly, FileAttributes.ReadOnly);
        using (new FileStream(Wisdom, FileMode.Create, FileAccess.ReadWrite, FileShare.None))
        {
            foreach (string path in new[] { Wisdom, readOnly, _folder.FullName, Path.Combine(Wisdom, "below-a-file"), "", "\0" })
            {
                using FftwPlan plan = Plan(10, path);
                AssertTransforms(plan, 1, 10);
            }
        }
        File.SetAttributes(readOnly, FileAttributes.Normal);
    }

    private FftwPlan Plan(int points, string? wisdom = null) =>
        FftwPlan.Create([points], 1, _data, true, 1, wisdom is null ? TimeSpan.Zero : s_brief, wisdom);

    private void AssertTransforms(FftwPlan plan, int rows, int columns, int howMany = 1, bool forward = true)
    {
        int points = rows * columns;
        var random = new Random(points);
        Complex[] input = [.. Enumerable.Range(0, points * howMany).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
        input.CopyTo(new Span<Complex>(_data, Capacity));
        plan.Execute();
        for (int i = 0; i < input.Length; i++)
        {
            int k = i % points;
            Complex sum = 0;
            for (int j = 0; j < points; j++)
            {
                double turns = (double)(j / columns * (k / columns)) / rows + (double)(j % columns * (k % columns)) / columns;
                sum += input[i - k + j] * Complex.FromPolarCoordinates(1, (forward ? -2 : 2) * Math.PI * turns);
            }
            Assert.InRange((sum - _data[i]).Magnitude, 0, 1e-11);
        }
    }
}
