using PuppeteerSharp;

namespace Leakage.Reporting.Tests;

/// <summary>One headless browser for all tests: the one that CHROMIUM names, or else the first on PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IBrowser _browser;

    public async Task InitializeAsync()
    {
        if (Find() is not { } path)
        {
            return;
        }

        // Chromium refuses to run its sandbox as root; everyone else keeps it.
        string[] sandbox = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        _browser = await Puppeteer.LaunchAsync(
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
        Skip.If(_browser is null, "Chromium was not found. Put it on PATH, or set CHROMIUM to its path.");
        return _browser.NewPageAsync();
    }

    public async Task DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }
    }

    private static string Find() =>
        Environment.GetEnvironmentVariable("CHROMIUM") is { Length: > 0 } chosen
            ? chosen
            : (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .SelectMany(_ => Names, Path.Combine)
                .FirstOrDefault(File.Exists);
}
