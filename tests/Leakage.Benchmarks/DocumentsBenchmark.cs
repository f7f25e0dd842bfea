using System.Diagnostics;
using Leakage.Analyzers.Hosting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Leakage.Benchmarks;

/// <summary>After an edit, an editor asks about each open document in a request of its own.</summary>
internal static class DocumentsBenchmark
{
    private const int Files = 100;
    private const int Edits = 30;
    private const int LaterDocuments = 9;

    private const string Protocol = """
        static class Mpc
        {
            [Leakage.SecureSum] public static double Sum(System.Collections.Generic.IEnumerable<double> inputs) => 0;
        }
        """;

    public static async Task RunAsync()
    {
        var studies = Enumerable.Range(0, Files).Select(number => Study(number, count: 20));
        Compilation compilation = Keystroke.Empty.AddSyntaxTrees([.. studies, CSharpSyntaxTree.ParseText(Protocol)]);
        var firstTimes = new List<double>();
        var laterTimes = new List<double>();
        for (int edit = 0; edit < Edits; edit++)
        {
            var edited = Study(edit, count: 21 + edit);
            compilation = compilation.ReplaceSyntaxTree(compilation.SyntaxTrees.ElementAt(edit), edited);

            var watch = Stopwatch.StartNew();
            CSharpGeneratorDriver
                .Create(new LeakageGenerator())
                .RunGeneratorsAndUpdateCompilation(compilation, out var generated, out _);
            await AskAsync(generated, edited);
            firstTimes.Add(watch.Elapsed.TotalMilliseconds);

            watch.Restart();
            foreach (var document in generated.SyntaxTrees.Skip(Edits).Take(LaterDocuments))
            {
                await AskAsync(generated, document);
            }

            laterTimes.Add(watch.Elapsed.TotalMilliseconds / LaterDocuments);
        }

        // The first half warms up.
        double first = Timing.Median(firstTimes.Skip(Edits / 2));
        double later = Timing.Median(laterTimes.Skip(Edits / 2));
        Console.WriteLine(
            $"{Files} annotated files: the generator and the first document take {first:F1} ms, "
                + $"and a later document {later:F2} ms, a ratio of {later / first:F3}"
        );
    }

    private static async Task AskAsync(Compilation compilation, SyntaxTree document)
    {
        var diagnostics = await compilation
            .WithAnalyzers([new LeakageAnalyzer()], new AnalyzerOptions([]))
            .GetAnalyzerSemanticDiagnosticsAsync(compilation.GetSemanticModel(document), null, CancellationToken.None);

        // An answer without the document's finding would look fast.
        if (diagnostics is not [{ Id: "LEAK001" }])
        {
            throw new InvalidOperationException($"Expected LEAK001, and got: {string.Join(", ", diagnostics)}");
        }
    }

    private static SyntaxTree Study(int number, int count)
    {
        string source = $$"""
            using Leakage;
            [PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.01)]
            class Study{{number}}
            {
                [Participants({{count}})] double[] people = [];
                double Total() => Mpc.Sum(people);
            }
            """;
        return CSharpSyntaxTree.ParseText(source, path: $"Study{number}.cs");
    }
}
