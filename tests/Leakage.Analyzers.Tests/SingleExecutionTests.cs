using Microsoft.CodeAnalysis.Testing;

namespace Leakage.Analyzers.Tests;

public class SingleExecutionTests
{
    private const string FivePercent = UserProject.Salary + "[LossBudget(Percent = 5)]";

    [Fact]
    public Task Five_salaries_warn_and_ask_for_six() =>
        Verify.AnalyzerAsync(
            FivePercent + "class S { [Participants(5)] Share[] staff; double Run() => {|#0:Mpc.Average(staff)|}; }",
            new DiagnosticResult("LEAK001", DiagnosticSeverity.Warning)
                .WithLocation(0)
                .WithArguments(
                    "Each of 'S.staff' loses 0.1695 bits (5.53%) from 'S.Run', over the budget of 0.1533 bits (5%). The sum needs at least 6 participants, and has 5. 5 people are affected. "
                        + "If more people cannot be had, it passes with noise added to 'S.Run': [OutputNoise(Noise.Normal, StdDev = 0.278)]."
                )
        );

    [Fact]
    public Task Six_pass() =>
        Verify.AnalyzerAsync(
            FivePercent + "class S { [Participants(6)] Share[] staff; double Run() => Mpc.Average(staff); }"
        );

    [Fact]
    public Task Each_rule_stands_on_its_call_or_attribute() =>
        Verify.AnalyzerAsync(
            $$"""
            {{UserProject.Normal}} class Lone { double Run([Participants(1)] double[] one) => {|LEAK003:Mpc.Sum(one)|}; }
            {{UserProject.Normal}} class Untraced { double Run(double[] any) => Mpc.Sum({|LEAK006:any|}); }
            {{UserProject.Salary}} class Unbudgeted { double Run([Participants(9)] double[] some) => {|LEAK007:Mpc.Sum(some)|}; }
            [PrivateInput(Distribution.Normal, Variance = 4), LossBudget(Percent = 5)] class NoUnit { double Run([Participants(9)] double[] some) => {|LEAK008:Mpc.Sum(some)|}; }
            {{UserProject.Normal}} [Participants("board", 3), {|LEAK001:Execution("last year", "board")|}] class Recorded;
            """
        );

    [Fact]
    public async Task Figures_reach_the_properties_and_the_report()
    {
        var built = await UserProject
            .Class(FivePercent, "[Participants(5)] Share[] staff; double Run() => Mpc.Average(staff);")
            .BuildAsync();
        var warning = built.Says("LEAK001");
        Assert.Equal(0.16946069568, warning.Figure("lossBits"), 1.7e-4);
        Assert.Equal(0.05 * 3.066439, warning.Figure("budgetBits"), 1e-6);
        Assert.Equal(6, warning.Figure("requiredParticipants"));
        Assert.Equal(
            ("fail", "S.Run 5", 6),
            (built.Verdict, built.Executions, built.Results[0].GetProperty("requiredParticipants").GetInt32())
        );
        Assert.Equal("File0.cs:4", built.Report.GetProperty("executions")[0].GetProperty("location").GetString());
    }

    [Theory]
    [InlineData("Distribution.Uniform, Min = 0, Max = 7", 6, "", 0.13244558952)]
    [InlineData("Distribution.Poisson, Lambda = 4", 13, ", Targets = 3", 0.18996544769)]
    [InlineData("Distribution.Poisson, Lambda = 4", 8, ", Colluders = 2", 0.13256964975)]
    [InlineData("Distribution.Poisson, Lambda = 4", 6, ", Metric = Metric.MinEntropy", 0.15805184042)]
    [InlineData("Distribution.Bernoulli, P = 0.05", 6, "", 0.10523376407)]
    [InlineData(
        "Distribution.Categorical, Values = new[] { 0, 1, 10 }, Probabilities = new[] { 0.5, 0.3, 0.2 }",
        6,
        "",
        0.28687724162
    )]
    [InlineData("Distribution.Normal, Mean = 3, Variance = 4", 6, "", 0.13151720292)]
    [InlineData("Distribution.LogNormal, Mu = 11, Sigma = 1", 6, "", 0.1776684676)]
    [InlineData("Distribution.LogNormal, Mean = 1.6487213, Variance = 4.6707743", 6, "", 0.1776684676)]
    [InlineData(
        "Distribution.Normal, Variance = 4, Weight = 9), PrivateInput(Distribution.Normal, Mean = 30, Variance = 4, Weight = 1",
        6,
        "",
        0.26018619603
    )]
    public async Task Every_distribution_and_attack_gives_the_reference_loss(
        string input,
        int count,
        string attack,
        double bits
    )
    {
        var built = await UserProject
            .Class(
                $"[PrivateInput({input})] [LossBudget(Bits = 1{attack})]",
                $"double Run([Participants({count})] double[] all) => Mpc.Sum(all);"
            )
            .BuildAsync();
        Assert.Equal(
            bits,
            built.Gives("").WorstBits,
            input.Contains("Normal", StringComparison.Ordinal) ? 1e-3 * bits : 1e-6
        );
    }

    [Fact]
    public async Task The_attackers_people_count_as_participants_and_protect_nobody()
    {
        var built = await UserProject
            .Class(
                UserProject.Normal,
                "double Run([Participants(5)] double[] staff, [Participants(100, Attacker = true)] double[] own) => Mpc.Sum(staff.Concat(own));"
            )
            .BuildAsync();
        Assert.Equal(
            0.16096404744,
            built.Says("LEAK001", "at least 108 participants, and has 105").Figure("lossBits"),
            1e-9
        );
    }

    /// <summary>However many join at weight 2, the parity of the total still tells about the two at weight 1.</summary>
    [Fact]
    public async Task The_search_for_a_count_ends_where_more_people_cannot_help_everybody()
    {
        var built = await UserProject
            .Class(
                "[PrivateInput(Distribution.Bernoulli, P = 0.1), LossBudget(Bits = 0.05)]",
                "double Run([Participants(2)] int[] a, [Participants(3)] int[] b) => Mpc.Sum(a.Concat(b.Select(x => 2 * x)));"
            )
            .BuildAsync();
        Assert.All(built.Gives("LEAK001").Results, result =>
            Assert.InRange(result.GetProperty("requiredParticipants").GetInt32(), 6, 40)
        );
    }

    [Fact]
    public async Task Sets_take_the_nearest_distribution()
    {
        var built = await UserProject
            .Class(
                """[PrivateInput(Distribution.Normal, Variance = 4)] [PrivateInput(Distribution.Normal, Variance = 3.24, For = "c")] [LossBudget(Bits = 1)]""",
                """
                [Participants("a", 3), PrivateInput(Distribution.Normal, Variance = 4.84)] double[] a;
                [Participants("b", 3)] double[] b;
                [Participants("c", 3)] double[] c;
                double Run() => Mpc.Sum(a.Concat(b).Concat(c));
                """
            )
            .BuildAsync();
        Assert.Equal(0.10340919813, built.Gives("").WorstBits, 1e-9);
    }

    [Fact]
    public async Task A_set_listed_twice_has_weight_two()
    {
        var built = await UserProject
            .Class(
                UserProject.Normal
                    + """[Participants("boss", 1), Participants("staff", 60), Execution("weighted", "boss", "boss", "staff")]""",
                ""
            )
            .BuildAsync();
        Assert.Equal(0.5 * Math.Log2(1 + 4.0 / 60), built.Gives("").WorstBits, 1e-9);
    }

    [Fact]
    public async Task A_cohort_is_held_to_every_budget_around_its_set_and_its_executions()
    {
        var built = await new UserProject(
            $$"""
            [assembly: LossBudget(Bits = 5)]
            {{UserProject.Normal}} static class Sets { [Participants(10)] public static double[] All; }
            class Use { [LossBudget(Bits = 0.01)] double Run() => Mpc.Sum(Sets.All); }
            """
        ).BuildAsync();
        Assert.Equal(
            [0.01, 0.1, 5],
            built.Gives("LEAK001").Results.Select(result => result.GetProperty("budgetBits").GetDouble())
        );
    }

    [Fact]
    public async Task A_loss_equal_to_the_budget_passes() =>
        Assert.Equal(
            "pass",
            (
                await UserProject
                    .Class(
                        "[PrivateInput(Distribution.Bernoulli, P = 0.5), LossBudget(Percent = 50)]",
                        "double Run([Participants(2)] int[] two) => Mpc.Sum(two);"
                    )
                    .BuildAsync()
            )
                .Gives("")
                .Verdict
        );

    [Fact]
    public async Task A_marked_method_over_its_own_set_is_one_execution_called_or_not()
    {
        var built = await UserProject
            .Class(
                UserProject.Normal,
                "[SecureSum] static double Open([Participants(3)] double[] three) => 0; double Twice(double[] any) => Open(any) + Open(any);"
            )
            .BuildAsync();
        Assert.Equal("S.Open 3", built.Gives("LEAK001").Executions);
    }

    [Fact]
    public async Task Declarations_replace_tracing_but_must_cover_every_call()
    {
        const string Sets = UserProject.Normal + """[Participants("staff", 20)]""";
        (
            await UserProject
                .Class(Sets, """[Execution("one", "staff")] double Run(double[] any) => Mpc.Sum(any);""")
                .BuildAsync()
        ).Gives("");
        (
            await UserProject
                .Class(
                    Sets,
                    """Func<double[], double> run = [Execution("one", "staff")] (double[] any) => Mpc.Sum(any);"""
                )
                .BuildAsync()
        ).Gives("");
        (
            await UserProject
                .Class(
                    Sets,
                    """[Execution("one", "staff")] double Run(double[] any) => Mpc.Sum(any) + Mpc.Sum(any.Skip(1));"""
                )
                .BuildAsync()
        ).Says("LEAK006", "2 calls", "only 1");
    }

    [Fact]
    public async Task A_set_without_a_distribution_is_not_analysed()
    {
        var built = await UserProject
            .Class("[LossBudget(Bits = 1)]", "double Run([Participants(9)] double[] some) => Mpc.Sum(some);")
            .BuildAsync();
        built.Says("LEAK006", "'S.Run.some' has no distribution");
        Assert.Equal(("unproven", 1), (built.Verdict, built.Report.GetProperty("notAnalysed").GetArrayLength()));
    }

    [Fact]
    public async Task Enforcement_makes_errors_which_a_pragma_still_suppresses()
    {
        var built = await (
            UserProject.Class(
                UserProject.Normal,
                """
                double Run([Participants(3)] double[] few) => Mpc.Sum(few);
                #pragma warning disable LEAK001 // The board has agreed.
                double Board([Participants(4)] double[] few) => Mpc.Sum(few);
                """
            ) with
            {
                Enforces = true,
            }
        ).BuildAsync();
        Assert.Equal(DiagnosticSeverity.Error, built.Says("LEAK001", "S.Run").Severity);
        Assert.Equal(2, built.Report.GetProperty("findings").GetArrayLength());
    }
}
