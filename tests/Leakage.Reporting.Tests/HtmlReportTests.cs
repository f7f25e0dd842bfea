using System.Text;

namespace Leakage.Reporting.Tests;

public class HtmlReportTests
{
    [Theory]
    [InlineData("Worst off:")]
    [InlineData("Loss (% of the budget)")]
    [InlineData("Participants (people), log scale")]
    [InlineData("In one only (leave or join)")]
    [InlineData("Unlimited: the input is disclosed")]
    [InlineData("Overlap matrix")]
    [InlineData("Still unknown (bits)")]
    [InlineData("<code>All - AllButOne</code>")]
    [InlineData("'bonus.csv' is missing.")]
    [InlineData("whether or not the build suppressed it")]
    [InlineData("at least 14 participants")]
    [InlineData("not differential privacy")]
    [InlineData("397 people")]
    public void The_page_has_every_part(string expected) =>
        Assert.Contains(expected, HtmlReport.Write(Samples.Mixed), StringComparison.Ordinal);

    [Fact]
    public void Bounds_around_the_budget_are_explained()
    {
        string html = HtmlReport.Write(
            Samples.Passing with
            {
                Verdict = Verdict.Unproven,
                Results = [Samples.Bounded],
            }
        );

        Assert.Contains("Unproven: the loss may be over budget", html, StringComparison.Ordinal);
        Assert.Contains("The budget of 0.154 bits lies inside that range", html, StringComparison.Ordinal);
    }

    [Fact]
    public void A_pass_does_not_hide_its_findings() =>
        Assert.Contains(
            "1 finding still needs attention",
            HtmlReport.Write(Samples.Passing with { Findings = [new("LEAK004", "Too much overlap.", "")] }),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(0, "<td>0</td>", "<td>?</td>")]
    [InlineData(1, "<td>?</td>", "<td>0</td>")]
    public void An_absent_pair_shares_nobody_only_if_none_was_omitted(long omitted, string shown, string notShown)
    {
        string html = HtmlReport.Write(Samples.Named("sum", 3, 1, 0) with { OmittedOverlaps = omitted });

        Assert.Contains(shown, html, StringComparison.Ordinal);
        Assert.DoesNotContain(notShown, html, StringComparison.Ordinal);
        Assert.Contains(">&gt;99</td>", html, StringComparison.Ordinal);
    }

    [Fact]
    public void The_matrix_of_a_large_report_holds_the_worst_cohorts_executions()
    {
        Report large = Samples.Large(500);
        string html = HtmlReport.Write(
            large with
            {
                Results = [large.Results[0] with { Executions = ["Payroll.Monthly[month=200]"] }],
            }
        );

        Assert.Contains("<th scope=\"row\"><bdi>Payroll.Monthly[month=200]</bdi>", html, StringComparison.Ordinal);
        Assert.Contains("It shows 10 of 500 executions", html, StringComparison.Ordinal);
    }

    [Fact]
    public void The_largest_report_is_under_two_megabytes() =>
        Assert.InRange(
            Encoding.UTF8.GetByteCount(HtmlReport.Write(Samples.Named(new string('&', 2000), 2500, 1000, 3000))),
            1,
            2_000_000
        );

    [Fact]
    public void Any_curve_is_drawn_inside_its_frame()
    {
        double[] values = [0, -1, 1e-300, 1e-8, 1, 20, 1e7, 1e300, double.PositiveInfinity, double.NaN];
        var shapes = values
            .SelectMany(_ => values, (a, b) => new CurvePoint[] { new(a, b), new(b, a) })
            .Append([])
            .Append([new(2, 0)]);

        Assert.All(shapes, points =>
        {
            CurvePoint today = points.FirstOrDefault();
            var curves = new Curves(
                [new("who", "sum", points, today, today.X)],
                [new("a", "b", points, points, today.X, today.Bits)],
                [new("who", "sum", points, today.Bits)]
            );
            string html = HtmlReport.Write(Samples.Empty with { Curves = curves });

            Assert.Equal(3, html.Split("viewBox=\"0 0 400 258\"").Length - 1);
            Assert.DoesNotMatch(@"NaN|Infinity|(translate\(|""M|\dL)(\d{4}|[4-9]\d\d|[\d.]+ (-|[3-9]\d\d))", html);
        });
    }
}
