using PuppeteerSharp;

namespace Leakage.Reporting.Tests;

/// <summary>One headless browser for all tests: the one that CHROMIUM names, or else the first on PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IBrowser browser;

    public async Task InitializeAsync()
    {
        if (Find() is not { } path)
        {
            return;
        }

        // Chromium refuses to run its sandbox as root; everyone else keeps it.
        string[] sandbox = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = path,
                Headless = true,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. sandbox,
                ],
            }
        );
    }

    public Task<IPage> NewPageAsync()
    {
        Skip.If(browser is null, "Chromium was not found. Put it on PATH, or set CHROMIUM to its path.");
        return browser.NewPageAsync();
    }

    public async Task DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
        }
    }

    private static string Find()
    {
        string chosen = Environment.GetEnvironmentVariable("CHROMIUM");
        if (!string.IsNullOrEmpty(chosen))
        {
            return chosen;
        }

        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var candidates = folders.SelectMany(folder => Names.Select(name => Path.Combine(folder, name)));
        return candidates.FirstOrDefault(File.Exists);
    }
}
