using System.Collections.Immutable;

namespace Leakage.Analyzers.Hosting;

/// <summary>
/// All that a reading depends on. A host makes a new compilation object for every request, so that is no key; but trees,
/// references and additional files are immutable, and stay the same objects until they change.
/// </summary>
internal sealed class ProjectVersion(
    Compilation compilation,
    ImmutableArray<AdditionalText> files,
    BuildSettings settings
)
{
    private readonly string? assembly = compilation.AssemblyName;
    private readonly ImmutableArray<MetadataReference> references = compilation.ExternalReferences;
    private readonly ImmutableArray<AdditionalText> files = files;
    private readonly BuildSettings settings = settings;

    /// <summary>Without the two options that only decide how diagnostics are shown.</summary>
    private readonly CompilationOptions options = compilation
        .Options.WithReportSuppressedDiagnostics(false)
        .WithSyntaxTreeOptionsProvider(null);

    public ImmutableArray<SyntaxTree> Trees { get; } = compilation.SyntaxTrees.ToImmutableArray();

    public bool IsSameAs(ProjectVersion other) => HasSameSurroundings(other) && Trees.SequenceEqual(other.Trees);

    /// <summary>Whether this is <paramref name="other"/> with the generated LeakageReport, and with nothing else added.</summary>
    public bool OnlyAddsReportClassTo(ProjectVersion other) =>
        HasSameSurroundings(other)
        && Trees.Length == other.Trees.Length + 1
        && GeneratedReport.IsIn(Trees[Trees.Length - 1])
        && Trees.Take(other.Trees.Length).SequenceEqual(other.Trees);

    private bool HasSameSurroundings(ProjectVersion other) =>
        assembly == other.assembly
        && settings == other.settings
        && options.Equals(other.options)
        && references.SequenceEqual(other.references)
        && files.SequenceEqual(other.files);
}
