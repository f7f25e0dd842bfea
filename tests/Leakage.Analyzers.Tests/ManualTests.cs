using System.Globalization;
using System.Text.RegularExpressions;
using Leakage.Analyzers.Hosting;

namespace Leakage.Analyzers.Tests;

/// <summary>
/// Keeps the manual true. A line of an example that ends in "// LEAK001" must give that diagnostic and no other line any, a
/// text block after it must be a real message, and a printed value must be the one in its comment.
/// </summary>
public partial class ManualTests
{
    private const string Console =
        "public static class Console { public static List<object> Lines = new(); public static void WriteLine(object line) => Lines.Add(line); }";

    private static readonly string[] Pages =
    [
        .. Directory
            .GetFiles(AppContext.BaseDirectory, "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(AppContext.BaseDirectory, path))
            .Order(StringComparer.Ordinal),
    ];

    public static TheoryData<string, int> Examples()
    {
        var examples = new TheoryData<string, int>();
        foreach (
            var (page, index) in Pages.SelectMany(page =>
                Blocks(page).Index().Where(block => block.Item.Kind == "csharp").Select(block => (page, block.Index))
            )
        )
        {
            examples.Add(page, index);
        }

        return examples;
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task An_example_compiles_and_gives_what_it_claims(string page, int index)
    {
        var blocks = Blocks(page);
        string code = blocks[index].Text;
        bool isScript = code.Contains("using Leakage.Engine;", StringComparison.Ordinal);
        var built = await new UserProject(code, "global using Manual;" + (isScript ? Console : ""))
        {
            Name = "Manual",
            HasLibrary = !code.Contains("class Mpc", StringComparison.Ordinal),
            Kind = isScript ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            References = code.Contains("using Leakage.Runtime;", StringComparison.Ordinal)
                ? LedgerPackage.References
                : [MetadataReference.CreateFromFile(typeof(Engine.Loss).Assembly.Location)],
            Files =
            [
                .. blocks
                    .Where(block => block.Kind.StartsWith("csv ", StringComparison.Ordinal))
                    .Select(block => (block.Kind[4..], block.Text)),
            ],
        }.BuildAsync();

        Diagnostic[] diagnostics = [.. built.Diagnostics, .. built.Advisories];
        var claims = code.Split('\n')
            .Select((line, number) => (number, Claim: line.Split("// ").Skip(1).LastOrDefault() ?? ""))
            .ToList();
        Assert.Equal(
            claims.Where(line => line.Claim.StartsWith("LEAK", StringComparison.Ordinal)),
            diagnostics
                .Select(diagnostic => (diagnostic.Location.GetLineSpan().StartLinePosition.Line, diagnostic.Id))
                .Order()
        );
        if (
            blocks.ElementAtOrDefault(index + 1) is ("text", var printed)
            && printed.Contains(" LEAK", StringComparison.Ordinal)
        )
        {
            Assert.Equal(
                printed,
                string.Concat(
                    diagnostics.Select(diagnostic =>
                        $"{diagnostic.Severity.ToString().ToLowerInvariant()} {diagnostic.Id}: {diagnostic.Text()}\n"
                    )
                )
            );
        }

        if (isScript)
        {
            var console = built.Load("Console");
            console.Assembly.EntryPoint.Invoke(null, [Array.Empty<string>()]);
            Assert.Equal(
                claims.Select(line => line.Claim).Where(claim => claim.Length > 0),
                ((List<object>)console.GetField("Lines").GetValue(null)).Select(line =>
                    Convert.ToString(line, CultureInfo.InvariantCulture)
                )
            );
        }
    }

    [Fact]
    public void Every_rule_has_a_page_that_agrees_with_its_descriptor()
    {
        Assert.Equal(
            Descriptors.All.Select(rule => rule.Id).Concat(["LEAK103", "LEAK104", "LEAK105", "README"]),
            Pages
                .Where(page => Path.GetFileName(Path.GetDirectoryName(page)) == "rules")
                .Select(Path.GetFileNameWithoutExtension)
        );
        Assert.All(Descriptors.All, rule =>
        {
            string page = Read($"docs/rules/{rule.Id}.md"),
                severity = rule.DefaultSeverity.ToString().ToLowerInvariant();
            Assert.StartsWith($"# {rule.Id}: {rule.Title}\n\nDefault: {severity}", page, StringComparison.Ordinal);
            Assert.Matches($"(?s)## Cause.*## Example.*// {rule.Id}.*## Cure", page);
            Assert.Contains(
                $"| [{rule.Id}]({rule.Id}.md) | {rule.Title} | {severity} |",
                Read("docs/rules/README.md"),
                StringComparison.Ordinal
            );
        });
    }

    [Fact]
    public void Links_between_pages_lead_to_a_page_and_a_heading() =>
        Assert.All(
            Pages
                .SelectMany(page =>
                    Link()
                        .Matches(Read(page))
                        .Select(link =>
                            (
                                page,
                                Target: Path.Combine(Path.GetDirectoryName(page), link.Groups["page"].Value),
                                Heading: link.Groups["heading"].Value
                            )
                        )
                )
                .Where(link => !link.Target.EndsWith("NOTICES.md", StringComparison.Ordinal)),
            link =>
                Assert.Contains(Read(link.Target).Split('\n'), line =>
                    line.StartsWith('#')
                    && (
                        link.Heading.Length == 0
                        || string.Concat(
                            line.TrimStart('#', ' ')
                                .ToLowerInvariant()
                                .Replace(' ', '-')
                                .Where(letter => char.IsLetterOrDigit(letter) || letter == '-')
                        ) == link.Heading
                    )
                )
        );

    private static string Read(string page) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, page));

    private static List<(string Kind, string Text)> Blocks(string page) =>
        [.. Block().Matches(Read(page)).Select(block => (block.Groups["kind"].Value, block.Groups["text"].Value))];

    [GeneratedRegex(
        "^```(?<kind>[^\n]+)\n(?<text>.*?)^```$",
        RegexOptions.Multiline | RegexOptions.Singleline,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex Block();

    [GeneratedRegex(
        @"\]\((?<page>[\w./-]+\.md)(?:#(?<heading>[\w-]+))?\)",
        RegexOptions.None,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex Link();
}
