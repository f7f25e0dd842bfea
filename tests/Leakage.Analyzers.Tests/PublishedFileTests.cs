using System.Text;
using Leakage.Analyzers.Source;
using Leakage.Studies.Findings;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.Analyzers.Tests;

/// <summary>Files as statistical offices and spreadsheets write them.</summary>
public class PublishedFileTests
{
    private const string WithTotals = """
        firm,group,people
        Oak,Women,12
        Oak,Men,14
        Oak,Total,26
        Elm,Women,20
        Elm,Men,30
        Elm,Total,50
        """;

    [Theory]
    [InlineData(WithTotals, "group <> 'Total'", null, "26 50")]
    [InlineData(WithTotals, null, "group <> 'Total'", "26 50")]
    [InlineData(WithTotals, "group = 'Total'", null, "26 50")]
    [InlineData("firm,area,people\nOak,Total,26\nElm,Total,50\nAsh,Total,31", null, null, "26 50 31")]
    [InlineData("firm,people\nOak,26\nElm,50\nAsh,na", "firm <> 'Ash'", null, "26 50")]
    [InlineData("firm,people\nOak,26\nAsh,:\nElm,50", null, "people IS NOT NULL", "26 50")]
    [InlineData("firm,people\nOak,26\nElm,50\nTotal,76", "firm = 'Total'", null, "76")]
    [InlineData("firm,people\nOak,26\nElm,50\nSum,76", "firm <> 'Sum'", null, "26 50")]
    [InlineData("firm,note,people\nOak,Zo\uFFFD,26\nElm,,50", null, null, "26 50")]
    public async Task What_the_study_does_not_use_is_no_error(string csv, string? ofSet, string? ofSum, string sizes)
    {
        var built = await HeadCountsAsync(csv, ofSet, ofSum);

        Assert.Equal(sizes, built.Gives("").AdvisesNothingOf("LEAK009").Sizes);
    }

    [Theory]
    [InlineData(WithTotals, null, "line 4: The row is labelled as a total")]
    [InlineData(WithTotals, "group <> 'Men'", "line 4: The row is labelled as a total")]
    [InlineData("firm,people\nOak,26\nSub-total:,26\nElm,50", null, "line 3: The row is labelled as a total")]
    [InlineData("firm,people\nOak,26\nElm,50\nSum,76", null, "line 4: The last row looks like a footer")]
    [InlineData("firm,people\nOak,26\nAsh,na\nElm,50", null, "line 3: The cell in column 'people' must be")]
    [InlineData("firm,people\nOak,26\nZo\uFFFD,50", null, "line 3: A character was lost")]
    public async Task What_it_uses_is_judged(string csv, string? ofSet, string message) =>
        (await HeadCountsAsync(csv, ofSet, ofSum: null)).Says("LEAK101", message);

    [Theory]
    [InlineData("firm,group,people\nOak,F,2\nOak,M,3\nOak,Both,5\nElm,F,20\nElm,M,30\nElm,Both,50", "lines 4 and 7")]
    [InlineData(
        "firm,group,people\nOak,Oak all,9\nOak,F,4\nOak,M,5\nElm,Elm all,15\nElm,F,7\nElm,M,8",
        "lines 2 and 5"
    )]
    [InlineData(
        "firm,code,group,share,people\nOak,1,F,50,6\nOak,2,M,50,6\nOak,0,Both,100,12\nElm,1,F,40,8\nElm,2,M,60,12\nElm,0,Both,100,20",
        "lines 4 and 7"
    )]
    [InlineData("firm,group,people\nOak,F,405\nOak,M,300\nOak,Both,700\nElm,F,9\nElm,M,70", "line 4")]
    [InlineData("firm,group,people\nOak,Any,270\nOak,F,120\nOak,M,150\nOak,Young,33\nOak,Old,237", "line 2")]
    public async Task Rows_that_add_up_their_siblings_are_in_doubt(string csv, string lines) =>
        (await HeadCountsAsync(csv, ofSet: null, ofSum: null)).Advises("LEAK009", lines, "'group'");

    [Fact]
    public async Task Counts_that_add_up_once_by_chance_are_not()
    {
        const string Csv =
            "firm,group,people\nOak,A,4\nOak,B,5\nOak,C,9\nElm,A,7\nElm,B,8\nElm,C,11\nAsh,A,6\nAsh,B,6\nAsh,C,7";

        (await HeadCountsAsync(Csv, ofSet: null, ofSum: null)).Gives("").AdvisesNothingOf("LEAK009");
    }

    [Theory]
    [InlineData("Total,North,31000", "")]
    [InlineData("Total,,31000", "LEAK101")]
    [InlineData("Total,North,150000", "LEAK101")]
    public async Task In_a_list_of_people_a_total_is_known_by_a_gap_or_a_sum(string row, string rules)
    {
        string five = string.Concat(Enumerable.Repeat("Acme,North,30000\n", 5));
        var project = UserProject.Class(
            UserProject.Normal + """[Participants("staff", Roster = "r.csv")] [Execution("all", "staff")]""",
            ""
        );

        (await (project with { Files = [("r.csv", $"employer,site,pay\n{five}{row}\n{five}")] }).BuildAsync()).Gives(
            rules
        );
    }

    [Theory]
    [InlineData("kind = 'staff'", "")]
    [InlineData("TRUE", "LEAK101")]
    public async Task An_id_is_needed_only_in_a_row_that_is_summed(string where, string rules)
    {
        string staff = string.Concat(Enumerable.Range(1, 9).Select(id => $"{id},staff\n"));
        var project = UserProject.Class(
            UserProject.Normal
                + $"""[Participants("all", Roster = "r.csv", IdColumn = "id")] [Execution("sum", "all", Where = "{where}")]""",
            ""
        );

        (await (project with { Files = [("r.csv", $"id,kind\nNA,vacant\n{staff}")] }).BuildAsync()).Gives(rules);
    }

    [Theory]
    [InlineData("staff.csv")]
    [InlineData("sample.csv")]
    public async Task A_sample_with_a_Where_is_taken_from_the_matching_rows(string sampleFile)
    {
        // Clerks earn 1 or 2, and the one director 10 or 100: the sum of 9 clerks cannot hide that bit.
        string clerks = string.Concat(Enumerable.Range(0, 9).Select(i => $"2025,Clerk,{1 + (i % 2)}\n"));
        string csv = $"year,job,pay\n2024,Director,10\n2025,Director,100\n{clerks}";
        string Input(string job) =>
            $"""[PrivateInput(Distribution.Empirical, File = "{sampleFile}", Column = "pay", Resolution = 1, Where = "job = '{job}'")]""";
        var project = UserProject.Class(
            Input("Clerk")
                + Input("Director")
                + """[LossBudget(Bits = 0.5)] [Participants("staff", Roster = "staff.csv")] [Execution("all", "staff", Where = "year = 2025")]""",
            ""
        );

        var built = await (project with { Files = [("staff.csv", csv), ("sample.csv", csv)] }).BuildAsync();

        built.Says("LEAK003", "line 3");
        Assert.Equal(1, built.WorstBits, 1e-9);
    }

    [Fact]
    public async Task A_sample_leaves_out_missing_values_and_the_reports_say_how_many()
    {
        var project = UserProject.Class(
            """[PrivateInput(Distribution.Empirical, File = "pay.csv", Column = "pay", Resolution = 10), LossBudget(Bits = 0.5)]""",
            "double Run([Participants(30)] long[] staff) => Mpc.Sum(staff);"
        );

        var built = await (
            project with
            {
                Files = [("pay.csv", "id,pay\n1,10\n2,\n3,20\n4,NA\n5,x\n6,30\n7,40\n")],
            }
        ).BuildAsync();

        Assert.Equal(2, built.Gives("").Results[0].GetProperty("priorBits").GetDouble(), 1e-9);
        Assert.All(["report.json", "report.md", "report.html"], name =>
            Assert.Contains("3 empty or NA cells left out", built.File(name), StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(1252, 65001, "Zo\u00EB \u0160ik")]
    [InlineData(1252, 1251, "Zo\u00EB \u0160ik")]
    [InlineData(1251, 1252, "\u0418\u0432\u0430\u043D")]
    public void A_file_reads_the_same_whatever_the_compiler_took_it_for(int written, int compilers, string name)
    {
        string path = Path.GetTempFileName();
        byte[] bytes = FileText.EncodingOf(written).GetBytes($"name\r\n{name}\r\n");
        File.WriteAllBytes(path, bytes);
        var source = SourceText.From(bytes, bytes.Length, FileText.EncodingOf(compilers));

        string text = FileText.Of(path, source, FileText.EncodingOf(written));
        string unsaved = FileText.Of(
            path,
            SourceText.From("name\r\n\uFFFD", Encoding.UTF8),
            FileText.EncodingOf(written)
        );
        File.Delete(path);

        Assert.Equal($"name\r\n{name}\r\n", text);
        Assert.Equal("name\r\n\uFFFD", unsaved);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1234)]
    [InlineData(int.MaxValue)]
    public void An_unknown_code_page_is_refused(int codePage) =>
        Assert.Equal("LEAK100", Assert.Throws<RefusalException>(() => FileText.EncodingOf(codePage)).Rule);

    private static Task<Built> HeadCountsAsync(string csv, string? ofSet, string? ofSum)
    {
        static string Where(string condition) => condition is null ? "" : $", Where = \"{condition}\"";

        string attributes = $"""
            [Participants("staff", Roster = "heads.csv", CountColumn = "people"{Where(ofSet)})]
            [Execution("byFirm", "staff", GroupBy = "firm"{Where(ofSum)})]
            """;
        var project = UserProject.Class(UserProject.Normal + attributes, "") with { Files = [("heads.csv", csv)] };
        return project.BuildAsync();
    }
}
