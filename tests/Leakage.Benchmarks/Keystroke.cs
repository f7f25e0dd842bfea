using System.Diagnostics;
using Leakage.Analyzers.Hosting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.Benchmarks;

/// <summary>What an IDE does after a keystroke: run the generator, then ask for one file's diagnostics.</summary>
internal static class Keystroke
{
    public static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Study",
        references: References().Select(path => MetadataReference.CreateFromFile(path)),
        options: new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
    );

    /// <summary>The time taken, in milliseconds. The roster may be null.</summary>
    public static async Task<double> TimeAsync(string source, SourceText roster, CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        var tree = CSharpSyntaxTree.ParseText(source, cancellationToken: cancellation);
        AdditionalText[] files = roster is null ? [] : [new RosterText(roster)];
        var driver = CSharpGeneratorDriver.Create([new LeakageGenerator().AsSourceGenerator()], files);
        driver.RunGeneratorsAndUpdateCompilation(Empty.AddSyntaxTrees(tree), out var compilation, out _, cancellation);
        var diagnostics = await compilation
            .WithAnalyzers([new LeakageAnalyzer()], new AnalyzerOptions([.. files]))
            .GetAnalyzerSemanticDiagnosticsAsync(compilation.GetSemanticModel(tree), null, cancellation);

        // A study that was not analysed would look fast.
        var gap = diagnostics.FirstOrDefault(diagnostic => diagnostic.Id is "LEAK006" or "LEAK100" or "LEAK101");
        if (gap is not null)
        {
            throw new InvalidOperationException(gap.ToString());
        }

        return watch.Elapsed.TotalMilliseconds;
    }

    private static string[] References()
    {
        string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location);
        return
        [
            typeof(object).Assembly.Location,
            typeof(Enumerable).Assembly.Location,
            typeof(SecureSumAttribute).Assembly.Location,
            Path.Combine(runtime, "System.Runtime.dll"),
            Path.Combine(runtime, "netstandard.dll"),
        ];
    }

    private sealed class RosterText(SourceText text) : AdditionalText
    {
        public override string Path => ScratchProject.RosterFile;

        public override SourceText GetText(CancellationToken cancellationToken = default) => text;
    }
}
