using System.Globalization;
using System.Text.Json;

namespace Leakage.Package.Tests;

[Collection(nameof(Feed))]
public sealed class EnforcementTests(Feed feed)
{
    [Fact]
    public async Task Five_participants_warn_on_a_desk_and_fail_in_CI_and_six_pass()
    {
        var app = new Consumer(
            feed,
            "PayGap",
            "<OutputType>Exe</OutputType><ErrorLog>build.sarif,version=2.1</ErrorLog>"
        )
            .WithStudy("5")
            .Write("Program.cs", Sources.Program);
        Assert.Contains(
            " 6 participants",
            (await app.BuildAsync()).Expect("warning LEAK001").Line("LEAK001"),
            StringComparison.Ordinal
        );

        var compiled = app.CompiledAt;
        Directory.Delete(app.Reports, recursive: true);
        (await app.BuildAsync()).Expect();
        Assert.Equal(compiled, app.CompiledAt);
        Assert.Equal("fail", app.Report.Text("verdict"));

        Directory.Delete(app.Reports, recursive: true);
        app.Variables["CI"] = "true";
        (await app.BuildAsync()).Expect("error LEAK001");
        var result = Assert.Single(app.Report.Rows("results"));
        Assert.Equal(("fail", 6d), (result.Text("verdict"), result.Number("requiredParticipants")));
        Assert.Equal(Sources.LossOfFive, result.Number("lossBits"), Sources.Tolerance);
        AssertFiguresInSarif(app.At("build.sarif"));

        // A failed build must not count as up to date.
        (await app.BuildAsync()).Expect("error LEAK001");

        (await app.WithStudy("6").BuildAsync()).Expect();
        Assert.Equal("pass", app.Report.Text("verdict"));
        Assert.Equal(Sources.LossOfSix, app.Report.Rows("results")[0].Number("lossBits"), Sources.Tolerance);
        Assert.Equal("4 True", await app.RunAsync());
        Assert.Equal(
            ["Leakage.Annotations.dll", "PayGap.dll"],
            Directory
                .GetFiles(app.Output, "*.dll", SearchOption.AllDirectories)
                .Select(Path.GetFileName)
                .Order(StringComparer.Ordinal)
        );

        (await app.Write("Broken.cs", "class Broken {").BuildAsync()).Expect("error CS1513");
        Assert.Empty(ReportFiles.In(app.Reports));
    }

    [Fact]
    public async Task The_property_overrules_each_sign_of_CI()
    {
        var library = new Consumer(feed, "Signs").WithStudy("5");
        (await library.BuildAsync("-p:ContinuousIntegrationBuild=true")).Expect("error LEAK001");

        library.Variables["TF_BUILD"] = "True";
        (await library.BuildAsync("-p:LeakageEnforce=false")).Expect("warning LEAK001");
        (await library.BuildAsync("-p:LeakageEnforce=yes")).Expect("error LEAK100");

        // Visual Studio sets this before a run, and would skip analyzers.
        (await library.BuildAsync("-p:IsImplicitlyTriggeredBuild=true")).Expect("error LEAK001");
    }

    [Fact]
    public async Task Switching_analyzers_off_fails_an_enforcing_build_only()
    {
        const string Removal = """
            <Target Name="RemoveAnalyzers" BeforeTargets="CoreCompile" Condition="'$(Remove)' == 'true'">
              <ItemGroup><Analyzer Remove="@(Analyzer)" /></ItemGroup>
            </Target>
            """;
        var library = new Consumer(feed, "SwitchedOff", targets: Removal).WithStudy("6");
        (await library.BuildAsync("-p:RunAnalyzers=false")).Expect();

        library.Variables["CI"] = "true";

        // The repeat finds nothing to compile.
        foreach (
            string setting in new[] { "RunAnalyzersDuringBuild=false", "RunAnalyzers=false", "RunAnalyzers=false" }
        )
        {
            Assert.Contains(
                setting,
                (await library.BuildAsync("-p:" + setting)).Expect("error LEAK103").Line("LEAK103"),
                StringComparison.Ordinal
            );
            Assert.Equal(ReportFiles.Names, ReportFiles.In(library.Reports));
        }

        (await library.BuildAsync()).Expect();
        (await library.BuildAsync("-p:Remove=true")).Expect("error LEAK103");
        Assert.Empty(ReportFiles.In(library.Reports));
    }

    [Fact]
    public async Task Every_way_of_suppressing_passes_an_enforcing_build_and_leaves_the_verdict()
    {
        var library = new Consumer(feed, "Suppressed", "<LeakageEnforce>true</LeakageEnforce>")
            .WithStudy("5")
            .Write(
                "Pragma.cs",
                Sources.Study("5", "Pragma", "#pragma warning disable LEAK001 // All five have agreed.")
            )
            .Write(
                "Marked.cs",
                Sources.Study(
                    "5",
                    "Marked",
                    """[System.Diagnostics.CodeAnalysis.SuppressMessage("Privacy", "LEAK001", Justification = "All five have agreed.")]"""
                )
            )
            .Write("Silenced.cs", Sources.Study("5", "Silenced"))
            .Write("Lowered.cs", Sources.Study("5", "Lowered"))
            .Write(
                ".editorconfig",
                "[Silenced.cs]\ndotnet_diagnostic.LEAK001.severity = none\n[Lowered.cs]\ndotnet_diagnostic.LEAK001.severity = warning\n"
            );
        Assert.Contains(
            "Study.cs(",
            (await library.BuildAsync()).Expect("error LEAK001", "warning LEAK001").Line("error LEAK001"),
            StringComparison.Ordinal
        );

        File.Delete(library.At("Study.cs"));
        Assert.Contains(
            "Lowered.cs(",
            (await library.BuildAsync()).Expect("warning LEAK001").Line("LEAK001"),
            StringComparison.Ordinal
        );
        Assert.Equal(
            ["fail", "fail", "fail", "fail"],
            library.Report.Rows("results").Select(result => result.Text("verdict"))
        );

        File.Delete(library.At(".editorconfig"));
        (await library.BuildAsync()).Expect("error LEAK001", "error LEAK001");

        (await library.BuildAsync("-p:NoWarn=LEAK001")).Expect();
        Assert.Equal("fail", library.Report.Text("verdict"));
        (await library.BuildAsync()).Expect("error LEAK001", "error LEAK001");
    }

    private static void AssertFiguresInSarif(string path)
    {
        var finding = Assert.Single(JsonElement.Parse(File.ReadAllText(path)).Rows("runs")[0].Rows("results"), result =>
            result.Text("ruleId") == "LEAK001"
        );
        double Figure(string name) =>
            double.Parse(
                finding.GetProperty("properties").GetProperty("customProperties").Text(name),
                CultureInfo.InvariantCulture
            );
        Assert.Equal("error", finding.Text("level"));
        Assert.Equal(Sources.LossOfFive, Figure("lossBits"), Sources.Tolerance);
        Assert.Equal(0.05 * Sources.PriorBits, Figure("budgetBits"), 1e-6);
        Assert.Equal(6, Figure("requiredParticipants"));
    }
}
