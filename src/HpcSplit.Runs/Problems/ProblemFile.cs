namespace HpcSplit.Runs;

/// <summary>Reads a problem file. Every fault in it, or in the data files that it names, is an <see cref="InputException"/>.</summary>
internal static class ProblemFile
{
    public const int MaxBytes = 1 << 18;

    private const int MostNoticesOfEntries = 10;

    /// <param name="path">The file.</param>
    /// <param name="overrides">Assignments of the form section.key=value.</param>
    /// <param name="share">The part of the grid that this process holds.</param>
    public static Problem Load(string path, IReadOnlyList<string>? overrides = null, Share share = default) =>
        Parse(TextFile.Read(path, MaxBytes), path, overrides, share);

    /// <summary>Reads the text as if it were the file at the path.</summary>
    public static Problem Parse(string text, string path = "problem.toml", IReadOnlyList<string>? overrides = null, Share share = default)
    {
        Section root = TomlReader.Read(text, path);
        List<Setting> added = overrides is { Count: > 0 } ? Overrides.Apply(root, overrides) : [];
        return Read(root, added, new Reading(path, share));
    }

    /// <summary>Reads a whole problem from its settings, of which some were <paramref name="added"/> to a file's.</summary>
    public static Problem Read(Section root, IReadOnlyList<Setting> added, Reading reading)
    {
        Schema.Check(root);
        SweepReader.Complete(root);
        Problem problem = Read(root, reading, out List<string> notices);
        problem.Sweep = SweepReader.Read(problem, notices);
        Remark(problem, added, notices);
        return problem;
    }

    /// <summary>Reads settings that have been through <see cref="Parse"/>, for an entry of a sequence or a member of a sweep.</summary>
    public static Problem Read(Section root, Reading reading) => Read(root, reading, out _);

    private static Problem Read(Section root, Reading reading, out List<string> notices)
    {
        Problem? whole = reading.Whole;
        Section gridSection = root.Child("grid"), timeSection = root.Child("time");
        notices = [];

        var scope = new Scope(root.Child("parameters"), root.Child("system"), GridReader.Rank(gridSection), reading.Swept);
        Grid grid = whole?.Grid ?? GridReader.Read(gridSection, scope);
        scope.AllowNoise(grid, root.Child("system")["seed"]);
        reading.SetInterval?.Invoke(scope);
        Scheme scheme = SchemeReader.Read(timeSection, scope);
        double start = TimeSettings.ReadStart(timeSection, scope);
        TimeSettings? time = TimeSettings.Read(timeSection, scope, scheme, notices, out InputException? noTime);
        OutputSettings output = whole?.Output ?? OutputSettings.Read(root.Child("output"), scope);

        InputFiles files = whole?.Files ?? new InputFiles(reading.Path);
        var sources = new SourceReader(grid, scope, files, notices);
        var checks = new PointChecks(grid, reading.Share, start, time?.End ?? start + 1, scope.Hbar());
        var system = new SystemReader(root.Child("system"), grid, scope, sources, checks);
        PotentialMatrix potential = system.Potential();
        int levels = potential.Levels;
        MemoryLimit.CheckState(levels * reading.Share.Points(grid).Count, gridSection["points"]!.Where);

        double[]? particles = ParticleReader.Numbers(root.Child("system"), scope, levels);
        var problem = new Problem(root, files, scope.Parameters)
        {
            Path = reading.Path,
            Scope = scope,
            Eigenbasis = system.Eigenbasis,
            Hamiltonian = system.Hamiltonian(potential),
            Initial = whole is not null ? (reading.IsFirst ? whole.Initial : null) : system.Initial(levels, start, particles),
            Particles = particles,
            Exchange = ParticleReader.Symmetry(root.Child("system"), grid),
            Units = scope.Units,
            Scheme = scheme,
            StartTime = start,
            Precision = PrecisionReader.Read(timeSection),
            GivenTime = time,
            MissingTime = noTime,
            Output = output,
            Observables = NamedObservable.Read(root.Child("observables"), levels, sources, checks),
            Notices = notices,
        };
        system.Eigenbasis.Problem = problem;
        if (whole is null)
            problem.ReadSequence(reading);
        return problem;
    }

    private static void Remark(Problem problem, IReadOnlyList<Setting> added, List<string> notices)
    {
        Section root = problem.Root;
        Scope scope = problem.Scope;
        notices.AddRange([.. problem.Parts.Skip(1).SelectMany(part => part.Notices).Except(notices).Take(MostNoticesOfEntries)]);
        scope.ReportUnused(added, notices);
        notices.AddRange(SystemNotices.Of(root, scope));
        notices.AddRange(NamedObservable.Strays(root.Child("observables")));
    }
}
