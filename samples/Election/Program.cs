using Election;

var random = new Random(2026);
var count = new Count
{
    Harbour = CastBallots(Count.HarbourVoters),
    OldTown = CastBallots(Count.OldTownVoters),
    Island = CastBallots(Count.IslandVoters),
};

Console.WriteLine($"{"", -20}{"Alder", 8}{"Birch", 8}{"Cedar", 8}");
count.Publish((name, votes) => Console.WriteLine($"{name, -20}{votes[0], 8}{votes[1], 8}{votes[2], 8}"));
Console.WriteLine();
Console.WriteLine(LeakageReport.Markdown);

SharedTally[] CastBallots(int voters) => [.. Enumerable.Range(0, voters).Select(_ => SharedTally.Cast(Choose()))];

int Choose() =>
    random.NextDouble() switch
    {
        < 0.5 => 0,
        < 0.9 => 1,
        _ => 2,
    };
