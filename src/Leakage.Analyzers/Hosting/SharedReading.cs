using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Leakage.Studies.Assessing;

namespace Leakage.Analyzers.Hosting;

/// <summary>
/// The reading of one version of a project. An editor asks about one document at a time, and the generator has usually
/// read the same code just before, so the latest reading of each project is kept.
/// </summary>
internal sealed class SharedReading
{
    /// <summary>Kept by a project's first file, so that a reading goes when its project does.</summary>
    private static readonly ConditionalWeakTable<SyntaxTree, StrongBox<Entry?>> LatestByFirstTree = new();

    private readonly Once<ILookup<SyntaxTree?, Finding>> findingsByFile = new();

    /// <summary>Traced code that names LeakageReport binds differently once that class is generated.</summary>
    private readonly bool namesReportClass;

    private SharedReading(
        Compilation compilation,
        ImmutableArray<AdditionalText> files,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        (Reading, Locations) = ProjectReader.Read(compilation, files, settings, cancellation);
        if (Reading.HasStudy)
        {
            namesReportClass = new SourceIndex(compilation, cancellation).Identifiers([GeneratedReport.Name]).Count > 0;
        }
    }

    public ProjectReading Reading { get; }

    /// <summary>The place of each of the reading's sites.</summary>
    public IReadOnlyList<Location> Locations { get; }

    public static SharedReading Of(
        Compilation compilation,
        ImmutableArray<AdditionalText> files,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        SharedReading Read() => new(compilation, files, settings, cancellation);

        var version = new ProjectVersion(compilation, files, settings);
        return version.Trees.IsEmpty ? Read() : EntryFor(version).Get(Read, cancellation);
    }

    public Location LocationOf(int site) => site == Finding.NoSite ? Location.None : Locations[site];

    /// <summary>Those without a place in a file are under null.</summary>
    public IEnumerable<Finding> FindingsIn(SyntaxTree? tree, CancellationToken cancellation) =>
        findingsByFile.Get(() => Judge(cancellation), cancellation)[tree];

    private static Entry EntryFor(ProjectVersion version)
    {
        var latest = LatestByFirstTree.GetOrCreateValue(version.Trees[0]);
        lock (latest)
        {
            if (latest.Value is null || !latest.Value.Serves(version))
            {
                latest.Value = new Entry(version);
            }

            return latest.Value;
        }
    }

    private ILookup<SyntaxTree?, Finding> Judge(CancellationToken cancellation)
    {
        var assessment = Assessor.Assess(Reading.Study, cancellation);
        return Reading.Findings.Concat(assessment.Findings).ToLookup(finding => LocationOf(finding.Site).SourceTree);
    }

    private sealed class Entry(ProjectVersion version)
    {
        private readonly Once<SharedReading> reading = new();
        private volatile bool holdsWithReportClass;

        public bool Serves(ProjectVersion wanted) =>
            wanted.IsSameAs(version) || (holdsWithReportClass && wanted.OnlyAddsReportClassTo(version));

        public SharedReading Get(Func<SharedReading> read, CancellationToken cancellation)
        {
            var shared = reading.Get(read, cancellation);
            holdsWithReportClass = !shared.namesReportClass;
            return shared;
        }
    }
}
