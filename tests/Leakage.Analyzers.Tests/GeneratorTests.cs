using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Json.Schema;
using Leakage.Analyzers.Hosting;
using Leakage.Studies.Assessing;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace Leakage.Analyzers.Tests;

/// <summary>Runs alone, since other tests would push its studies out of the cache that it watches.</summary>
[Collection(nameof(GeneratorTests))]
[CollectionDefinition(nameof(GeneratorTests), DisableParallelization = true)]
public class GeneratorTests
{
    private const string Study = """
        [Participants(25)] double[] staff;
        [Participants(40)] double[] panel;
        double Staff() => Mpc.Sum(staff);
        double Panel() => Mpc.Sum(panel.Take(30));
        """;

    private static readonly JsonSchema Schema = JsonSchema.FromFile(
        Path.Combine(AppContext.BaseDirectory, "docs", "report.schema.json")
    );

    [Fact]
    public Task The_report_class_is_valid_C_sharp_7_3()
    {
        var test = new CSharpSourceGeneratorTest<LeakageGenerator, DefaultVerifier>
        {
            ReferenceAssemblies = ReferenceAssemblies.NetStandard.NetStandard20,
            TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck,
            CompilerDiagnostics = CompilerDiagnostics.Warnings,
            TestCode = """
                [assembly: Leakage.PrivateInput(Leakage.Distribution.Normal, StdDev = 1), Leakage.Participants("one", 1), Leakage.Execution("a \"name\"\n\\", "one")]
                namespace TestProject { static class Use { static string All() { LeakageReport.EnsureParticipants("x", 1); return LeakageReport.Markdown + LeakageReport.WorstLossBits + LeakageReport.WorstLossPercent + LeakageReport.IsWithinBudget; } } }
                """,
        };
        test.TestState.AdditionalReferences.Add(UserProject.Annotations);
        test.SolutionTransforms.Add(
            (solution, id) =>
                solution.WithProjectParseOptions(
                    id,
                    new CSharpParseOptions(LanguageVersion.CSharp7_3, DocumentationMode.Diagnose)
                )
        );
        return test.RunAsync();
    }

    [Fact]
    public async Task The_report_class_holds_the_figures_and_checks_the_turnout()
    {
        var report = (
            await (UserProject.Class(UserProject.Normal, Study) with { Name = "1st pay-gap.class" }).BuildAsync()
        ).Load("_1st_pay_gap.class.LeakageReport");
        Type Ensure(string execution, int actual) =>
            (
                Record.Exception(() => report.GetMethod("EnsureParticipants").Invoke(null, [execution, actual]))
                as TargetInvocationException
            )?.InnerException.GetType();

        Assert.Equal(0.02944684453, (double)report.GetProperty("WorstLossBits").GetValue(null), 1e-9);
        Assert.Equal(
            100 * 0.02944684453 / 2.047096,
            (double)report.GetProperty("WorstLossPercent").GetValue(null),
            1e-5
        );
        Assert.Equal(true, report.GetProperty("IsWithinBudget").GetValue(null));
        Assert.Contains("0.0294 bits", (string)report.GetProperty("Markdown").GetValue(null), StringComparison.Ordinal);
        Assert.Equal([null, null, null], [Ensure("S.Staff", 25), Ensure("S.Staff", 26), Ensure("S.Panel", 30)]);
        Assert.All([Ensure("S.Staff", 24), Ensure("S.Panel", 29), Ensure("S.Panel", 31)], thrown =>
            Assert.Equal(typeof(InvalidOperationException), thrown)
        );
        Assert.Equal(typeof(ArgumentException), Ensure("Staff", 25));
    }

    [Theory]
    [InlineData(UserProject.Normal, Study, "pass")]
    [InlineData(
        UserProject.Normal,
        "double Run([Participants(9)] double[] all, double[] any) => Mpc.Sum(all) + Mpc.Sum(all.Skip(1)) + Mpc.Sum(any);",
        "fail"
    )]
    [InlineData(
        "[PrivateInput(Distribution.Uniform, Min = 0, Max = 7)]",
        "void Run([Participants(60)] int[] all) { for (int i = 0; i < 4; i++) Mpc.Sum(all.Skip(12 * i).Take(24)); }",
        "unproven"
    )]
    public async Task Real_reports_meet_the_schema(string attributes, string members, string verdict)
    {
        var built = await UserProject.Class(attributes, members).BuildAsync();
        var evaluation = Schema.Evaluate(built.Report, new EvaluationOptions { OutputFormat = OutputFormat.List });
        Assert.True(evaluation.IsValid, JsonSerializer.Serialize(evaluation));
        Assert.Equal(verdict, built.Verdict);
        Assert.Contains("<svg", built.File("report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void An_edit_that_touches_no_study_is_cached_and_does_not_run_the_engine()
    {
        var project = UserProject.Class(UserProject.Salary + "[LossBudget(Bits = 0.1)]", Study + "int Other() => 1;");
        var before = project.Compile();
        var after = Edited(before, "[PrivateInput", "// A line that moves the study down.\n[PrivateInput");
        var driver = project.Driver().RunGenerators(before);
        var first = Assess(project, before);

        var steps = driver.RunGenerators(Edited(after, "=> 1;", "=> 2;")).GetRunResult().Results[0].TrackedSteps;

        Assert.Equal(
            IncrementalStepRunReason.Unchanged,
            steps[LeakageGenerator.ReadingStep].Single().Outputs.Single().Reason
        );
        Assert.Equal(
            IncrementalStepRunReason.Cached,
            steps[LeakageGenerator.AssessmentStep].Single().Outputs.Single().Reason
        );
        Assert.Same(first, Assess(project, after));
        Assert.NotSame(first, Assess(project, Edited(after, "(25)", "(26)")));
    }

    [Fact]
    public void Many_results_are_ranked_as_a_stable_sort_would()
    {
        static long Score(int index) => index * 7919L % 1000;
        Assert.Equal(
            Enumerable.Range(0, 300_001).OrderByDescending(Score),
            Studies.Common.Ranking.Top<int>([.. Enumerable.Range(0, 300_001)], Score, 300_001, CancellationToken.None)
        );
    }

    [Fact]
    public void Typing_writes_no_reports()
    {
        var project = UserProject.Class(UserProject.Normal, Study) with { WorkDirectory = "obj" };
        var settings = BuildSettings.From(project.Options);
        var inEditor = project.Compile().RemoveAllSyntaxTrees().AddSyntaxTrees(CSharpSyntaxTree.ParseText("class C;"));
        Assert.NotNull(BuildFiles.Of(project.Compile(), settings));
        Assert.Null(BuildFiles.Of(inEditor, settings));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("bool Passes => Study.LeakageReport.IsWithinBudget;", false)]
    public void A_reading_is_shared_until_anything_that_it_depends_on_changes(string member, bool isGeneratorsReused)
    {
        var project = UserProject.Class(UserProject.Normal, Study + member);
        var settings = BuildSettings.From(project.Options);
        var written = project.Compile();
        SharedReading Read(Compilation compilation) =>
            SharedReading.Of(compilation, [], settings, CancellationToken.None);

        var first = Read(written);
        project.Driver().RunGeneratorsAndUpdateCompilation(written, out var generated, out _);
        Assert.Equal(isGeneratorsReused, ReferenceEquals(first, Read(generated)));
        Assert.Same(Read(generated), Read(generated.Clone()));

        Compilation[] changed =
        [
            generated.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class More;", UserProject.Parsing)),
            generated.RemoveSyntaxTrees(generated.SyntaxTrees.ElementAt(1)),
            generated.RemoveReferences(UserProject.Annotations),
            generated.WithAssemblyName("Other"),
            generated.WithOptions(generated.Options.WithOutputKind(OutputKind.ConsoleApplication)),
        ];
        Assert.All(changed, compilation => Assert.NotSame(Read(generated), Read(compilation)));

        var withRoster = project with { Files = [("staff.csv", "id\n1\n")] };
        Assert.NotSame(
            Read(generated),
            SharedReading.Of(generated, [.. withRoster.Texts], settings, CancellationToken.None)
        );
        Assert.NotSame(
            Read(generated),
            SharedReading.Of(generated, [], settings with { IsStrict = true }, CancellationToken.None)
        );
    }

    [Theory]
    [InlineData("if (Study.LeakageReport.IsWithinBudget)")]
    [InlineData("if (Study.LeakageReport.WorstLossBits == 0)")]
    [InlineData("if (Study.LeakageReport.WorstLossBits > 0)")]
    [InlineData("if (!Study.LeakageReport.IsWithinBudget)")]
    public async Task A_sum_that_depends_on_the_generated_verdict_is_judged_whatever_that_is(string condition)
    {
        string members = $"void Run([Participants(2)] double[] pair) {{ {condition} Mpc.Sum(pair); }}";
        (await UserProject.Class(UserProject.Normal, members).BuildAsync()).Gives("LEAK001");
    }

    [Fact]
    public async Task After_100_edits_old_compilations_are_collected_and_the_cache_is_bounded()
    {
        var compilations = new List<WeakReference>();
        for (int count = 100; count < 200; count++)
        {
            compilations.Add(await BuildAndForget(count));
        }

        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();
        Assert.DoesNotContain(compilations.SkipLast(5), compilation => compilation.IsAlive);
        Assert.Equal(Assessor.CacheCapacity, Assessor.CachedCount);
    }

    [Fact]
    public void A_cancelled_assessment_is_not_remembered()
    {
        var project = UserProject.Class(
            UserProject.Salary,
            "double Run([Participants(77)] double[] all) => Mpc.Sum(all);"
        );
        var study = ProjectReader
            .Read(project.Compile(), [], BuildSettings.From(project.Options), CancellationToken.None)
            .Reading.Study;
        Assert.Throws<OperationCanceledException>(() => Assessor.Assess(study, new CancellationToken(canceled: true)));
        Assert.Single(Assessor.Assess(study, CancellationToken.None).Results);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async Task<WeakReference> BuildAndForget(int count) =>
        new(
            (
                await UserProject
                    .Class(
                        UserProject.Normal,
                        $"double Run([Participants({count})] double[] all) => Mpc.Sum(all) + Mpc.Sum(all.Skip(1));"
                    )
                    .BuildAsync()
            ).Compilation.SyntaxTrees.First()
        );

    private static Assessment Assess(UserProject project, Compilation compilation) =>
        Assessor.Assess(
            ProjectReader
                .Read(compilation, [], BuildSettings.From(project.Options), CancellationToken.None)
                .Reading.Study,
            CancellationToken.None
        );

    private static Compilation Edited(Compilation compilation, string from, string to)
    {
        var tree = compilation.SyntaxTrees.First();
        return compilation.ReplaceSyntaxTree(
            tree,
            CSharpSyntaxTree.ParseText(
                tree.ToString().Replace(from, to, StringComparison.Ordinal),
                UserProject.Parsing,
                tree.FilePath
            )
        );
    }
}
