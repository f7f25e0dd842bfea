using System.Globalization;
using System.Text;

namespace Leakage.Reporting.Tests;

public class EveryFormatTests
{
    [Theory]
    [InlineData("fi-FI")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_culture_changes_nothing(string culture)
    {
        Report[] reports =
        [
            Samples.Mixed,
            Samples.Large(500),
            Samples.Failing with
            {
                Results = [Samples.Row("set", 0.2) with { PriorBits = -1.5 }],
            },
        ];

        Assert.Equal(
            WriteIn(CultureInfo.InvariantCulture, reports),
            WriteIn(CultureInfo.GetCultureInfo(culture), reports)
        );
    }

    [Fact]
    public void No_hidden_character_or_broken_pair_gets_through()
    {
        var strict = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);
        string emoji = string.Concat(Enumerable.Repeat("😀", 900));

        string[] names = ["a\r\t\0\u001B\u0085\u2028\u2029\u202E\u2066\uFEFF\uDC00\uD800", emoji, "x" + emoji];

        Assert.All(names.SelectMany(name => Write(Samples.Named(name, 3, 3, 3))), text =>
        {
            Assert.DoesNotMatch("[\r\t\0\u001B\u0085\u2028\u2029\u202E\u2066\uFEFF]", text);
            Assert.Equal(text, strict.GetString(strict.GetBytes(text)));
        });
    }

    [Fact]
    public void Names_in_any_script_stay_as_they_are()
    {
        const string name = "Työntekijät 従業員 می\u200Cخواهم 😀";
        var report = Samples.Empty with { Assembly = name };

        Assert.All([JsonReport.Write(report), MarkdownReport.Write(report), HtmlReport.Write(report)], text =>
            Assert.Contains(name, text, StringComparison.Ordinal)
        );
    }

    private static string[] Write(Report report) =>
        [
            JsonReport.Write(report),
            MarkdownReport.Write(report),
            MarkdownReport.Summary(report),
            HtmlReport.Write(report),
        ];

    private static List<string> WriteIn(CultureInfo culture, Report[] reports)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            return [.. reports.SelectMany(Write)];
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
