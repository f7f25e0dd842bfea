namespace Leakage.Benchmarks;

/// <summary>People in 500 overlapping sums: each is in one of 100 groups for each of five columns.</summary>
internal static class Roster
{
    public const int Columns = 5;
    public const int Groups = 100;

    /// <summary>A multiplicative hash that baseline.py repeats, so that both sides solve the same design.</summary>
    public static int Group(int person, int column)
    {
        ulong mixed = unchecked((ulong)(person * Columns + column + 1) * 0x9E3779B97F4A7C15);
        return (int)((unchecked((mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93) >> 40) % Groups);
    }

    public static string Csv(int people, int groups = Groups) =>
        "id,a,b,c,d,e\n"
        + string.Concat(
            Enumerable
                .Range(0, people)
                .Select(person =>
                    $"p{person},{string.Join(',', Enumerable.Range(0, Columns).Select(column => Group(person, column) % groups))}\n"
                )
        );

    public static string Study(string input) =>
        $"""
            using Leakage;
            [PrivateInput({input}), LossBudget(Bits = 0.5), Participants("all", Roster = "roster.csv", IdColumn = "id")]
            [Execution("a", "all", GroupBy = "a"), Execution("b", "all", GroupBy = "b"), Execution("c", "all", GroupBy = "c"), Execution("d", "all", GroupBy = "d"), Execution("e", "all", GroupBy = "e")]
            internal class Study;
            """;
}
