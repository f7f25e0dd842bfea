using System.Text;

namespace Leakage.Tables.Tests;

public class SeededTests
{
    private static readonly string[] Pieces =
    [
        ",",
        ";",
        "\t",
        "\"",
        "\"\"",
        "\n",
        "\r",
        "\r\n",
        " ",
        "#",
        "'",
        "(",
        ")",
        "[",
        "]",
        "-",
        ".",
        "e",
        "0",
        "$",
        "=",
        "<",
        "\0",
        "\uFEFF",
        "\uD800",
        "\uFFFE",
        "\u00AD",
        "\u0301",
        "\u00C3",
        "\u00A8",
        "sep=",
        " NOT ",
        " AND ",
        " IN ",
        "TRUE",
        "''",
        "Total",
        "1e999",
    ];

    private static readonly string[] Files =
    [
        "id,sex,pay\n1,F,10.5\n2,M,\"1,200\"\n3,F,\n4,M,7\n",
        "Staff\r\n\r\nid;sex;pay\r\nE1;\"F\r\nx\";1,5\r\nE2;M;2\r\nE3;yes;2020-01-01\r\n",
        "pay\n1,5\n2\n3\n",
    ];

    private static readonly string[] Conditions =
    [
        "sex = 'F' AND NOT (pay >= 10 OR id IN (1, '2'))",
        "[pay] BETWEEN '1' AND 2.5e0",
        "\"sex\" <> TRUE OR sex < 'x'",
        "pay != 3",
    ];

    [Fact]
    public void Mutated_inputs_give_a_result_or_a_stated_error()
    {
        var random = new Random(1);
        var read = 0;
        for (var i = 0; i < 20_000; i++)
        {
            string text = Mutate(Files, random);
            string where = Mutate(Conditions, random);
            Table table = null;
            Try(text, () => table = Csv.Read(text));
            if (table is null)
            {
                continue;
            }

            read++;
            Try(text + where, () => table.Rows(where));
            Try(text + where, () => Condition.Parse(where).CheckValues(table, _ => false));
            foreach (var column in table.Columns)
            {
                Try(text, () => column.Classes());
                Try(text, () => column.Numbers());
                Try(text, () => Identities.Assign([column, table.Columns[0]], out _));
            }
        }

        Assert.InRange(read, 5_000, 19_000);
    }

    [Fact]
    public void Quoted_cells_come_back_as_written()
    {
        var random = new Random(2);
        string[] pieces = [",", ";", "\t", "\"", "\n", "#", "a", "b", " "];
        for (var i = 0; i < 500; i++)
        {
            var delimiter = ",;\t"[i % 3];
            string[] cells =
            [
                .. Enumerable.Range(0, 6).Select(_ => string.Concat(random.GetItems(pieces, random.Next(6)))),
            ];
            var rows = cells.Select(
                (cell, row) => $"{row}{delimiter}\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"\n"
            );
            var column = Csv.Read($"id{delimiter}note\n{string.Concat(rows)}").Require("note");
            Assert.Equal(cells.Select(cell => cell.Trim()), column.PerRow(column.Texts));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(64)]
    [InlineData(333)]
    public void Filters_agree_with_a_row_by_row_evaluation(int count)
    {
        var random = new Random(count);
        int[][] data = [.. Enumerable.Range(0, count).Select(_ => new[] { random.Next(4), random.Next(100) })];
        var table = Csv.Read("few,many\n" + string.Concat(data.Select(row => $"{row[0]},{row[1]}\n")));
        for (var i = 0; i < 300; i++)
        {
            var (condition, test) = RandomCondition(random, depth: 3);
            int[] subset = [.. Enumerable.Range(0, count).Where(_ => random.Next(2) == 0).Reverse()];
            Assert.Equal(Enumerable.Range(0, count).Where(row => test(data[row])), table.Rows(condition));
            Assert.Equal(
                subset.Where(row => test(data[row])).Order(),
                condition.Filter(table, subset, CancellationToken.None)
            );
        }
    }

    private static TestedCondition RandomCondition(Random random, int depth)
    {
        int kind = depth == 0 ? 0 : random.Next(4);
        if (kind == 0)
        {
            return RandomComparison(random);
        }

        if (kind == 1)
        {
            var negated = RandomCondition(random, depth - 1);
            return new(new Not(negated.Condition), row => !negated.Test(row));
        }

        var parts = Enumerable.Range(0, random.Next(4)).Select(_ => RandomCondition(random, depth - 1)).ToList();
        var conditions = parts.ConvertAll(part => part.Condition);
        if (kind == 2)
        {
            return new(new All(conditions), row => parts.TrueForAll(part => part.Test(row)));
        }

        return new(new Any(conditions), row => parts.Exists(part => part.Test(row)));
    }

    private static TestedCondition RandomComparison(Random random)
    {
        int column = random.Next(2);
        int relation = random.Next(6);
        int value = random.Next(column == 0 ? 4 : 100);
        object literal = random.Next(2) == 0 ? (double)value : $"{value}";
        var comparison = new Comparison(column == 0 ? "few" : "many", (Relation)relation, literal);
        return new(comparison, row => ByRelation(row[column])[relation]);

        bool[] ByRelation(int cell) =>
            [cell == value, cell != value, cell < value, cell <= value, cell > value, cell >= value];
    }

    private static string Mutate(string[] originals, Random random)
    {
        var text = new StringBuilder(originals[random.Next(originals.Length)]);
        for (var edits = random.Next(4); edits > 0; edits--)
        {
            var at = random.Next(text.Length + 1);
            switch (random.Next(6))
            {
                case 0:
                    text.Length = at;
                    break;
                case 1 or 2:
                    text.Remove(at, Math.Min(random.Next(1, 4), text.Length - at));
                    break;
                default:
                    text.Insert(at, Pieces[random.Next(Pieces.Length)]);
                    break;
            }
        }

        return text.ToString();
    }

    private static void Try(string input, Action action)
    {
        var error = Record.Exception(action);
        Assert.True(error is null or TableException or ConditionException, $"{input}\n{error}");
    }

    /// <summary>A condition, and the same as plain C# on a row of numbers.</summary>
    private sealed record TestedCondition(Condition Condition, Func<int[], bool> Test);
}
