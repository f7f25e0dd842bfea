extern alias fixes;

using fixes::Leakage.CodeFixes;
using Leakage.Analyzers.Hosting;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace Leakage.Analyzers.Tests;

public class WithholdingTests
{
    private const string Staff =
        UserProject.Normal + """[Participants("staff", Roster = "heads.csv", CountColumn = "people")]""";

    private const string Heads = """
        site,job,people
        North,Clerk,31
        North,Nurse,44
        North,Chief,1
        South,Clerk,25
        South,Nurse,3
        South,Chief,9
        """;

    [Fact]
    public async Task Small_cells_are_named_and_a_minimum_size_leaves_them_out()
    {
        var failing = await BuildAsync("""[Execution("cell", "staff", GroupBy = "site,job")]""");
        var cured = await BuildAsync("""[Execution("cell", "staff", GroupBy = "site,job", MinimumSize = 9)]""");

        Assert.Equal(["cell[site=North, job=Chief]", "cell[site=South, job=Nurse]"], Withheld(failing));
        Assert.Equal("31 44 1 25 3 9", failing.Sizes);
        Assert.All(failing.Gives("LEAK001 LEAK003").Diagnostics, diagnostic =>
            Assert.EndsWith(
                "withhold 'cell[site=North, job=Chief]' and 'cell[site=South, job=Nurse]'. It also passes with MinimumSize = 8.",
                diagnostic.Text(),
                StringComparison.Ordinal
            )
        );
        Assert.Equal("31 44 25 9", cured.Gives("").Sizes);
        Assert.Empty(Withheld(cured));
    }

    [Theory]
    [InlineData(UserProject.Normal)]
    [InlineData("[PrivateInput(Distribution.Bernoulli, P = 0.3)] [LossBudget(Bits = 0.1)]")]
    [InlineData(UserProject.Normal + "[LossBudget(Bits = 0.4, Targets = 3, Colluders = 1)]")]
    public async Task A_table_with_totals_passes_without_what_the_plan_withholds(string policy)
    {
        (string Name, string GroupBy)[] groupings = [("cell", "site,job"), ("site", "site"), ("job", "job")];
        Task<Built> BuildWithoutAsync(string[] withheld)
        {
            var attributes = groupings.Select(grouping =>
            {
                var own = withheld.Where(name => name.StartsWith(grouping.Name, StringComparison.Ordinal));
                string names = string.Join(", ", own.Select(name => $"\"{name}\""));
                return $"""[Execution("{grouping.Name}", "staff", GroupBy = "{grouping.GroupBy}", Withhold = [{names}])]""";
            });
            return BuildAsync(
                string.Concat(attributes),
                Staff.Replace(UserProject.Normal, policy, StringComparison.Ordinal)
            );
        }

        var failing = await BuildWithoutAsync([]);
        var cured = await BuildWithoutAsync(Withheld(failing));

        Assert.Equal("fail", failing.Verdict);
        Assert.Equal("pass", cured.Gives("").Verdict);

        // The two sites' totals, or the three jobs', would pass.
        Assert.InRange(Withheld(failing).Length, 2, 8);
    }

    [Fact]
    public async Task A_minimum_size_is_not_advised_where_a_total_gives_the_cell_back()
    {
        var built = await BuildAsync(
            """[Execution("cell", "staff", GroupBy = "site,job", Where = "site = 'North'")] [Execution("north", "staff", Where = "site = 'North'")]"""
        );

        Assert.DoesNotContain("MinimumSize", built.Listing(), StringComparison.Ordinal);
        Assert.Equal(2, Withheld(built).Length);
    }

    [Theory]
    [InlineData(", Published = true", "", "new")]
    [InlineData("", ", Published = true", "old")]
    [InlineData(", Published = true", ", Published = true", "")]
    public async Task What_is_published_is_never_withheld(string old, string current, string withheld)
    {
        var built = await BuildAsync(
            $"""[Execution("old", "staff", Where = "people > 1"{old})] [Execution("new", "staff"{current})]"""
        );

        Assert.Equal(withheld, string.Concat(Withheld(built.Gives("LEAK003"))));
    }

    [Fact]
    public async Task The_programs_own_sum_is_withheld_before_one_that_an_attribute_records()
    {
        var project = UserProject.Class(
            UserProject.Normal + """[Participants("leaver", 1)] [Execution("2024", "stayers", "leaver")]""",
            """double Run([Participants("stayers", 30)] double[] stayers) => Mpc.Sum(stayers);"""
        );

        Assert.Equal(["S.Run"], Withheld(await project.BuildAsync()));
    }

    [Fact]
    public async Task Another_assemblys_sum_is_never_withheld()
    {
        var earlier = UserProject.Class(
            UserProject.Normal + """[Participants("stayers", 30)] [Execution("2024", "stayers")]""",
            ""
        );
        var reference = (await (earlier with { Name = "Earlier", HasLibrary = false }).BuildAsync()).AsReference();
        var later = new UserProject(
            UserProject.Normal + """[Participants("joiner", 1)] [Execution("2025", "stayers", "joiner")] class Later;"""
        );

        Assert.Equal(["2025"], Withheld(await (later with { References = [reference] }).BuildAsync()));
    }

    [Fact]
    public async Task A_name_that_is_no_cell_is_refused() =>
        (await BuildAsync("""[Execution("job", "staff", GroupBy = "job", Withhold = ["job[job=Cheif]"])]""")).Says(
            "LEAK100",
            "Did you mean 'job[job=Chief]'?"
        );

    [Fact]
    public async Task The_report_draws_the_table_and_names_cohorts_by_their_cell()
    {
        var built = await BuildAsync("""[Execution("cell", "staff", GroupBy = "site,job")]""");

        Assert.Equal(
            "'staff' (heads.csv line 4) in cell [site=North, job=Chief]",
            built.Results[0].GetProperty("who").GetString()
        );
        Assert.Contains("<b>3</b> <small>\u2715 withhold</small>", built.File("report.html"), StringComparison.Ordinal);
        Assert.Contains("<b>44</b> <small>\u2713 safe</small>", built.File("report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_heavy_weight_is_named_with_the_greatest_that_passes()
    {
        string others = string.Concat(Enumerable.Repeat("1\n", 20));
        var project = UserProject.Class(
            UserProject.Normal
                + """[Participants("sites", Roster = "r.csv", WeightColumn = "w")] [Execution("mean", "sites")]""",
            ""
        );

        var built = await (project with { Files = [("r.csv", "w\n5\n" + others)] }).BuildAsync();

        // log2(1 + w^2 / 20) / 2 = 0.1 at w = 1.7245.
        var diagnostic = built.Says("LEAK001", "their weight of 5", "they pass is 1.72.");
        Assert.DoesNotContain("needs at least", diagnostic.Text(), StringComparison.Ordinal);
        Assert.Equal(1.72, built.Results[0].GetProperty("greatestWeight").GetDouble(), 1e-9);
    }

    [Fact]
    public async Task The_chance_that_everybody_answers_alike_is_reported()
    {
        var built = await UserProject
            .Class(
                "[PrivateInput(Distribution.Bernoulli, P = 0.85), LossBudget(Bits = 0.1)]",
                "double Run([Participants(10)] long[] team) => Mpc.Sum(team);"
            )
            .BuildAsync();

        double expected = Math.Pow(0.85, 10) + Math.Pow(0.15, 10);
        Assert.Equal(expected, built.Gives("").Results[0].GetProperty("disclosureChance").GetDouble(), 1e-11);
        Assert.Contains("chance of 19.7%", built.File("report.md"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", MinimumSize = 2")]
    public Task The_fix_writes_the_minimum_size(string before)
    {
        const string Execution = "Execution(\"cell\", \"staff\", GroupBy = \"site,job\", Where = \"people > 1\"";
        var test = Verify.Prepared(
            new CSharpCodeFixTest<LeakageAnalyzer, MinimumSizeFix, DefaultVerifier>
            {
                TestCode = Staff + "[{|LEAK001:" + Execution + before + ")|}] class S;",
                FixedCode = Staff + "[" + Execution + ", MinimumSize = 8)] class S;",
                TestBehaviors = TestBehaviors.SkipGeneratedCodeCheck,
            }
        );
        test.TestState.AdditionalFiles.Add(("heads.csv", Heads));
        test.FixedState.Sources.Add(("Library.cs", UserProject.Usings + UserProject.Library));
        return test.RunAsync();
    }

    [Fact]
    public async Task Linked_cells_are_not_planned_while_typing()
    {
        var project = Project(
            """[Execution("cell", "staff", GroupBy = "site,job")] [Execution("all", "staff")]""",
            Staff
        );
        var built = project.Compile();
        var trees = built.SyntaxTrees.Select(tree =>
            tree.WithRootAndOptions(tree.GetRoot(), UserProject.Parsing.WithFeatures([]))
        );
        var typed = built.RemoveAllSyntaxTrees().AddSyntaxTrees(trees);

        var diagnostics = await project.WithAnalyzer(typed).GetAnalyzerDiagnosticsAsync();

        Assert.Contains(diagnostics, diagnostic =>
            diagnostic.Text().Contains("Build the project to learn", StringComparison.Ordinal)
        );
    }

    private static UserProject Project(string executions, string sets) =>
        UserProject.Class(sets + executions, "") with
        {
            Files = [("heads.csv", Heads)],
        };

    private static Task<Built> BuildAsync(string executions, string sets = Staff) =>
        Project(executions, sets).BuildAsync();

    private static string[] Withheld(Built built) =>
        [.. built.Report.GetProperty("withhold").EnumerateArray().Select(name => name.GetString())];
}
