using Leakage.Benchmarks;

switch (args)
{
    case ["engine"]:
        EngineBenchmarks.CompareWithSciPy();
        return 0;
    case ["editing"]:
        await EditingBenchmarks.RunAsync();
        return 0;
    case ["builds", var feed]:
        BuildBenchmarks.Run(Path.GetFullPath(feed));
        return 0;
    default:
        await Console.Error.WriteLineAsync("Give one of: engine | editing | builds FOLDER_WITH_THE_PACKAGE");
        return 2;
}
