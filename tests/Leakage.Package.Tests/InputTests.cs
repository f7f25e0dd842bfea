namespace Leakage.Package.Tests;

/// <summary>What a build must take into account beside the project's own source files.</summary>
[Collection(nameof(Feed))]
public sealed class InputTests(Feed feed)
{
    [Fact]
    public async Task A_roster_is_read_in_its_code_page_whatever_the_machines_is()
    {
        var project = new Consumer(feed, "CodePages").Write(
            "Study.cs",
            """
            using Leakage;

            [PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.1)]
            [Participants("west", Roster = "west.csv", CountColumn = "people")]
            [Participants("east", Roster = "east.csv", CountColumn = "people", CodePage = 1251)]
            [Execution("town", "west", "east", GroupBy = "town")]
            internal class Study;
            """
        );
        var codePages = System.Text.CodePagesEncodingProvider.Instance;
        await File.WriteAllBytesAsync(
            project.At("west.csv"),
            codePages.GetEncoding(1252).GetBytes("town,people\r\nB\u0153uf,9\r\n")
        );
        await File.WriteAllBytesAsync(
            project.At("east.csv"),
            codePages.GetEncoding(1251).GetBytes("town,people\r\n\u041E\u043C\u0441\u043A,9\r\n")
        );

        (await project.BuildAsync()).Expect();

        var names = project.Report.Rows("executions").Select(execution => execution.Text("name"));
        Assert.Equal(["town[town=B\u0153uf]", "town[town=\u041E\u043C\u0441\u043A]"], names);
    }

    [Fact]
    public async Task An_application_is_judged_together_with_its_library()
    {
        new Consumer(feed, "Layers/Totals", "<ProduceReferenceAssembly>true</ProduceReferenceAssembly>")
            .Write("Mpc.cs", Sources.Mpc)
            .Write(
                "Payroll.cs",
                $$"""
                using Leakage;

                namespace Survey;

                {{Sources.Salary}}
                [LossBudget(Percent = 5)]
                public sealed class Payroll
                {
                    [Participants(30)] public double[] Staff { get; set; }
                    [Participants(1)] public double[] Director { get; set; }

                    public double All() => Mpc.Average([.. Staff, .. Director]);
                }
                """
            );

        // The package reaches the application through the library alone.
        var app = new Consumer(
            feed,
            "Layers/Front",
            "<OutputType>Exe</OutputType>",
            """<ProjectReference Include="../Totals/Totals.csproj" />"""
        ).Write("Program.cs", "System.Console.WriteLine(Survey.Mpc.Average(new Survey.Payroll().Staff));");
        Assert.Contains(
            "Program.cs(",
            (await app.BuildAsync()).Expect("warning LEAK003").Line("LEAK003"),
            StringComparison.Ordinal
        );
        Assert.True(File.Exists(app.At("../Totals/obj/Debug/net10.0/ref/Totals.dll")));
        Assert.Equal("pass", ReportFiles.Read(app.At("../Totals/bin/Debug/net10.0/leakage")).Text("verdict"));

        var disclosed = Assert.Single(app.Report.Rows("results"), result =>
            result.GetProperty("disclosed").GetBoolean()
        );
        Assert.Equal("Payroll.Director", Assert.Single(disclosed.Rows("sets")).GetString());
    }

    [Fact]
    public async Task A_change_to_the_roster_alone_changes_the_verdict()
    {
        var library = new Consumer(feed, "Rostered").WithStudy(Sources.Roster).Write("staff.csv", Sources.RosterOfFive);
        string roster = library.At("staff.csv");
        (await library.BuildAsync()).Expect("warning LEAK001");
        Assert.Equal("fail", library.Report.Text("verdict"));

        await File.AppendAllTextAsync(roster, "i6,Newcomer\n");
        (await library.BuildAsync()).Expect();
        Assert.Equal("pass", library.Report.Text("verdict"));

        // An export that is copied or unzipped into place keeps its own date.
        library.Write("staff.csv", Sources.RosterOfFive);
        File.SetLastWriteTimeUtc(roster, library.CompiledAt.AddDays(-1));
        (await library.BuildAsync()).Expect("warning LEAK001");

        File.Delete(roster);
        (await library.BuildAsync()).Expect("error LEAK101");
        Assert.NotEqual("pass", library.Report.Text("verdict"));
    }

    [Fact]
    public async Task Calls_in_another_generators_output_reach_the_report()
    {
        // The analyzer is told the path for its report, which has to survive these letters.
        var library = new Consumer(feed, "Zoë's #2 100%/Generated", targets: await Neighbour.TargetAsync(feed))
            .WithStudy("6")
            .Write("Hidden.cs.in", Sources.Study("5", "Hidden"))
            .Write(
                "Untraced.cs.in",
                "static class Untraced { static double Reveal() => Survey.Mpc.Average(new double[System.Console.Read()]); }"
            );
        (await library.BuildAsync("-p:LeakageEnforce=true")).Expect(
            "error LEAK001",
            "error LEAK006",
            Neighbour.Warning
        );
        Assert.Contains(library.Report.Rows("executions"), execution =>
            (execution.Text("name"), execution.Text("location")) == ("Hidden.Reveal", "Hidden.g.cs:13")
        );
        Assert.Equal("fail", library.Report.Text("verdict"));

        (await library.Write("Hidden.cs.in", "").BuildAsync()).Expect("warning LEAK006", Neighbour.Warning);
        Assert.Single(library.Report.Rows("notAnalysed"));
        Assert.Equal("unproven", library.Report.Text("verdict"));
    }
}
