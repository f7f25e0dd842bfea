namespace Leakage.Package.Tests;

[Collection(nameof(Feed))]
public sealed class PackageTests(Feed feed)
{
    private static readonly string Engine = Consumer.Reference("Leakage.Engine", Checkout.Version);

    [Fact]
    public void Packing_gives_four_packages() =>
        Assert.Equal(
            [
                feed.Package("Leakage.Analyzers"),
                feed.Package("Leakage.Engine"),
                feed.Package("Leakage.Runtime"),
                feed.Package("Leakage.Runtime.Postgres"),
            ],
            Directory.GetFiles(feed.Packages).Order(StringComparer.Ordinal)
        );

    [Fact]
    public async Task The_engine_runs_in_a_program_of_its_own()
    {
        // One of two normal inputs loses log2(2 / 1) / 2 bits.
        var app = new Consumer(feed, "EngineAlone", "<OutputType>Exe</OutputType>", Engine).Write(
            "Program.cs",
            """
            using Leakage.Engine;

            System.Console.WriteLine(System.FormattableString.Invariant($"{Loss.Of(Input.Normal(0, 2), 2).Bits:F4} {Loss.Of(Input.Poisson(4), 2).Bits:F4}"));
            """
        );
        (await app.BuildAsync()).Expect();
        Assert.Equal("0.5000 0.5205", await app.RunAsync());
        Assert.Empty(ReportFiles.In(app.Reports));
    }

    [Fact]
    public async Task The_engine_and_the_analyzer_agree_in_one_program()
    {
        var app = new Consumer(feed, "Both", "<OutputType>Exe</OutputType>", Engine + Consumer.Analyzers)
            .WithStudy("6")
            .Write(
                "Program.cs",
                """
                using Leakage;
                using Leakage.Engine;

                var salary = Input.LogNormal(1.6702, 0.145542);
                System.Console.WriteLine(System.FormattableString.Invariant(
                    $"{Planning.LeastParticipants(salary, Budget.Percent(5))} {Loss.Of(salary, 6).Bits:F3} {Survey.LeakageReport.WorstLossBits:F3} {Metric.Shannon} {LossMetric.Shannon} {Distribution.Normal}"));
                """
            );
        (await app.BuildAsync()).Expect();
        Assert.Equal("6 0.137 0.137 Shannon Shannon Normal", await app.RunAsync());
    }

    [Fact]
    public async Task Dotnet_format_applies_the_fixes()
    {
        var library = new Consumer(feed, "Fixed")
            .WithStudy("5")
            .Write(
                "Open.cs",
                Sources.Study("30", "Open").Replace("[LossBudget(Percent = 5)]", "", StringComparison.Ordinal)
            );
        (await library.DotnetAsync("format", "analyzers", "--diagnostics", "LEAK001", "LEAK007")).Expect();
        Assert.Equal(Sources.Study("6"), await File.ReadAllTextAsync(library.At("Study.cs")));
        Assert.Contains(
            "[LossBudget(Bits = 0)]",
            await File.ReadAllTextAsync(library.At("Open.cs")),
            StringComparison.Ordinal
        );

        // Loading a project into a workspace is no build.
        Assert.Empty(ReportFiles.In(library.Reports));
    }
}
