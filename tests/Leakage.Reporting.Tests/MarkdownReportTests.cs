namespace Leakage.Reporting.Tests;

public class MarkdownReportTests
{
    [Theory]
    [InlineData("empty", "## Nothing to check\n")]
    [InlineData("passing", "## Pass: within the privacy budget\n")]
    [InlineData("failing", "## Fail: over the privacy budget\n")]
    [InlineData("no-budget", "## Unproven: a privacy budget is missing\n")]
    [InlineData("mixed", "## Fail: a private input is disclosed\n")]
    public void It_opens_with_the_verdict(string sample, string headline) =>
        Assert.StartsWith(headline, MarkdownReport.Write(Samples.Get(sample)), StringComparison.Ordinal);

    [Theory]
    [InlineData("| **Disclosed** | `'staff' (staff.csv line 332)` | 1 | `salary` | the exact value | 0.154 bits |")]
    [InlineData("| 0.9 bits (29.3%) | 0.154 bits, min-entropy, 2 targets together, 1 colluder |")]
    [InlineData("| Unproven | `'contractors'` | 2 | `input` | 0.12 to 0.19 bits (about 4.56%) |")]
    [InlineData("| 0.12 bits or more")]
    [InlineData("| 10,000,000 | `input` | 0.000000072 bits")]
    [InlineData(": `All - AllButOne`")]
    [InlineData("2 items were not analysed")]
    [InlineData("whether or not the build suppressed it")]
    [InlineData("Counts that must be exact: `staff` (397).")]
    public void It_reports_every_kind_of_result(string expected) =>
        Assert.Contains(expected, MarkdownReport.Write(Samples.Mixed), StringComparison.Ordinal);

    [Fact]
    public void A_loss_just_over_budget_does_not_read_as_equal() =>
        Assert.Contains(
            "| 0.15351 bits (5%) | 0.1535 bits |",
            MarkdownReport.Write(Samples.Failing with { Results = [Samples.Row("set", 0.15351)] }),
            StringComparison.Ordinal
        );

    [Fact]
    public void Cuts_are_counted_and_a_rare_rule_survives_them()
    {
        string markdown = MarkdownReport.Write(Samples.Large(500));

        Assert.Contains("3,402 more are not shown", markdown, StringComparison.Ordinal);
        Assert.Contains("2,990 more are not shown", markdown, StringComparison.Ordinal);
        Assert.Contains("`LEAK002`", markdown, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("@team #1 <b>x</b> [a](b) www.example.com", "`@team #1 <b>x</b> [a](b) www.example.com`")]
    [InlineData("`@team`", "`` `@team` ``")]
    [InlineData("a```@team", @"`` a`\u0060`@team ``")]
    [InlineData("a\n\n# @team", @"`a\u000A\u000A# @team`")]
    [InlineData("a|@team", @"`a\|@team`")]
    [InlineData(@"a\|@team", @"`a\u005C\|@team`")]
    [InlineData("", "(unnamed)")]
    public void A_name_cannot_leave_its_cell(string name, string cell) =>
        Assert.Contains(
            $"| {cell} | 2 |",
            MarkdownReport.Write(Samples.Failing with { Results = [Samples.Row("set", 1) with { Who = name }] }),
            StringComparison.Ordinal
        );

    [Fact]
    public void Users_text_stands_only_in_code_spans()
    {
        string[] pieces = MarkdownReport.Write(Samples.Named("@team <b>", 12, 12, 12)).Split('`');

        Assert.Contains("@team <b>", pieces);
        Assert.All(pieces.Where((_, i) => i % 2 == 0), outside => Assert.Equal(-1, outside.AsSpan().IndexOfAny("@<[")));
    }

    [Theory]
    [InlineData('`')]
    [InlineData('|')]
    [InlineData('\0')]
    public void The_largest_report_fits_a_comment(char filler) =>
        Assert.InRange(
            MarkdownReport.Write(Samples.Named(new string(filler, 2000), 2000, 1000, 3000)).Length,
            1,
            30_000
        );

    [Theory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public void The_summary_is_short_plain_and_names_nothing(string sample)
    {
        Report report = Samples.Get(sample);
        string summary = MarkdownReport.Summary(report);

        Assert.Matches(@"^[A-Za-z0-9 ,.:%'-]{40,800}\z", summary);
        Assert.DoesNotContain(".cs", summary, StringComparison.Ordinal);
        Assert.Equal(summary, MarkdownReport.Summary(report with { Curves = Curves.None }));
    }

    [Fact]
    public void The_summary_gives_the_greatest_loss_whatever_its_rank()
    {
        var report = Samples.Failing with
        {
            Results =
            [
                Samples.Row("strict", 0.2),
                Samples.Row("lax", 0.5) with
                {
                    BudgetBits = 1,
                    Verdict = Verdict.Pass,
                },
            ],
        };

        Assert.Contains(
            "for one person is 0.5 bits, or 16.3%",
            MarkdownReport.Summary(report),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_summary_owns_up_to_what_was_not_analysed()
    {
        string summary = MarkdownReport.Summary(
            Samples.Passing with
            {
                Verdict = Verdict.Unproven,
                NotAnalysed = Samples.Mixed.NotAnalysed,
            }
        );

        Assert.Contains("may reveal more", summary, StringComparison.Ordinal);
        Assert.DoesNotContain("For every participant", summary, StringComparison.Ordinal);
    }
}
