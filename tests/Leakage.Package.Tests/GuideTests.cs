using System.Text.RegularExpressions;

namespace Leakage.Package.Tests;

/// <summary>The guide's service needs ASP.NET Core, so it is built here and not with the manual's other examples.</summary>
[Collection(nameof(Feed))]
public sealed partial class GuideTests(Feed feed)
{
    [GeneratedRegex(
        "^```csharp[^\n]*\n(?<code>.*?)^```$",
        RegexOptions.Multiline | RegexOptions.Singleline,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex Example { get; }

    [Fact]
    public async Task The_service_at_the_end_of_the_guide_builds_under_LeakageStrict()
    {
        const string Properties = "<ImplicitUsings>enable</ImplicitUsings><Nullable>enable</Nullable>";
        string guide = await File.ReadAllTextAsync(Path.Combine(Checkout.Root, "docs", "guide.md"));
        string[] examples = [.. Example.Matches(guide).Select(match => match.Groups["code"].Value)];
        string items = Consumer.Analyzers + Consumer.Reference("Leakage.Runtime", Checkout.Version);
        var service = new Consumer(feed, "Guide", Properties, items, sdk: "Microsoft.NET.Sdk.Web")
            .Write("Mpc.cs", examples[0])
            .Write("Study.cs", examples[^2])
            .Write("Program.cs", examples[^1]);

        (await service.BuildAsync("-p:LeakageStrict=true")).Expect();
        Assert.Equal("ledger", Assert.Single(service.Report.Rows("executions")).Text("basis"));
    }
}
