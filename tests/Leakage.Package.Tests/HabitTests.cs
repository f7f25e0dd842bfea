namespace Leakage.Package.Tests;

/// <summary>Project settings that users already have.</summary>
[Collection(nameof(Feed))]
public sealed class HabitTests(Feed feed)
{
    private const string Strict =
        "<TreatWarningsAsErrors>true</TreatWarningsAsErrors><GenerateDocumentationFile>true</GenerateDocumentationFile>";
    private const string UsesReport =
        "namespace Survey { internal static class NAME { public static bool Passes => LeakageReport.IsWithinBudget; } }";

    private static readonly string[] Frameworks = ["netstandard2.0", "net48", "net10.0"];

    [Fact]
    public async Task Strict_projects_on_old_frameworks_build_in_parallel_and_share_their_internals()
    {
        string properties =
            $"{Strict}<TargetFramework /><TargetFrameworks>{string.Join(';', Frameworks)}</TargetFrameworks><LangVersion>7.3</LangVersion>";

        // All frameworks of the library write to the same two folders at once.
        const string OwnFolders = """
            <EmitCompilerGeneratedFiles>true</EmitCompilerGeneratedFiles>
            <CompilerGeneratedFilesOutputPath>obj/kept</CompilerGeneratedFilesOutputPath>
            <LeakageReportDirectory>privacy\latest</LeakageReportDirectory>
            """;
        var library = new Consumer(
            feed,
            "Friends/Core",
            properties + OwnFolders,
            Consumer.Analyzers + """<InternalsVisibleTo Include="Friend" />"""
        )
            .WithStudy("6")
            .Write("Consent.cs", UsesReport.Replace("NAME", "Consent", StringComparison.Ordinal));
        var friend = new Consumer(
            feed,
            "Friends/Friend",
            properties,
            Consumer.Analyzers + """<ProjectReference Include="../Core/Core.csproj" />"""
        )
            .Write("Second.cs", Sources.Study("25", "Second"))
            .Write("Notice.cs", UsesReport.Replace("NAME", "Notice", StringComparison.Ordinal));
        friend.Variables["CI"] = "true";

        (await friend.BuildAsync("-m:3")).Expect();
        Assert.Equal("pass", ReportFiles.Read(library.At("privacy/latest")).Text("verdict"));
        Assert.Empty(ReportFiles.In(library.Reports));
        Assert.All(Frameworks, framework =>
            Assert.Equal(
                "Second.Reveal",
                Assert
                    .Single(ReportFiles.Read(friend.At($"bin/Debug/{framework}/leakage")).Rows("executions"))
                    .Text("name")
            )
        );
    }

    [Fact]
    public async Task Kept_generated_files_hold_the_class_only_and_cleaning_removes_the_reports()
    {
        const string Properties = """
            <EmitCompilerGeneratedFiles>true</EmitCompilerGeneratedFiles>
            <CompilerGeneratedFilesOutputPath>Generated</CompilerGeneratedFilesOutputPath>
            <LeakageReportDirectory>$(MSBuildProjectDirectory)/reports</LeakageReportDirectory>
            """;
        var library = new Consumer(
            feed,
            "Jürgen's café #1/Kept",
            Properties,
            Consumer.Analyzers + """<Compile Remove="Generated/**" />"""
        ).WithStudy("5");
        (await library.BuildAsync("-p:LeakageEnforce=true")).Expect("error LEAK001");
        Assert.Equal(
            "Study.cs:13",
            Assert.Single(ReportFiles.Read(library.At("reports")).Rows("executions")).Text("location")
        );
        Assert.Equal(
            ["LeakageReport.g.cs"],
            Directory.GetFiles(library.At("Generated"), "*", SearchOption.AllDirectories).Select(Path.GetFileName)
        );

        (await library.Write("reports/notes.txt", "The user's own.").DotnetAsync("clean")).Expect();
        Assert.Equal(["notes.txt"], ReportFiles.In(library.At("reports")));
        Assert.Empty(ReportFiles.In(library.At("obj/Debug/net10.0/leakage")));
    }

    [Fact]
    public async Task A_report_folder_that_cannot_be_made_is_a_coded_error()
    {
        var library = new Consumer(feed, "Blocked").WithStudy("6");
        Assert.Contains(
            "Study.cs",
            (await library.BuildAsync("-p:LeakageReportDirectory=Study.cs")).Expect("error LEAK101").Line("LEAK101"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_trimmed_program_publishes_without_warnings_and_runs()
    {
        const string Trimmed =
            "<OutputType>Exe</OutputType><PublishTrimmed>true</PublishTrimmed><DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>";
        var app = new Consumer(feed, "Trimmed", Strict + Trimmed).WithStudy("6").Write("Program.cs", Sources.Program);
        (await app.DotnetAsync("publish", "-o", "out")).Expect();
        Assert.Equal(
            "4 True",
            (await Command.RunAsync(app.At("out/Trimmed"), [], app.At("out"), [])).Expect().Output.Trim()
        );
        Assert.Empty(Directory.GetFiles(app.At("out"), "report.*", SearchOption.AllDirectories));
    }
}
