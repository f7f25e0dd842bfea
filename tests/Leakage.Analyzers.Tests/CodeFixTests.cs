extern alias fixes;

using fixes::Leakage.CodeFixes;

namespace Leakage.Analyzers.Tests;

public class CodeFixTests
{
    [Fact]
    public Task Counts_are_raised_to_the_least_that_passes_in_every_declaration() =>
        Verify.FixAsync<RaiseCountFix>(
            UserProject.Normal
                + """
                [Participants("staff", 3)] class S
                {
                    [Participants(count: 3, name: "staff")] double[] staff;
                    [Participants(4, Attacker = false)] double[] board;
                    double Staff() => {|LEAK001:Mpc.Sum(staff)|};
                    double Board() => {|LEAK001:Mpc.Sum(board)|};
                }
                """,
            UserProject.Normal
                + """
                [Participants("staff", 8)] class S
                {
                    [Participants(count: 8, name: "staff")] double[] staff;
                    [Participants(8, Attacker = false)] double[] board;
                    double Staff() => Mpc.Sum(staff);
                    double Board() => Mpc.Sum(board);
                }
                """
        );

    [Fact]
    public Task An_exact_count_is_left_alone()
    {
        const string Sliced =
            UserProject.Normal
            + "class S { double Run([Participants(20)] double[] all) => {|LEAK001:Mpc.Sum(all.Take(3))|}; }";
        return Verify.FixAsync<RaiseCountFix>(Sliced, Sliced);
    }

    [Fact]
    public Task A_new_budget_is_one_that_nothing_meets() =>
        Verify.FixAsync<AddBudgetFix>(
            $$"""
            {{UserProject.Salary}}
            class S { double Run([Participants(9)] double[] a, [Participants(9)] double[] b) => {|LEAK007:Mpc.Sum(a)|} + {|LEAK007:Mpc.Sum(b)|}; }
            """,
            $$"""
            [LossBudget(Bits = 0)] // Replace 0 with the loss that you accept.
            {{UserProject.Salary}}
            class S { double Run([Participants(9)] double[] a, [Participants(9)] double[] b) => {|LEAK001:Mpc.Sum(a)|} + {|LEAK001:Mpc.Sum(b)|}; }
            """,
            iterations: 1
        );

    [Fact]
    public Task A_new_resolution_must_be_filled_in() =>
        Verify.FixAsync<AddResolutionFix>(
            "[PrivateInput(Distribution.Normal, StdDev = 2), LossBudget(Percent = 5)] class S { double Run([Participants(9)] double[] a) => {|LEAK008:Mpc.Sum(a)|}; }",
            "[{|LEAK100:PrivateInput(Distribution.Normal, StdDev = 2, Resolution = 0 /* the smallest difference that matters */)|}, LossBudget(Percent = 5)] class S { double Run([Participants(9)] double[] a) => Mpc.Sum(a); }"
        );

    [Fact]
    public Task A_helper_that_only_other_projects_call_can_be_marked() =>
        Verify.FixAsync<UntracedCallFix>(
            """
            class S
            {
                static double Logged(string[] labels, Share[] inputs) => Mpc.Average({|LEAK006:inputs|});
            }
            """,
            """
            class S
            {
                [SecureAverage(Inputs = "inputs")]
                static double Logged(string[] labels, Share[] inputs) => Mpc.Average(inputs);
            }
            """
        );

    [Fact]
    public async Task A_helper_that_changes_its_inputs_is_not_offered_the_mark()
    {
        var warning = (
            await UserProject
                .Class("", "static double Most(List<double> inputs) { inputs.RemoveAt(0); return Mpc.Sum(inputs); }")
                .BuildAsync()
        ).Says("LEAK006");
        Assert.Empty(warning.Properties.Keys);
    }

    [Fact]
    public Task A_declared_call_must_have_its_sets_filled_in() =>
        Verify.FixAsync<UntracedCallFix>(
            """
            class S
            {
                double[] any;
                double Run() => Mpc.Sum({|LEAK006:any|});
            }
            """,
            """
            class S
            {
                double[] any;
                [{|LEAK100:Execution("S.Run")|}] // Add the names of the sets in this sum.
                double Run() => Mpc.Sum(any);
            }
            """
        );
}
