using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Leakage.Reporting.Tests;

public sealed class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leakage-report-");

    [SkippableTheory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public async Task The_page_loads_silently_and_fetches_nothing(string sample)
    {
        await using IPage page = await chromium.NewPageAsync();
        var messages = new ConcurrentQueue<string>();
        var requests = new ConcurrentQueue<string>();
        page.Console += (_, e) => messages.Enqueue(e.Message.Text);
        page.PageError += (_, e) => messages.Enqueue(e.Message);
        page.Request += (_, e) => requests.Enqueue(e.Request.Url);

        await OpenAsync(page, Samples.Get(sample));

        Assert.Empty(
            await page.EvaluateExpressionAsync<string[]>(
                "[...document.links].map(a => a.hash).filter(id => !document.querySelector(id))"
            )
        );
        Assert.Empty(messages);
        Assert.Equal([page.Url], requests.Where(url => url != "data:,"));
    }

    [SkippableFact]
    public async Task A_hostile_name_runs_nothing_even_without_the_content_policy()
    {
        await using IPage page = await chromium.NewPageAsync();
        await page.SetBypassCSPAsync(enabled: true);

        await OpenAsync(page, Samples.Hostile);

        Assert.False(await page.EvaluateExpressionAsync<bool>("'ran' in window"));
        Assert.Equal(
            0,
            await page.EvaluateExpressionAsync<int>("document.querySelectorAll('script, img, [onerror]').length")
        );
        Assert.Contains(
            "<script>window.ran=1</script>",
            await page.EvaluateExpressionAsync<string>("document.querySelector('.verdict').innerText"),
            StringComparison.Ordinal
        );
    }

    [SkippableTheory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public async Task Nothing_scrolls_sideways(string sample)
    {
        await using IPage page = await chromium.NewPageAsync();
        await OpenAsync(page, Samples.Get(sample));
        await page.EvaluateExpressionAsync(
            "document.querySelectorAll('details').forEach(details => details.open = true)"
        );

        foreach (int width in new[] { 320, 390, 720 })
        {
            await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
            Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, width);
        }
    }

    [SkippableFact]
    public async Task Five_hundred_executions_take_a_few_screens()
    {
        await using IPage page = await chromium.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 1200, Height = 900 });

        await OpenAsync(page, Samples.Large(500));

        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollHeight"), 900, 8 * 900);
    }

    [SkippableFact]
    public async Task A_dark_screen_still_prints_light()
    {
        const string background = "getComputedStyle(document.body).backgroundColor";
        await using IPage page = await chromium.NewPageAsync();
        await OpenAsync(page, Samples.Failing);

        await EmulateDarkAsync(page, "screen");
        Assert.Equal("rgb(19, 23, 29)", await page.EvaluateExpressionAsync<string>(background));

        await EmulateDarkAsync(page, "print");
        Assert.Equal("rgb(255, 255, 255)", await page.EvaluateExpressionAsync<string>(background));
    }

    public void Dispose() => folder.Delete(recursive: true);

    // Puppeteer's own methods for the medium and for its features each undo the other.
    private static async Task EmulateDarkAsync(IPage page, string media) =>
        await page.Client.SendAsync(
            "Emulation.setEmulatedMedia",
            new { media, features = new[] { new { name = "prefers-color-scheme", value = "dark" } } }
        );

    private async Task OpenAsync(IPage page, Report report)
    {
        string path = Path.Combine(folder.FullName, "report.html");
        await File.WriteAllTextAsync(path, HtmlReport.Write(report));
        await page.GoToAsync(new Uri(path).AbsoluteUri);
    }
}
