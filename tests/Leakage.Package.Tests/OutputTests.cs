using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.Json;

namespace Leakage.Package.Tests;

/// <summary>What a build leaves behind says what it found, and no more.</summary>
[Collection(nameof(Feed))]
public sealed class OutputTests(Feed feed)
{
    private const string Verdict = """
        System.Console.WriteLine(System.FormattableString.Invariant(
            $"{Survey.LeakageReport.IsWithinBudget} {Survey.LeakageReport.WorstLossBits:F3} {Survey.LeakageReport.Markdown}"));
        """;

    [Fact]
    public async Task A_sum_in_a_Razor_page_reaches_the_generated_class_and_no_report_reaches_the_symbols()
    {
        const string Properties = "<DebugType>embedded</DebugType><ErrorLog>build.sarif,version=2.1</ErrorLog>";
        var site = new Consumer(feed, "Pay gap #3/Site", Properties, sdk: "Microsoft.NET.Sdk.Web")
            .WithStudy("7")
            .Write("Program.cs", Verdict)
            .Write("A page.cs", "internal static class Spaced;")
            .Write("Index.cshtml", Page("Survey.Mpc.Average(new Survey.Study().Staff.Skip(1))"));

        (await site.BuildAsync()).Expect("warning LEAK003");
        Assert.Equal("fail", site.Report.Text("verdict"));
        Assert.StartsWith("False Infinity", await site.RunAsync(), StringComparison.Ordinal);
        Assert.Contains("LEAK003", await File.ReadAllTextAsync(site.At("build.sarif")), StringComparison.Ordinal);
        Assert.Equal(["LeakageReport.g.cs"], OurDocumentsIn(Path.Combine(site.Output, "Site.dll")));

        var compiled = site.CompiledAt;
        (await site.BuildAsync()).Expect();
        Assert.Equal(compiled, site.CompiledAt);

        // A safe study whose only sum is in a page.
        site.Write("Study.cs", Sources.Study("6").Replace("Mpc.Average(Staff)", "0", StringComparison.Ordinal));
        site.Write("Index.cshtml", Page("Survey.Mpc.Average(new Survey.Study().Staff)"));
        site.Write("Budget.cs", "[assembly: Leakage.LossBudget(Percent = 5)]");
        (await site.BuildAsync("-p:LeakageEnforce=true")).Expect();
        Assert.StartsWith("True 0.137", await site.RunAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Projects_and_frameworks_that_share_a_folder_keep_their_reports()
    {
        const string Shared = "<LeakageReportDirectory>../reports</LeakageReportDirectory>";
        const string TwoFrameworks = "<TargetFramework /><TargetFrameworks>netstandard2.0;net10.0</TargetFrameworks>";
        var alone = new Consumer(feed, "Sharing/Alone", Shared).WithStudy("6");
        string folder = alone.At("../reports");
        string VerdictIn(string subfolder) => ReportFiles.Read(Path.Combine(folder, subfolder)).Text("verdict");

        (await alone.BuildAsync()).Expect();
        Assert.Equal("pass", VerdictIn(""));

        var twice = new Consumer(feed, "Sharing/Twice", Shared + TwoFrameworks).WithStudy(
            "\n#if NET\n5\n#else\n6\n#endif\n"
        );
        (await twice.BuildAsync("-m:2")).Expect("warning LEAK001");
        Assert.Empty(ReportFiles.In(folder));
        Assert.Equal("pass", VerdictIn("Alone"));
        Assert.Equal("pass", VerdictIn("Twice.netstandard2.0"));
        Assert.Equal("fail", VerdictIn("Twice.net10.0"));

        File.Delete(twice.At("Twice.csproj"));
        (await alone.BuildAsync()).Expect();
        Assert.Equal("pass", VerdictIn(""));
        Assert.Equal([".leakage"], Directory.GetDirectories(folder).Select(Path.GetFileName));
    }

    [Fact]
    public async Task No_suppression_hides_what_cannot_be_read_and_each_rule_links_to_its_page()
    {
        const string Suppressions = """
            using System.Diagnostics.CodeAnalysis;
            [assembly: SuppressMessage("Privacy", "LEAK100"), SuppressMessage("Privacy", "LEAK101")]
            """;
        var library = new Consumer(
            feed,
            "Hushed",
            "<NoWarn>LEAK100;LEAK101</NoWarn><ErrorLog>build.sarif,version=2.1</ErrorLog>"
        )
            .WithStudy("-2")
            .Write("Listed.cs", "#pragma warning disable\n" + Sources.Study(Sources.Roster, "Listed"))
            .Write("Suppressions.cs", Suppressions);
        (await library.BuildAsync()).Expect("error LEAK100", "error LEAK101");

        var run = JsonElement.Parse(await File.ReadAllTextAsync(library.At("build.sarif"))).Rows("runs")[0];
        var rules = run.GetProperty("tool").GetProperty("driver").Rows("rules");
        var ours = rules.Where(rule => rule.Text("id").StartsWith("LEAK", StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(ours);
        Assert.All(ours, rule => Assert.Equal($"{Feed.Manual}/rules/{rule.Text("id")}.md", rule.Text("helpUri")));
    }

    [Fact]
    public async Task Doubts_stay_warnings_under_every_switch_but_LeakageStrict()
    {
        const string Doubtful = """
            using System.Collections.Generic;
            using System.Linq;
            using Leakage;

            namespace Survey;

            internal sealed record Pay(
                [PrivateInput(Distribution.Normal, StdDev = 1_000)] double Monthly,
                [PrivateInput(Distribution.Normal, StdDev = 12_000)] double Yearly);

            [LossBudget(Bits = 0.1)]
            internal sealed class Related([Participants(40)] Pay[] staff)
            {
                [LossBudget(Bits = 0.01)]
                private double[] Forgotten { get; set; }

                public double All() => Mpc.Average(staff.Select(pay => pay.Monthly));

                public double Most() => Mpc.Average(staff.Skip(1).Select(pay => pay.Yearly));
            }

            [PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.1)]
            internal static class Refilled
            {
                public static double Twice(double[] old, double[] young) => Reveal(old) + Reveal(young);

                private static double Reveal([Participants(10)] IEnumerable<double> people) => Mpc.Average(people);
            }
            """;
        const string Properties =
            "<LeakageEnforce>true</LeakageEnforce><TreatWarningsAsErrors>true</TreatWarningsAsErrors>";
        var library = new Consumer(feed, "Doubtful", Properties)
            .Write("Mpc.cs", Sources.Mpc)
            .Write("Study.cs", Doubtful);
        (await library.BuildAsync("-warnaserror")).Expect("warning LEAK009", "warning LEAK010", "warning LEAK011");
        Assert.Equal("pass", library.Report.Text("verdict"));

        var strict = await library.BuildAsync("-p:LeakageStrict=true", "-p:TreatWarningsAsErrors=false");
        Assert.NotEqual(0, strict.ExitCode);
        Assert.DoesNotContain("warning LEAK", strict.Output, StringComparison.Ordinal);
        Assert.All(["error LEAK009", "error LEAK010", "error LEAK011"], kind =>
            Assert.Contains(kind, strict.Output, StringComparison.Ordinal)
        );
        Assert.Equal("unproven", library.Report.Text("verdict"));
    }

    private static string Page(string sum) => $"@page\n@using System.Linq\n<p>@({sum})</p>\n";

    /// <summary>The compiler embeds every generated document in the symbols.</summary>
    private static List<string> OurDocumentsIn(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        var entry = image
            .ReadDebugDirectory()
            .Single(entry => entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb);
        using var symbols = image.ReadEmbeddedPortablePdbDebugDirectoryData(entry);
        var reader = symbols.GetMetadataReader();
        var paths = reader.Documents.Select(document => reader.GetString(reader.GetDocument(document).Name));
        return
        [
            .. paths
                .Where(path => path.Contains("Leakage.Analyzers", StringComparison.Ordinal))
                .Select(Path.GetFileName),
        ];
    }
}
