using Leakage.Benchmarks;

switch (args)
{
    case ["engine"]:
        EngineBenchmarks.CompareWithSciPy();
        return 0;
    case ["planning"]:
        PlanningBenchmarks.Run();
        return 0;
    case ["editing"]:
        await EditingBenchmarks.RunAsync();
        return 0;
    case ["ledger"]:
        using (var ledgers = new LedgerBenchmarks())
        {
            await ledgers.RunAsync();
        }

        return 0;
    case ["ledger-million"]:
        using (var ledgers = new LedgerBenchmarks())
        {
            await ledgers.MillionAsync();
        }

        return 0;
    case ["plain", var feed]:
        using (var plain = new PlainCodeBenchmark(Path.GetFullPath(feed)))
        {
            await plain.RunAsync();
        }

        return 0;
    case ["rosters", var feed]:
        using (var builds = new BuildBenchmarks(Path.GetFullPath(feed)))
        {
            builds.Rosters();
        }

        return 0;
    default:
        await Console.Error.WriteLineAsync(
            "Give one of: engine | planning | editing | ledger | ledger-million | plain FEED | rosters FEED. FEED is a folder that holds the package."
        );
        return 2;
}
