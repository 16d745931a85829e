using HpcSplit.Simd;

namespace HpcSplit.Runs.Tests;

/// <summary>Sweeps with enough members to run side by side.</summary>
public sealed class SweepLaneTests : IDisposable
{
    private const string Plain = Lab.Trap + "[time]\nend = 0.5\nsteps = 10\n[output]\nsamples = 2\ncheckpoint_seconds = 0\n";
    private const string Traps = "sweep.trap={ from = 0.5, to = 1.5, count = 37 }";
    private const string Kicks = "sweep.kick={ from = 0, to = 2.25, count = 37 }";

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(Plain, Traps)]
    [InlineData(Plain, Traps, "time.precision=single")]
    [InlineData(Plain, Kicks, "system.potential=x^2/2 + kick*x*sin(t)", "system.interaction=5*kick")]
    [InlineData(Plain, "sweep.seed={ from = 1, to = 37 }", "system.potential=x^2/2 + noise()")]
    [InlineData(Plain, "sweep.trap=[1, 2, 3]", "sweep.kick={ from = 0, to = 1, count = 13 }", "system.mass=trap")]
    [InlineData(Lab.Sequence, Kicks, "sequence.1.relax=0.02", "system.initial=exp(-x^2)", "sequence.3.parameters.trap=kick")]
    [InlineData(Lab.Sequence, Kicks, "sequence.1.relax=0.02", "sequence.2.duration=abs(kick - 1)/10")]
    public void AMemberEqualsTheSingleRunOnAnyThreads(string text, params string[] overrides)
    {
        Problem sweep = Lab.Parse(text, overrides);
        Assert.Equal(Kernels.For(0, sweep.Precision).Width, new Members(sweep, new RunSettings()).Lanes);
        double tolerance = sweep.Precision == Precision.Single ? 1e-4 : 1e-10;
        MemberResult[] members = Lab.Run(sweep);
        Assert.Equal(Enumerable.Range(0, sweep.Sweep!.Count), members.Select(member => member.Index));
        int roundedOtherwise = 0;
        foreach (MemberResult member in members.Where(member => member.Index % 5 == 1))
        {
            string Setting(string key) => $"{(key == "seed" ? "system" : "parameters")}.{key}={sweep.Sweep.Value(member.Index, key):R}";
            MemberResult single = Lab.One(sweep.Text, [.. sweep.Sweep.Keys.Select(Setting)]);
            Lab.Near(tolerance, single.Final, member.Final);
            Assert.Equal(single.Series, member.Series, (a, b) => Math.Abs(a - b) < tolerance);
            roundedOtherwise += single.Final.SequenceEqual(member.Final) ? 0 : 1;
        }
        Assert.True(roundedOtherwise > 0 || Kernels.WidestWidth == 1, "No member ran in a lane.");
        Assert.Equal(members.Select(member => member.Final), Lab.Run(sweep, threads: 3).Select(member => member.Final));
    }

    [Fact]
    public void ContinuedFromAnyMemberItGivesTheSameBits()
    {
        // The phases of the interaction are small enough for the short series in some members only.
        Problem problem = Lab.Parse(Plain, Traps, "system.interaction=9", "system.initial=exp(-trap^4*x^2)");
        var members = new Members(problem, new RunSettings());
        Complex[][] whole = [.. members.Run().Select(member => member.Final)];
        foreach (int first in (int[])[1, 2, 4, 5, 11, 35, 36, 37])
            Assert.Equal(whole[first..], members.Run(first).Select(member => member.Final));

        _bench.Run("whole", problem);
        _bench.Interrupt("stopped", 12, problem);
        _bench.Resume("stopped", problem);
        _bench.AssertSameResults("whole", "stopped");
    }

    [Theory]
    [InlineData("system.gain=where(abs(kick - 0.375) < 0.01, 1e6, 0)")]
    [InlineData("system.potential=x^2/2 + 1/(kick - 0.375)")]
    [InlineData("system.potential=x^2/2 + x*sqrt(100*abs(kick - 0.375) + 0.3 - t)/100")]
    public void AMemberThatFailsLeavesThoseBesideItAlone(string fault)
    {
        MemberResult[] members = Lab.Run(Lab.Parse(Plain, Kicks, fault));
        Assert.Equal([6], members.Where(member => member.HasDiverged).Select(member => member.Index));
        foreach (int neighbour in (int[])[5, 7, 10])
            Lab.Near(1e-11, Lab.One(Plain, fault, $"parameters.kick={neighbour / 16.0}").Final, members[neighbour].Final);
    }

    [Theory]
    [InlineData(40, 4, 0, 39)]
    [InlineData(37, 8, 0, 36)]
    [InlineData(24, 4, 0, 1, 22, 23)]
    [InlineData(40, 2, 0, 19, 20, 39)]
    public void JobsCoverTheMembersInOrderAndFillTheirLanes(int members, int lanes, params int[] audited)
    {
        var jobs = new SweepJobs(members, audited, lanes);
        int[][] all = [.. Enumerable.Range(0, jobs.Count).Select(job => Enumerable.Range(jobs.First(job), jobs.Size(job)).ToArray())];
        Assert.Equal(Enumerable.Range(0, members), all.SelectMany(job => job));
        Assert.All(all[..^1], job => Assert.Equal(lanes, job.Except(audited).Count()));
        Assert.InRange(all[^1].Except(audited).Count(), 1, lanes);
        Assert.All(all, (job, index) => Assert.All(job, member => Assert.Equal(index, jobs.Of(member))));
    }
}
