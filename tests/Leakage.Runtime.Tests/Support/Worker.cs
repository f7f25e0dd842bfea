using System.Diagnostics;
using System.Globalization;

namespace Leakage.Runtime.Tests.Support;

/// <summary>
/// Another process with the same store. It reads lines "name first count", asks for the sum of those people, and answers
/// "admitted", "refused" or the kind of failure.
/// </summary>
internal sealed class Worker : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;

    private Worker(Process process) => this.process = process;

    public static async Task Main(string[] args)
    {
        await using var ledger = await Ledger.OpenAsync(TestStore.OptionsFor(Enum.Parse<StoreKind>(args[0]), args[1]));
        Console.WriteLine("ready");
        while (await Console.In.ReadLineAsync() is { } line)
        {
            Console.WriteLine(await AnswerAsync(ledger, line.Split(' ')));
        }
    }

    /// <param name="store">What it opens.</param>
    /// <param name="launcher">A command that runs the rest of its arguments under some restriction.</param>
    public static async Task<Worker> StartAsync(TestStore store, params string[] launcher)
    {
        string[] command =
        [
            .. launcher,
            "dotnet",
            typeof(Worker).Assembly.Location,
            store.Kind.ToString(),
            store.Location,
        ];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            UseShellExecute = false,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };

        // The runtime would otherwise map its code through a huge file, which a limit on the size of files forbids.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        var worker = new Worker(Process.Start(start));
        Assert.Equal("ready", await worker.ReadAsync());
        return worker;
    }

    public Task AskAsync(string name, int first, int count) =>
        process.StandardInput.WriteLineAsync($"{name} {first} {count}");

    /// <summary>Null once the process has ended.</summary>
    public Task<string> ReadAsync() => process.StandardOutput.ReadLineAsync().WaitAsync(Patience);

    public async Task<string> AdmitAsync(string name, int first, int count)
    {
        await AskAsync(name, first, count);
        return await ReadAsync();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static async Task<string> AnswerAsync(Ledger ledger, string[] words)
    {
        var people = Sums.People(
            int.Parse(words[1], CultureInfo.InvariantCulture),
            int.Parse(words[2], CultureInfo.InvariantCulture)
        );
        try
        {
            return await ledger.TryAdmitAsync(words[0], people) ? "admitted" : "refused";
        }
        catch (LedgerException failure)
        {
            return failure.Failure.ToString();
        }
    }
}
