namespace Leakage.Package.Tests;

/// <summary>The same study in each process that can compile it, always beside an analyzer with another MathNet.</summary>
[Collection(nameof(Feed))]
public sealed class CompilerTests(Feed feed)
{
    private const string Toolset = "Microsoft.Net.Compilers.Toolset";
    private const string OwnCompiler = "<RoslynCompilerType>Custom</RoslynCompilerType>";
    private const string Server = "<UseSharedCompilation>true</UseSharedCompilation>";
    private const string NoServer = "<UseSharedCompilation>false</UseSharedCompilation>";

    [SkippableFact]
    public async Task Reports_are_the_same_in_every_culture_and_folder_with_and_without_the_server()
    {
        var (first, server) = await BuildAsync("Plain", Server, neighbourFirst: false);
        Assert.Contains("host=VBCSCompiler", server, StringComparison.Ordinal);

        foreach (
            var (culture, folder, neighbourFirst) in new[]
            {
                ("fi-FI", "Väinö's työ #1", true),
                ("de-DE", "deeper/still", false),
                ("tr-TR", "ışık İzmir", true),
            }
        )
        {
            var (other, host) = await BuildAsync(
                folder,
                NoServer,
                neighbourFirst,
                locale: culture.Replace('-', '_') + ".UTF-8"
            );
            Skip.If(OperatingSystem.IsWindows(), "Windows takes no culture from the environment.");
            Assert.Contains("host=csc", host, StringComparison.Ordinal);
            Assert.Contains("culture=" + culture, host, StringComparison.Ordinal);
            Assert.Contains("own=4.15.0.0 factorial=120", host, StringComparison.Ordinal);
            Assert.Contains("MathNet.Numerics/5.0.0.0", host, StringComparison.Ordinal);
            Assert.All(ReportFiles.Names, name =>
                Assert.Equal(
                    File.ReadAllBytes(Path.Combine(first.Reports, name)),
                    File.ReadAllBytes(Path.Combine(other.Reports, name))
                )
            );
        }
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_NET_Framework_compiler_loads_every_dependency(bool neighbourFirst)
    {
        string? mono = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "mono"))
            .FirstOrDefault(File.Exists);
        if (mono is null || OperatingSystem.IsWindows())
        {
            throw new SkipException("Mono was not found on PATH. Debian calls it mono-devel.");
        }

        string tools = feed.Folder("mono"),
            script = Path.Combine(tools, "csc-mono");
        await File.WriteAllTextAsync(
            script,
            "#!/bin/sh\nexec mono \"$NUGET_PACKAGES/microsoft.net.compilers.toolset/4.14.0/tasks/net472/csc.exe\" \"$@\"\n"
        );
        File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

        string properties =
            $"{OwnCompiler}{NoServer}<TargetFramework>net48</TargetFramework><OutDir>bin/Debug/net10.0/</OutDir><CscToolPath>{tools}</CscToolPath><CscToolExe>csc-mono</CscToolExe>";
        var (_, host) = await BuildAsync(
            neighbourFirst ? "MonoFirst" : "MonoLast",
            properties,
            neighbourFirst,
            Consumer.Reference(Toolset, "4.14.0")
        );

        // MathNet has no strong name, so here the first copy to be needed serves both analyzers.
        Assert.All(
            [
                "host=csc.exe",
                "factorial=120",
                "Microsoft.CodeAnalysis/4.14.",
                neighbourFirst ? "MathNet.Numerics/4.15." : "MathNet.Numerics/5.0.",
                "Sylvan.Data.Csv/",
                "System.Numerics.Vectors/",
            ],
            fact => Assert.Contains(fact, host, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Too_old_a_compiler_gives_a_coded_message()
    {
        var library = new Consumer(
            feed,
            "Old",
            OwnCompiler + "<TargetFramework>netstandard2.0</TargetFramework>",
            Consumer.Analyzers + Consumer.Reference(Toolset, "4.0.1")
        ).WithStudy("6");
        Assert.Contains(
            "roslyn4.0",
            (await library.BuildAsync()).Expect("error LEAK104").Line("LEAK104"),
            StringComparison.Ordinal
        );
    }

    /// <summary>Asserts the study's figures, and gives what the neighbour says about the compiler.</summary>
    private async Task<(Consumer Library, string Host)> BuildAsync(
        string folder,
        string properties,
        bool neighbourFirst,
        string items = "",
        string? locale = null
    )
    {
        var library = new Consumer(
            feed,
            folder + "/Hosted",
            properties,
            Consumer.Analyzers + items,
            await Neighbour.TargetAsync(feed, neighbourFirst)
        ).WithEveryDependencyInUse();
        library.Variables["LC_ALL"] = locale ?? "C.UTF-8";
        var built = (await library.BuildAsync()).Expect("warning LEAK001", Neighbour.Warning);
        Assert.Equal(["fail", "pass"], library.Report.Rows("results").Select(result => result.Text("verdict")));
        Assert.Equal(Sources.LossOfFive, library.Report.Rows("results")[0].Number("lossBits"), Sources.Tolerance);
        Assert.Equal(Sources.LossOfTwoPoisson, library.Report.Rows("results")[1].Number("lossBits"), 1e-6);
        return (library, built.Line(Neighbour.Warning));
    }
}
