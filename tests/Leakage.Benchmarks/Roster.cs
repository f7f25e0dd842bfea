using System.Text;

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
        mixed = unchecked((mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93);
        return (int)((mixed >> 40) % Groups);
    }

    public static string Csv(int people, int groups = Groups)
    {
        var csv = new StringBuilder("id,a,b,c,d,e\n");
        for (int person = 0; person < people; person++)
        {
            csv.Append('p').Append(person);
            for (int column = 0; column < Columns; column++)
            {
                csv.Append(',').Append(Group(person, column) % groups);
            }

            csv.Append('\n');
        }

        return csv.ToString();
    }

    public static string Study(string input) =>
        $"""
            using Leakage;
            [PrivateInput({input}), LossBudget(Bits = 0.5), Participants("all", Roster = "roster.csv", IdColumn = "id")]
            [Execution("a", "all", GroupBy = "a"), Execution("b", "all", GroupBy = "b"), Execution("c", "all", GroupBy = "c")]
            [Execution("d", "all", GroupBy = "d"), Execution("e", "all", GroupBy = "e")]
            internal class Study;
            """;
}
