namespace HpcSplit.Mpi.Tests;

[Trait("Tier", "Full")]
public sealed class ExperimentTests(Cluster cluster) : IClassFixture<Cluster>
{
    private const string Entries = """
        [time]
        steps = 7
        [[sequence]]
        relax = 0.3
        [[sequence]]
        apply = "psi*(exp(i*x) + noise()/100)"
        [[sequence]]
        duration = 0.2

        """;

    [MpiFact]
    public void RanksShareTheGridOfASequenceAndTheMembersOfASweep()
    {
        const string System = "potential = 'x^2/2'\ninitial = 'exp(-x^2)'";
        string[] files = [cluster.Problem("sequence", "16, 9", System, Entries),
            cluster.Problem("sweep", "32", System, Entries + "[sweep]\nseed = { from = 1, to = 37 }")];
        foreach (string file in files)
        {
            using (Job job = cluster.Launch(3, Cluster.Command(file)))
                job.Succeeds();
            using (var runner = new Runs.Runner(Runs.ProblemFile.Load(file), new Runs.RunSettings { Out = $"{file}.one" }))
                runner.Run();
            Cluster.AssertSameResults($"{file}.one", $"{file}.out");
        }
    }
}
