using Leakage.Benchmarks;

switch (args)
{
    case ["engine"]:
        EngineBenchmarks.CompareWithSciPy();
        return 0;
    case ["editing"]:
        await EditingBenchmarks.RunAsync();
        return 0;
    case ["plain" or "rosters", var feed]:
        using (var builds = new BuildBenchmarks(Path.GetFullPath(feed)))
        {
            (args is ["plain", _] ? builds.PlainCode : (Action)builds.Rosters)();
        }

        return 0;
    default:
        await Console.Error.WriteLineAsync(
            "Give one of: engine | editing | plain FEED | rosters FEED. FEED is a folder that holds the package."
        );
        return 2;
}
