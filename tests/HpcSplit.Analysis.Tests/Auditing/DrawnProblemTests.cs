using System.Globalization;
using Xunit.Abstractions;

namespace HpcSplit.Analysis.Tests.Auditing;

[Trait("Tier", "Full")]
public class DrawnProblemTests(ITestOutputHelper output)
{
    /// <summary>HPCSPLIT_AUDIT_SCALE=10 draws ten times as many.</summary>
    private static readonly int Scale = int.Parse(Environment.GetEnvironmentVariable("HPCSPLIT_AUDIT_SCALE") ?? "1", CultureInfo.InvariantCulture);

    [Fact]
    public void WrongRunsAreWarnedOfWithTheirCauseAndRightOnesAreNot()
    {
        List<string> missed = [];
        List<string> falseAlarms = [];
        int wrong = 0;
        int right = 0;
        int blamedElsewhere = 0;
        foreach (Solved problem in new Draws(seed: 1).Take(400 * Scale))
        {
            (double error, IReadOnlyList<Finding> findings) = problem.Run();
            string report = $"{problem}: error {error:G2}. {string.Join(' ', findings)}";
            Assert.True(problem.Spoilt is not null || error < 1e-4, report);
            if (error < 1e-6)
            {
                right++;
                if (findings.Count > 0)
                    falseAlarms.Add(report);
            }
            else if (!(error <= 0.01))
            {
                wrong++;
                blamedElsewhere += findings.Any(finding => finding.Cause != problem.Spoilt) ? 1 : 0;
                if (!findings.Any(finding => finding.Cause == problem.Spoilt))
                    missed.Add(report);
            }
        }
        output.WriteLine($"{missed.Count} of {wrong} wrong runs missed, {blamedElsewhere} with a further cause");
        output.WriteLine($"{falseAlarms.Count} of {right} right ones warned of");
        Assert.True(wrong >= 80 && right >= 120, $"Only {wrong} runs are wrong and {right} right.");
        Assert.True(missed.Count == 0 && falseAlarms.Count <= 0.02 * right, string.Join('\n', [.. missed, .. falseAlarms]));
    }

    [Theory]
    [InlineData(Causes.Step)]
    [InlineData(Causes.Grid)]
    [InlineData(Causes.Box)]
    public void CheckIsWithinAFactorOfTwoOfTheErrorThatDominates(string cause)
    {
        List<(double Ratio, string Report)> results = [];
        foreach (Solved problem in new Draws(seed: 2).Take(200 * Scale).Where(problem => problem.Spoilt == cause))
        {
            double error = problem.Run().Error;
            if (error is < 1e-4 or > 0.3)
                continue;
            ErrorCheck check = problem.Check(accuracy: 1e-4);
            SourceError source = cause switch { Causes.Step => check.Step, Causes.Grid => check.Grid, _ => check.Box };
            results.Add((source.State / error, $"{problem}: {source.State:G2} for {error:G2}. {source.Doubt}"));
        }
        output.WriteLine($"{cause}: {results.Count} problems, from {results.Min().Ratio:G3} to {results.Max().Ratio:G3} of the true error");
        Assert.True(results.Count >= 6, $"Only {results.Count} problems were checked.");
        string[] failures = [.. results.Where(result => result.Ratio is not (> 0.5 and < 2)).Select(result => result.Report)];
        Assert.True(failures.Length == 0, string.Join('\n', failures));
    }
}
