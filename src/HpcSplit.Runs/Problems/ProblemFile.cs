namespace HpcSplit.Runs;

/// <summary>Reads a problem file. Every fault in it, or in the data files that it names, is an <see cref="InputException"/>.</summary>
internal static class ProblemFile
{
    public const int MaxBytes = 1 << 18;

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
        Schema.Check(root);
        Section gridSection = root.Child("grid"), timeSection = root.Child("time");
        List<string> notices = [];

        var scope = new Scope(root.Child("parameters"), root.Child("system"), GridReader.Rank(gridSection));
        Grid grid = GridReader.Read(gridSection, scope);
        Scheme scheme = SchemeReader.Read(timeSection, scope);
        double start = TimeSettings.ReadStart(timeSection, scope);
        TimeSettings? time = TimeSettings.Read(timeSection, scope, scheme, notices, out InputException? noTime);
        OutputSettings output = OutputSettings.Read(root.Child("output"), scope);

        var files = new InputFiles(path);
        var sources = new SourceReader(grid, scope, files, notices);
        var checks = new PointChecks(grid, share, start, time?.End ?? start + 1, scope.Hbar());
        var system = new SystemReader(root.Child("system"), grid, scope, sources, checks);
        PotentialMatrix potential = system.Potential();
        int levels = potential.Levels;
        MemoryLimit.CheckState(levels * share.Points(grid).Count, gridSection["points"]!.Where);

        double[]? particles = ParticleReader.Numbers(root.Child("system"), scope, levels);
        var problem = new Problem(root, files, scope.Parameters)
        {
            Path = path,
            Hamiltonian = system.Hamiltonian(potential),
            Initial = system.Initial(levels, start, particles),
            Particles = particles,
            Exchange = ParticleReader.Symmetry(root.Child("system"), grid),
            Units = scope.Units,
            Scheme = scheme,
            StartTime = start,
            GivenTime = time,
            MissingTime = noTime,
            Output = output,
            Observables = NamedObservable.Read(root.Child("observables"), levels, sources, checks),
            Notices = notices,
        };
        scope.ReportUnused(added, notices);
        notices.AddRange(SystemNotices.Of(root, scope));
        notices.AddRange(NamedObservable.Strays(root.Child("observables")));
        return problem;
    }
}
