using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Tests;

public class RobustnessTests
{
    private const string Source = """
        [assembly: SecureSum(typeof(Enumerable), "Average", Inputs = "source")]
        public enum Sex { Female, Male }
        public record Row(Sex Sex, int Year, [PrivateInput(Distribution.Uniform, Min = 0, Max = 7, Name = "score")] int Score);
        [PrivateInput(Distribution.Normal, StdDev = 2, Resolution = 0.5), LossBudget(Percent = 1, Colluders = 1), OverlapRange(0.4, 0.6)]
        [PrivateInput(Distribution.Categorical, Values = new[] { 0, 1 }, Probabilities = new[] { 0.5, 0.5 }, For = "rows", Where = "year IN (1, 2) AND NOT sex = 'Male'")]
        [Execution("cells", "rows", GroupBy = "sex", Where = "[year] >= 2", Input = "score")]
        public class S([Participants("few", 6)] List<double> few)
        {
            [Participants(9)] double[] A { get; init; }
            [Participants("rows", Roster = "rows.csv", IdColumn = "id", WeightColumn = "w")] Row[] rows;
            [SecureSum(Inputs = "inputs")] static double Open(int key, params double[] inputs) => 0;
            double First() => Open(1, [.. A[1..^1], .. few.Select(x => 2 * x)]);
            void Second(bool flag) { var some = flag ? A.Union(few) : A.Skip(3); for (int i = 0; i < 4; i += 2) Mpc.Sum(some.Take(4 + i)); }
            void Third() { foreach (var g in rows.Where(r => r.Sex is Sex.Male or Sex.Female).GroupBy(r => new { r.Year })) if (g.Count() > 1) Mpc.Sum(from r in g select r.Score); }
        }
        """;

    private const string Csv =
        "id,sex,year,w\n1,Female,1,1\n2,Male,1,1\n3,\"Male\",2,2\n4,Female,2,1\n5,Male,2,1\n6,Female,1,1\n";

    private static readonly string[] Splinters =
    [
        "",
        "(",
        ")",
        "[",
        "]",
        "\"",
        ",",
        ".",
        "0",
        "-1",
        "null",
        "x",
        "..",
        "=>",
        ";",
        "{",
        "}",
        " ",
        "\n",
        "default",
        "int.MaxValue",
        "1e308",
        "'",
        "ref ",
    ];

    /// <summary>Building asserts that nothing crashes. The study fails as written, so no damage that leaves a call in it may make it pass.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Half_typed_code_and_damaged_files_never_crash_and_never_pass(int seed)
    {
        var random = new Random(seed);
        for (
            int round = 0;
            round
                < int.Parse(
                    Environment.GetEnvironmentVariable("LEAKAGE_FUZZ_ROUNDS") ?? "60",
                    System.Globalization.CultureInfo.InvariantCulture
                );
            round++
        )
        {
            var (source, csv) = round % 4 == 0 ? (Source, Damaged(Csv, random)) : (Damaged(Source, random), Csv);
            try
            {
                var built = await new UserProject(source)
                {
                    Files = [("rows.csv", csv)],
                    MustCompile = false,
                }.BuildAsync();
                Assert.False(
                    built.Verdict == "pass"
                        && built
                            .Compilation.SyntaxTrees.First()
                            .GetRoot()
                            .DescendantNodes()
                            .OfType<InvocationExpressionSyntax>()
                            .Any(call => call.Expression.ToString() == "Mpc.Sum")
                );
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Round {round}:\n{source}\n{csv}", failure);
            }
        }
    }

    [Fact]
    public async Task An_internal_failure_is_reported_and_fails_an_enforcing_build()
    {
        var project = UserProject.Class(UserProject.Normal + """[Participants("x", Roster = "throws.csv")]""", "") with
        {
            Files = [("throws.csv", null)],
            Enforces = true,
            MayFailInternally = true,
        };
        var built = await project.BuildAsync();
        Assert.Equal(
            (DiagnosticSeverity.Error, "unproven"),
            (built.Says("LEAK006", "No sum in this project was analysed").Severity, built.Verdict)
        );
    }

    [Theory]
    [InlineData("LEAK001", "[PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.01)]", "Mpc.Sum(a)")]
    [InlineData("LEAK002", UserProject.Normal, "Mpc.Sum(a) + Mpc.Sum(a.Skip(2))")]
    [InlineData("LEAK003", UserProject.Normal, "Mpc.Sum(a) + Mpc.Sum(a.Skip(1))")]
    [InlineData("LEAK004", UserProject.Normal + "[OverlapRange(0, 0.1)]", "Mpc.Sum(a) + Mpc.Sum(a.Skip(30))")]
    [InlineData(
        "LEAK005",
        "[PrivateInput(Distribution.Bernoulli, P = 0.5), LossBudget(Bits = 0.054)]",
        "Enumerable.Range(0, 4).Sum(i => Mpc.Sum(a.Skip(12 * i).Take(24)))"
    )]
    [InlineData("LEAK006", UserProject.Normal, "Mpc.Sum(a.Where(x => x > 0))")]
    [InlineData("LEAK007", UserProject.Salary, "Mpc.Sum(a)")]
    [InlineData("LEAK008", "[PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Percent = 5)]", "Mpc.Sum(a)")]
    public async Task Every_way_of_suppressing_works_for_every_warning_under_enforcement(
        string rule,
        string attributes,
        string sums
    )
    {
        UserProject Study(string before) =>
            UserProject.Class(attributes, $"{before}\ndouble Run([Participants(60)] double[] a) => {sums};") with
            {
                Enforces = true,
            };
        var plain = Study("");
        (await plain.BuildAsync()).Gives(rule);
        (await Study($"#pragma warning disable {rule} // Accepted.").BuildAsync()).Gives("");
        (
            await Study(
                    $"[System.Diagnostics.CodeAnalysis.SuppressMessage(\"Privacy\", \"{rule}\", Justification = \"Accepted.\")]"
                )
                .BuildAsync()
        ).Gives("");

        var compilation = plain.Compile();
        CSharpCompilationOptions[] switchedOff =
        [
            compilation.Options.WithSpecificDiagnosticOptions([
                new KeyValuePair<string, ReportDiagnostic>(rule, ReportDiagnostic.Suppress),
            ]),
            compilation.Options.WithSyntaxTreeOptionsProvider(new EditorConfig(rule)),
        ];
        foreach (var options in switchedOff)
        {
            Assert.Empty(await plain.WithAnalyzer(compilation.WithOptions(options)).GetAnalyzerDiagnosticsAsync());
        }
    }

    private static string Damaged(string text, Random random)
    {
        for (int cuts = random.Next(1, 3); cuts > 0; cuts--)
        {
            int at = random.Next(text.Length);
            text =
                random.Next(8) == 0
                    ? text[..(at + 1)]
                    : text[..at]
                        + Splinters[random.Next(Splinters.Length)]
                        + text[Math.Min(text.Length, at + random.Next(8))..]
                        + " ";
        }

        return text;
    }

    private sealed class EditorConfig(string rule) : SyntaxTreeOptionsProvider
    {
        public override GeneratedKind IsGenerated(SyntaxTree tree, CancellationToken cancellationToken) =>
            GeneratedKind.Unknown;

        public override bool TryGetDiagnosticValue(
            SyntaxTree tree,
            string diagnosticId,
            CancellationToken cancellationToken,
            out ReportDiagnostic severity
        )
        {
            severity = ReportDiagnostic.Suppress;
            return diagnosticId == rule;
        }

        public override bool TryGetGlobalDiagnosticValue(
            string diagnosticId,
            CancellationToken cancellationToken,
            out ReportDiagnostic severity
        )
        {
            severity = ReportDiagnostic.Default;
            return false;
        }
    }
}
