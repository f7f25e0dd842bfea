namespace Leakage.Reporting.Tests;

public class BasisTests
{
    private static readonly ExecutionRow Admitted = new("Service.Average", "salary", 0, "Service.cs:9")
    {
        Basis = Basis.Ledger,
    };

    private static readonly Report OnlyAdmitted = Samples.Passing with
    {
        Executions = [Admitted],
        Results = [],
        Overlaps = [],
    };

    [Fact]
    public void A_build_whose_sums_are_all_admitted_says_so_in_every_format()
    {
        Assert.Contains("\"basis\": \"ledger\"", JsonReport.Write(OnlyAdmitted), StringComparison.Ordinal);
        Assert.Contains("known at run time", HtmlReport.Write(OnlyAdmitted), StringComparison.Ordinal);
        Assert.All([HtmlReport.Write(OnlyAdmitted), MarkdownReport.Write(OnlyAdmitted)], text =>
        {
            Assert.Contains("Pass: every sum goes through a ledger", text, StringComparison.Ordinal);
            Assert.Contains("A ledger sees only ids.", text, StringComparison.Ordinal);
            Assert.DoesNotContain("Counts are minimums.", text, StringComparison.Ordinal);
        });
        Assert.Contains("opened only if", MarkdownReport.Summary(OnlyAdmitted), StringComparison.Ordinal);
    }

    [Fact]
    public void A_mixed_report_counts_each_basis()
    {
        var declared = new ExecutionRow("Study.Sum", "salary", 30, "Study.cs:4");

        string markdown = MarkdownReport.Write(Samples.Passing with { Executions = [declared, declared, Admitted] });

        Assert.Contains("A ledger holds 1 execution to the budget", markdown, StringComparison.Ordinal);
        Assert.Contains("For the other 2,", markdown, StringComparison.Ordinal);
        Assert.Contains("Counts are minimums.", markdown, StringComparison.Ordinal);
    }

    [Fact]
    public void A_report_with_no_ledger_is_declared()
    {
        Assert.Contains("\"basis\": \"declared\"", JsonReport.Write(Samples.Passing), StringComparison.Ordinal);
        Assert.DoesNotContain("ledger", MarkdownReport.Write(Samples.Passing), StringComparison.Ordinal);
    }
}
