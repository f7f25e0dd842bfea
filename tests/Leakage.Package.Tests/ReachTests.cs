using System.IO.Compression;

namespace Leakage.Package.Tests;

/// <summary>However a library references the package, its users are checked or the build says why not.</summary>
[Collection(nameof(Feed))]
public sealed class ReachTests(Feed feed)
{
    private const string Exe = "<OutputType>Exe</OutputType>";
    private const string UsualAssets = "runtime; build; native; contentfiles; analyzers; buildtransitive";
    private const string Reflects =
        """System.Console.WriteLine(typeof(Survey.Mpc).GetMethod("Average").GetCustomAttributes(false)[0]);""";

    [Fact]
    public async Task A_private_reference_compiles_runs_and_warns_that_users_are_not_checked()
    {
        string reference = Reference($"""PrivateAssets="all" IncludeAssets="{UsualAssets}" """);
        var library = new Consumer(feed, "Private/Hidden", items: reference).WithStudy("6");
        var app = new Consumer(feed, "Private/User", Exe, """<ProjectReference Include="../Hidden/Hidden.csproj" />""");
        app.Write("Program.cs", Reflects).Variables["CI"] = "true";

        var built = (await app.BuildAsync("-warnaserror")).Expect("warning LEAK105");
        Assert.Contains("Hidden.csproj", built.Line("LEAK105"), StringComparison.Ordinal);
        Assert.Equal("pass", library.Report.Text("verdict"));
        Assert.Equal("Leakage.SecureAverageAttribute", await app.RunAsync());

        library.Write("Study.cs", "");
        (await app.BuildAsync("-p:LeakageStrict=true")).Expect("error LEAK105");

        // A library without attributes has nothing that its users could be checked against.
        (await library.Write("Mpc.cs", "").BuildAsync()).Expect();
    }

    [Fact]
    public async Task The_user_of_a_packed_library_is_checked_though_NuGet_withholds_analyzers()
    {
        const string AsNuGetWill = """
            <Target Name="WithholdAnalyzers" AfterTargets="ResolvePackageAssets">
              <ItemGroup><ResolvedAnalyzers Remove="@(ResolvedAnalyzers)" /></ItemGroup>
            </Target>
            """;
        var library = new Consumer(feed, "Packed/Protocol", items: Reference($"""IncludeAssets="{UsualAssets}" """));
        (await library.Write("Mpc.cs", Sources.Mpc).DotnetAsync("pack", "-o", "out")).Expect();

        var app = new Consumer(feed, "Packed/Buyer", Exe, Consumer.Reference("Protocol", "1.0.0"), AsNuGetWill)
            .Write("Study.cs", Sources.Study("5"))
            .Write("Program.cs", Reflects)
            .Write("nuget.config", SourceOf("Protocol", library.At("out")));
        (await app.BuildAsync()).Expect("warning LEAK001");
        Assert.Equal("Leakage.SecureAverageAttribute", await app.RunAsync());
    }

    [Fact]
    public void The_package_holds_the_page_of_every_rule()
    {
        using var package = ZipFile.OpenRead(feed.Package("Leakage.Analyzers"));
        string[] pages = Directory.GetFiles(Path.Combine(Checkout.Root, "docs", "rules"));
        Assert.NotEmpty(pages);
        Assert.All(pages, page => Assert.NotNull(package.GetEntry("docs/rules/" + Path.GetFileName(page))));
    }

    private static string Reference(string assets) =>
        $"""<PackageReference Include="Leakage.Analyzers" Version="{Checkout.Version}" {assets}/>""";

    private static string SourceOf(string id, string folder) =>
        $"""
            <configuration>
              <packageSources><add key="own" value="{folder}" /></packageSources>
              <packageSourceMapping><packageSource key="own"><package pattern="{id}" /></packageSource></packageSourceMapping>
            </configuration>
            """;
}
