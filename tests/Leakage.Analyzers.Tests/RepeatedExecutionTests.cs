using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Testing;

namespace Leakage.Analyzers.Tests;

public partial class RepeatedExecutionTests
{
    private const string Votes = """
        [Participants("ab", 12), Participants("ac", 12), Participants("bc", 12), Participants("one", 1)]
        [Execution("A", "ab", "ac", "one"), Execution("B", "ab", "bc"), Execution("C", "ac", "bc")]
        """;

    [Fact]
    public async Task Two_years_that_pass_alone_fail_together()
    {
        var built = await TwoYears(23, 2, 2).BuildAsync();
        var warning = built.Says(
            "LEAK002",
            "'S.Leavers' loses 0.2257 bits",
            "'S.FirstYear' and 'S.SecondYear'",
            "share 23 of 25",
            "4 people are affected"
        );
        Assert.Equal("Mpc.Average(Stayers.Concat(Joiners))", warning.Code());
        Assert.Single(warning.AdditionalLocations);
        Assert.Equal(
            ("grid", 23),
            (
                built.Results[0].GetProperty("method").GetString(),
                built.Report.GetProperty("overlaps")[0].GetProperty("shared").GetInt32()
            )
        );
    }

    [Fact]
    public async Task The_advice_passes_and_one_person_less_does_not()
    {
        var advice = Advice().Match((await TwoYears(23, 2, 2).BuildAsync()).Says("LEAK002").Text());
        int leavers = int.Parse(advice.Groups["leavers"].Value, CultureInfo.InvariantCulture),
            shared = int.Parse(advice.Groups["shared"].Value, CultureInfo.InvariantCulture);
        (await TwoYears(23, leavers, 2).BuildAsync()).Gives("");
        (await TwoYears(23, leavers - 1, 2).BuildAsync()).Gives("LEAK002");
        (await TwoYears(shared, 25 - shared, 25 - shared).BuildAsync()).Gives("");
        (await TwoYears(shared + 1, 24 - shared, 24 - shared).BuildAsync()).Gives("LEAK002");
    }

    [Fact]
    public Task A_difference_of_one_discloses_with_a_recipe() =>
        Verify.AnalyzerAsync(
            UserProject.Normal
                + """[Participants("rest", 40), Participants("one", 1), {|#1:Execution("All", "rest", "one")|}, {|#0:Execution("AllButOne", "rest")|}] class S;""",
            new DiagnosticResult("LEAK003", DiagnosticSeverity.Warning)
                .WithLocation(0)
                .WithLocation(1)
                .WithArguments("The input of 'one' can be computed exactly: All - AllButOne. 1 person is affected.")
        );

    [Fact]
    public async Task A_vote_is_disclosed_by_a_remainder_where_the_normal_model_passes()
    {
        var built = await UserProject
            .Class("[PrivateInput(Distribution.Bernoulli, P = 0.5), LossBudget(Bits = 0.1)]" + Votes, "")
            .BuildAsync();
        built.Says("LEAK003", "'one'", "(A + B + C) mod 2");
        Assert.Equal((1, true), (built.WorstBits, built.Results[0].GetProperty("disclosed").GetBoolean()));
        Assert.Equal("pass", (await UserProject.Class(UserProject.Normal + Votes, "").BuildAsync()).Verdict);
    }

    [Fact]
    public async Task A_remainder_recipe_takes_out_the_sums_that_are_known()
    {
        string votes = Votes.Replace(
            "\"ac\", \"one\")",
            "\"ac\", \"one\", \"known\"), Participants(\"known\", 30), Execution(\"K\", \"known\")",
            StringComparison.Ordinal
        );
        (
            await UserProject
                .Class("[PrivateInput(Distribution.Bernoulli, P = 0.5), LossBudget(Bits = 0.1)]" + votes, "")
                .BuildAsync()
        ).Says("LEAK003", "(A + B + C - K) mod 2");
    }

    [Fact]
    public async Task A_weight_beside_a_lattice_discloses_by_a_remainder() =>
        (
            await UserProject
                .Class(
                    "[PrivateInput(Distribution.Uniform, Min = 0, Max = 7), LossBudget(Bits = 0.1)]",
                    "double Run([Participants(30)] int[] many, [Participants(1)] int[] one) => Mpc.Sum(many.Select(x => 10 * x).Concat(one));"
                )
                .BuildAsync()
        ).Says("LEAK003", "S.Run mod 10");

    [Fact]
    public async Task Colluders_can_turn_a_difference_into_a_disclosure() =>
        Assert.Contains(
            "exactly with 2 colluders: S.FirstYear - S.SecondYear, less the colluders' inputs",
            (await TwoYears(20, 1, 2, "Bits = 9, Colluders = 2").BuildAsync()).Diagnostics.Single().Text(),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task Totals_beside_their_parts_and_repeats_cost_nothing()
    {
        var built = await UserProject
            .Class(
                UserProject.Normal,
                "double Run([Participants(8)] double[] a, [Participants(25)] double[] b) => Mpc.Sum(a.Concat(b)) + Mpc.Sum(a) + Mpc.Sum(b) + Mpc.Sum(a);"
            )
            .BuildAsync();
        Assert.Equal(0.5 * Math.Log2(8.0 / 7), built.Gives("").WorstBits, 1e-9);
        Assert.Equal("S.Run 33; S.Run#2 8; S.Run#3 25; S.Run#4 8", built.Executions);
    }

    [Fact]
    public async Task Different_quantities_are_independent()
    {
        const string Members = """
            [Participants("staff", 20), PrivateInput(Distribution.Normal, StdDev = 1, Name = "salary")] double[] salaries;
            [Participants("staff"), PrivateInput(Distribution.Normal, StdDev = 1, Name = "NAME")] double[] others;
            double Run() => Mpc.Sum(salaries) + Mpc.Sum(others.Skip(1));
            """;
        (
            await UserProject
                .Class("[LossBudget(Bits = 0.1)]", Members.Replace("NAME", "bonus", StringComparison.Ordinal))
                .BuildAsync()
        ).Gives("");
        (
            await UserProject
                .Class("[LossBudget(Bits = 0.1)]", Members.Replace("NAME", "Salary", StringComparison.Ordinal))
                .BuildAsync()
        ).Gives("LEAK003");
    }

    [Fact]
    public async Task An_overlap_out_of_range_says_what_would_fit()
    {
        (await TwoYears(23, 2, 2, "Bits = 1), OverlapRange(0.4, 0.6").BuildAsync()).Says(
            "LEAK004",
            "share 23 of 25",
            "0.92",
            "Sharing 10 to 15 would fit"
        );
        (await TwoYears(15, 10, 10, "Bits = 1), OverlapRange(0.4, 0.6").BuildAsync()).Gives("");
    }

    /// <summary>The normal model gives 0.0498 bits for this panel, and revealing every cohort's sum 0.063.</summary>
    [Theory]
    [InlineData(0.045, "LEAK002")]
    [InlineData(0.054, "LEAK005")]
    [InlineData(0.065, "")]
    public async Task Bounds_fail_pass_or_leave_a_budget_unproven(double bits, string rules)
    {
        var built = await UserProject
            .Class(
                FormattableString.Invariant(
                    $"[PrivateInput(Distribution.Bernoulli, P = 0.5), LossBudget(Bits = {bits})]"
                ),
                "void Run([Participants(60)] int[] all) { for (int year = 0; year < 4; year++) Mpc.Sum(all.Skip(12 * year).Take(24)); }"
            )
            .BuildAsync();
        Assert.Equal("bounds", built.Gives(rules).Results[0].GetProperty("method").GetString());
        Assert.All(built.Diagnostics, diagnostic =>
            Assert.Matches("between 0.0\\d+ and 0.0\\d+ bits.* grows to \\d+ people", diagnostic.Text())
        );
    }

    [Fact]
    public async Task Splitting_a_cohort_does_not_rescue_an_execution_that_fails_for_several_targets()
    {
        var built = await UserProject
            .Class(
                "[PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.7, Targets = 5)]",
                "double Run([Participants(3)] double[] a, [Participants(3)] double[] b, [Participants(99)] double[] c) => Mpc.Sum(a.Concat(b)) + Mpc.Sum(b.Concat(c));"
            )
            .BuildAsync();
        Assert.Equal(0.5 * Math.Log2(6), built.Says("LEAK001", "Any 5 of").Figure("lossBits"), 1e-9);
    }

    [Fact]
    public async Task Executions_in_several_types_and_files_are_judged_together_once_and_live()
    {
        var project = new UserProject(
            UserProject.Normal
                + "static class Sets { [Participants(20)] public static double[] All; } class First { double Run() => Mpc.Sum(Sets.All); }",
            "class Second { double Run() => Mpc.Sum(Sets.All.Skip(1)); }"
        );
        (await project.BuildAsync()).Says("LEAK003", "First.Run - Second.Run");
        var compilation = project.Compile();
        var live = await project
            .WithAnalyzer(compilation)
            .GetAnalyzerSemanticDiagnosticsAsync(
                compilation.GetSemanticModel(compilation.SyntaxTrees[1]),
                null,
                CancellationToken.None
            );
        Assert.Equal("LEAK003", Assert.Single(live).Id);
    }

    [Fact]
    public async Task Partial_nested_generic_and_same_named_types_give_one_finding_each()
    {
        const string Study = "[Participants(3)] double[] few; double Run() => Mpc.Sum(few);";
        var built = await new UserProject(
            $"[assembly: PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.1)] partial class P {{ [Participants(3)] double[] few; class Nested {{ {Study} }} }} file class F {{ {Study} }}",
            $"partial class P {{ double Run() => Mpc.Sum(few); }} class G<T> {{ {Study} }} class G {{ {Study} }} namespace Other {{ class G {{ {Study} }} }} file class F {{ {Study} }}"
        ).BuildAsync();
        Assert.Equal(7, built.Gives(string.Join(' ', Enumerable.Repeat("LEAK001", 7))).Results.Length);
    }

    private static UserProject TwoYears(int stayers, int leavers, int joiners, string budget = "Percent = 5") =>
        UserProject.Class(
            $"{UserProject.Salary} [LossBudget({budget})]",
            $$"""
            [Participants({{stayers}})] public required Share[] Stayers { get; init; }
            [Participants({{leavers}})] public required Share[] Leavers { get; init; }
            [Participants({{joiners}})] public required Share[] Joiners { get; init; }
            public double FirstYear() => Mpc.Average([.. Stayers, .. Leavers]);
            public double SecondYear() => Mpc.Average(Stayers.Concat(Joiners));
            """
        );

    [GeneratedRegex(
        "'S.Leavers' grows from 2 to (?<leavers>\\d+) people, or .* share (?<shared>\\d+) people",
        RegexOptions.None,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex Advice();
}
