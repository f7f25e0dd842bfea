using System.Diagnostics;
using Leakage.Analyzers.Hosting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.Benchmarks;

/// <summary>What an IDE does after a keystroke: run the generator, then ask for one file's diagnostics.</summary>
internal static class EditingBenchmarks
{
    private const string Salary = "Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542, Resolution = 1";

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Study",
        references: new[] { typeof(object), typeof(Enumerable), typeof(SecureSumAttribute) }
            .Select(type => type.Assembly.Location)
            .Concat(["System.Runtime.dll", "netstandard.dll"])
            .Select(path =>
                MetadataReference.CreateFromFile(
                    Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location), path)
                )
            ),
        options: new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
    );

    public static async Task RunAsync()
    {
        foreach (var (name, budget) in new[] { ("within budget", 0.2), ("over budget, with advice", 0.02) })
        {
            var (edits, unrelated) = (new List<double>(), new List<double>());
            for (int count = 13; count < 113; count++)
            {
                edits.Add(await TimeAsync(Panel(count, budget), null, CancellationToken.None));
                unrelated.Add(await TimeAsync(Panel(count, budget) + " ", null, CancellationToken.None));
            }

            Console.WriteLine(
                $"A count changed in 10 log-normal executions, {name}: {Median(edits):F1} ms, {Median(edits) / Median(unrelated):F1} times an edit that touches no study ({Median(unrelated):F1} ms)"
            );
        }

        await CancelAsync("100,000 people", Roster.Study(Salary), Roster.Csv(100_000), 30);
        await CancelAsync("1,000,000 people", Roster.Study(Salary), Roster.Csv(1_000_000), 300);
        await CancelAsync(
            "three executions on a grid",
            Panel(40, 0.2, 3).Replace(Salary, "Distribution.Uniform, Min = 0, Max = 3", StringComparison.Ordinal),
            null,
            10
        );
    }

    private static double Median(List<double> times) => times.Skip(times.Count / 2).Order().ElementAt(times.Count / 4);

    private static string Panel(int count, double budget, int years = 10) =>
        $$"""
            using System.Linq; using Leakage;
            [PrivateInput({{Salary}}), LossBudget(Bits = {{budget}})]
            class Study
            {
                [SecureSum] static double Sum(System.Collections.Generic.IEnumerable<double> inputs) => 0;
                {{string.Concat(
                Enumerable.Range(0, years + 1).Select(i =>
                    $"[Participants({(i == 1 ? count : 12 + i)})] double[] c{i};"
                )
            )}}
                {{string.Concat(
                Enumerable.Range(0, years).Select(i => $"double Year{i}() => Sum(c{i}.Concat(c{i + 1}));")
            )}}
            }
            """;

    /// <summary>Cancels at twenty moments spread over the work, each time on a study and a file that no cache has seen.</summary>
    private static async Task CancelAsync(string name, string source, string csv, int stepMilliseconds)
    {
        var delays = new List<string>();
        for (int moment = 1; moment <= 20; moment++)
        {
            var text = csv is null ? null : SourceText.From(csv + new string('\n', moment));
            _ = text?.GetChecksum();
            using var cancellation = new CancellationTokenSource();
            var work = Task.Run(
                () =>
                    TimeAsync(
                        source.Replace("Bits = 0.", $"Bits = {moment}.", StringComparison.Ordinal),
                        text,
                        cancellation.Token
                    ),
                CancellationToken.None
            );
            await Task.Delay(moment * stepMilliseconds, CancellationToken.None);
            var (watch, paused) = (Stopwatch.StartNew(), GC.GetTotalPauseDuration());
            await cancellation.CancelAsync();
            await Task.WhenAny(work);
            delays.AddRange(
                work.IsCanceled
                    ?
                    [
                        $"{watch.Elapsed.TotalMilliseconds:F0} ({(GC.GetTotalPauseDuration() - paused).TotalMilliseconds:F0})",
                    ]
                    : []
            );
        }

        Console.WriteLine($"Cancelling {name}, in ms (of which collecting garbage): {string.Join(", ", delays)}");
    }

    private static async Task<double> TimeAsync(string source, SourceText csv, CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        var tree = CSharpSyntaxTree.ParseText(source, cancellationToken: cancellation);
        AdditionalText[] files = csv is null ? [] : [new RosterText(csv)];
        CSharpGeneratorDriver
            .Create([new LeakageGenerator().AsSourceGenerator()], files)
            .RunGeneratorsAndUpdateCompilation(Empty.AddSyntaxTrees(tree), out var compilation, out _, cancellation);
        var diagnostics = await compilation
            .WithAnalyzers([new LeakageAnalyzer()], new AnalyzerOptions([.. files]))
            .GetAnalyzerSemanticDiagnosticsAsync(compilation.GetSemanticModel(tree), null, cancellation);
        return diagnostics.FirstOrDefault(diagnostic => diagnostic.Id is "LEAK006" or "LEAK100" or "LEAK101") is { } gap
            ? throw new InvalidOperationException(gap.ToString())
            : watch.Elapsed.TotalMilliseconds;
    }

    private sealed class RosterText(SourceText text) : AdditionalText
    {
        public override string Path => "roster.csv";

        public override SourceText GetText(CancellationToken cancellationToken = default) => text;
    }
}
