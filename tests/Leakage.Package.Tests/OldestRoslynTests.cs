using System.Collections.Immutable;
using System.Globalization;
using System.IO.Compression;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.Package.Tests;

/// <summary>Hosts the packed files in Roslyn 4.8 as its compiler would. This project references none of them itself.</summary>
[Collection(nameof(Feed))]
public sealed class OldestRoslynTests(Feed feed)
{
    [Fact]
    public async Task The_packed_analyzer_and_generator_run_in_Roslyn_4_8()
    {
        Assert.Equal(new Version(4, 8, 0, 0), typeof(Compilation).Assembly.GetName().Version);
        string package = feed.Folder("Unpacked"),
            folder = Path.Combine(package, "analyzers/dotnet/roslyn4.8/cs");
        await ZipFile.ExtractToDirectoryAsync(feed.Package("Leakage.Analyzers"), package);

        var loader = new Loader(folder);
        List<string> failures = [];
        List<AnalyzerFileReference> files =
        [
            .. Directory.GetFiles(folder).Select(path => new AnalyzerFileReference(path, loader)),
        ];
        files.ForEach(file =>
            file.AnalyzerLoadFailed += (_, failure) => failures.Add($"{file.Display}: {failure.Message}")
        );
        ImmutableArray<DiagnosticAnalyzer> analyzers =
        [
            .. files.SelectMany(file => file.GetAnalyzers(LanguageNames.CSharp)),
        ];
        ISourceGenerator[] generators = [.. files.SelectMany(file => file.GetGenerators(LanguageNames.CSharp))];
        Assert.Empty(failures);

        AdditionalText[] roster = [new Roster()];
        CSharpGeneratorDriver
            .Create(generators, roster)
            .RunGeneratorsAndUpdateCompilation(Study(package), out var generated, out var generatorFailures);
        Assert.Empty(generatorFailures);
        Assert.NotNull(generated.GetTypeByMetadataName("Survey.LeakageReport"));

        var finding = Assert.Single(
            await generated.WithAnalyzers(analyzers, new AnalyzerOptions([.. roster])).GetAllDiagnosticsAsync()
        );
        Assert.Equal(("LEAK001", "6"), (finding.Id, finding.Properties["requiredParticipants"]));
        Assert.Equal(
            Sources.LossOfFive,
            double.Parse(finding.Properties["lossBits"], CultureInfo.InvariantCulture),
            Sources.Tolerance
        );
    }

    private static CSharpCompilation Study(string package)
    {
        string[] framework = ["System.Private.CoreLib.dll", "System.Runtime.dll", "System.Linq.dll", "netstandard.dll"];
        string[] references =
        [
            .. framework.Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name)),
            Path.Combine(package, "lib/netstandard2.0/Leakage.Annotations.dll"),
        ];
        return CSharpCompilation.Create(
            "Survey",
            [
                CSharpSyntaxTree.ParseText(Sources.Mpc, path: "Mpc.cs"),
                CSharpSyntaxTree.ParseText(Sources.Study(Sources.Roster), path: "Study.cs"),
            ],
            references.Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );
    }

    private sealed class Roster : AdditionalText
    {
        public override string Path => "staff.csv";

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(Sources.RosterOfFive);
    }

    /// <summary>Loads from streams, so that the files can be deleted while this process lives.</summary>
    private sealed class Loader(string folder) : AssemblyLoadContext, IAnalyzerAssemblyLoader
    {
        public void AddDependencyLocation(string fullPath) { }

        public Assembly LoadFromPath(string fullPath) => LoadFromAssemblyName(AssemblyName.GetAssemblyName(fullPath));

        protected override Assembly Load(AssemblyName assemblyName) =>
            Path.Combine(folder, assemblyName.Name + ".dll") is var path && File.Exists(path)
                ? LoadFromStream(new MemoryStream(File.ReadAllBytes(path)))
                : null;
    }
}
