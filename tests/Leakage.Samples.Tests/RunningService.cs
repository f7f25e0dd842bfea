using System.Diagnostics;
using System.Reflection;

namespace Leakage.Samples.Tests;

/// <summary>The sample as a process of its own, on a free port of the loopback address. Disposing it kills it.</summary>
internal sealed class RunningService(Process process, Uri address) : IDisposable
{
    private const string Announcement = "Now listening on: ";

    public static string Program { get; } =
        typeof(RunningService)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == "PayService")
            .Value;

    public HttpClient Client { get; } = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = address };

    public static async Task<RunningService> StartAsync(string dataFolder)
    {
        string[] arguments = [Program, "--urls", "http://127.0.0.1:0", "--DataFolder", dataFolder];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = dataFolder,
            UseShellExecute = false,
            RedirectStandardOutput = true,
        };
        var process = Process.Start(start);
        try
        {
            var address = await ReadAddressAsync(process.StandardOutput).WaitAsync(TimeSpan.FromMinutes(2));

            // The service would stop once nobody reads its log.
            _ = process.StandardOutput.ReadToEndAsync();
            return new RunningService(process, address);
        }
        catch
        {
            Stop(process);
            throw;
        }
    }

    public void Dispose()
    {
        Client.Dispose();
        Stop(process);
    }

    private static void Stop(Process process)
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static async Task<Uri> ReadAddressAsync(StreamReader log)
    {
        while (await log.ReadLineAsync() is { } line)
        {
            if (line.Split(Announcement) is [_, var address])
            {
                return new Uri(address);
            }
        }

        throw new InvalidOperationException("The service ended before it listened.");
    }
}
