using System.Collections.Immutable;
using System.Text;
using Leakage.Analyzers.Hosting;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.Analyzers.Tests.Support;

/// <summary>A user's project, compiled in memory with the generator and the analyzer as a real build runs them.</summary>
internal sealed record UserProject(params string[] Sources)
{
    public const string Usings =
        "global using System; global using System.Collections.Generic; global using System.Linq; global using System.Threading.Tasks; global using Leakage;";

    public const string Library = """
        public sealed class Share(double value)
        {
            public double Value => value;
            public static Share Of(double value) => new(value);
            public static Share operator *(Share share, int weight) => new(share.Value * weight);
        }

        public static class Mpc
        {
            [SecureSum] public static double Sum(IEnumerable<double> inputs) => inputs.Sum();
            [SecureSum] public static double Sum(IEnumerable<int> inputs) => inputs.Sum();
            [SecureSum] public static double Sum(IEnumerable<long> inputs) => inputs.Sum();
            [SecureSum] public static double Sum(IEnumerable<Share> inputs) => Sum(inputs.Select(share => share.Value));
            [SecureAverage] public static double Average(IEnumerable<long> inputs) => inputs.Average();
            [SecureAverage] public static double Average(IEnumerable<Share> inputs) => Sum(inputs) / inputs.Count();
        }
        """;

    /// <summary>Under these, one of n people in a sum loses log2(n / (n - 1)) / 2 bits, and 8 are the fewest who pass.</summary>
    public const string Normal = "[PrivateInput(Distribution.Normal, StdDev = 1)] [LossBudget(Bits = 0.1)]";

    public const string Salary =
        "[PrivateInput(Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542, Resolution = 1)]";

    public static readonly MetadataReference Annotations = MetadataReference.CreateFromFile(
        typeof(SecureSumAttribute).Assembly.Location
    );

    public static readonly CSharpParseOptions Parsing = new CSharpParseOptions(LanguageVersion.Latest).WithFeatures([
        new("leakage-report", "true"),
    ]);

    private static readonly Lazy<ImmutableArray<MetadataReference>> Framework = new(() =>
        Task.Run(() => ReferenceAssemblies.Net.Net80.ResolveAsync(LanguageNames.CSharp, CancellationToken.None))
            .GetAwaiter()
            .GetResult()
    );

    public string Name { get; init; } = "Study";

    public (string Name, string Text)[] Files { get; init; } = [];

    public MetadataReference[] References { get; init; } = [];

    public IIncrementalGenerator[] OtherGenerators { get; init; } = [];

    public bool HasLibrary { get; init; } = true;

    public bool Enforces { get; init; }

    public bool IsStrict { get; init; }

    public bool IsTestProject { get; init; }

    public bool MustCompile { get; init; } = true;

    public bool MayFailInternally { get; init; }

    public OutputKind Kind { get; init; } = OutputKind.DynamicallyLinkedLibrary;

    /// <summary>Where the reports go, as under obj in a real build.</summary>
    public string WorkDirectory { get; init; } = "";

    public AdditionalText[] Texts => [.. Files.Select(file => new CsvText("/project/" + file.Name, file.Text))];

    public AnalyzerConfigOptionsProvider Options =>
        new BuildProperties(
            new()
            {
                ["build_property.RootNamespace"] = Name,
                ["build_property.ProjectDir"] = "/project/",
                ["build_property._LeakageWorkDirectory"] = Convert.ToBase64String(
                    Encoding.UTF8.GetBytes(WorkDirectory)
                ),
                ["build_property.LeakageEnforce"] = Enforces ? "true" : "false",
                ["build_property.LeakageStrict"] = IsStrict ? "true" : "false",
                ["build_property.IsTestProject"] = IsTestProject ? "true" : "false",
            }
        );

    /// <summary>A class with these attributes and members.</summary>
    public static UserProject Class(string attributes, string members, string more = "") =>
        new($"{attributes}\npublic partial class S\n{{\n{members}\n}}\n{more}");

    public CSharpCompilation Compile() =>
        CSharpCompilation.Create(
            Name,
            Sources
                .Select((source, i) => Parse(source, $"File{i}.cs"))
                .Append(Parse(Usings + (HasLibrary ? Library : ""), "Library.cs")),
            [.. Framework.Value, Annotations, .. References],
            new CSharpCompilationOptions(Kind, allowUnsafe: true)
        );

    public GeneratorDriver Driver() =>
        CSharpGeneratorDriver.Create(
            [
                new LeakageGenerator().AsSourceGenerator(),
                .. OtherGenerators.Select(GeneratorExtensions.AsSourceGenerator),
            ],
            Texts,
            Parsing,
            Options,
            new GeneratorDriverOptions(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true)
        );

    public CompilationWithAnalyzers WithAnalyzer(Compilation compilation) =>
        compilation.WithAnalyzers([new LeakageAnalyzer()], new AnalyzerOptions([.. Texts], Options));

    public async Task<Built> BuildAsync()
    {
        var work = Directory.CreateTempSubdirectory("leakage-");
        try
        {
            var built = await (this with { WorkDirectory = work.FullName }).AnalyseAsync();
            string payload = Path.Combine(work.FullName, BuildFiles.PayloadName);
            return built with { Payload = File.Exists(payload) ? await File.ReadAllLinesAsync(payload) : [] };
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    private async Task<Built> AnalyseAsync()
    {
        Driver().RunGeneratorsAndUpdateCompilation(Compile(), out var compilation, out var generatorFailures);
        Assert.Empty(generatorFailures);
        Assert.Empty(
            MustCompile
                ? compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                : []
        );
        var diagnostics = await WithAnalyzer(compilation).GetAnalyzerDiagnosticsAsync();
        Assert.DoesNotContain(diagnostics, diagnostic =>
            diagnostic.Id == "AD0001"
            || (!MayFailInternally && diagnostic.Text().Contains("report this as a bug", StringComparison.Ordinal))
        );
        var sorted = diagnostics
            .OrderBy(diagnostic => diagnostic.Id, StringComparer.Ordinal)
            .ThenBy(diagnostic => diagnostic.Location.SourceSpan.Start);
        var byAdvisory = sorted.ToLookup(diagnostic => diagnostic.Id is "LEAK009" or "LEAK010" or "LEAK011");
        return new Built(compilation, [.. byAdvisory[false]]) { Advisories = [.. byAdvisory[true]] };
    }

    private static SyntaxTree Parse(string source, string name) =>
        CSharpSyntaxTree.ParseText(source, Parsing, "/project/" + name, Encoding.UTF8);

    private sealed class CsvText(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(text ?? throw new InvalidOperationException("unreadable"), Encoding.UTF8);
    }

    private sealed class BuildProperties(Dictionary<string, string> values) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Values(values);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;

        private sealed class Values(Dictionary<string, string> values) : AnalyzerConfigOptions
        {
            public override bool TryGetValue(string key, out string value) => values.TryGetValue(key, out value);
        }
    }
}
