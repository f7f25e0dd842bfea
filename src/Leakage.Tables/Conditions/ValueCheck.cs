namespace Leakage.Tables;

/// <summary>Catches a misspelt value, which would otherwise select nobody or everybody.</summary>
internal static class ValueCheck
{
    private const int MostListed = 8;

    public static void Run(Comparison comparison, Table table, Func<Column, bool> isSecret)
    {
        var column = table.Require(comparison.Column);

        // Testing for empty cells is a precaution, and right also where there are none.
        if (
            comparison.Relation is not (Relation.Equal or Relation.NotEqual)
            || comparison.Value is bool or ""
            || Occurs(column, comparison.Value)
        )
        {
            return;
        }

        // A column of mostly different values is likely to identify people, whether or not it was declared to.
        if (isSecret(column) || 4L * column.Grouping.Count > 3L * table.RowCount)
        {
            throw new TableException(
                $"A value compared with column '{column.Name}' matches no row. Correct it or remove it.",
                0,
                column
            );
        }

        var value = Invariant($"{comparison.Value}");
        var classes = column.Classes();
        var codes = Enumerable
            .Range(0, classes.Length)
            .Where(code => column.Cells.Length(code) > 0)
            .GroupBy(code => classes[code])
            .Select(group => group.First())
            .ToList();
        var near = comparison.Value is double number
            ?
            [
                .. codes
                    .OrderBy(code => Math.Abs(column.Numbers()[code] - number))
                    .Take(3)
                    .Select(code => column.Texts[code]),
            ]
            : Spelling.Nearest(value, codes.Select(code => column.Texts[code]));
        var hint =
            near.Count > 0 ? $"Did you mean {Spelling.Quote(near)}?"
            : codes.Count is > 0 and <= MostListed
                ? $"The column holds {Spelling.Quote(codes.Select(code => column.Texts[code]))}."
            : "Correct the value or remove it.";
        throw new TableException($"No row has '{value}' in column '{column.Name}'. {hint}", 0, column);
    }

    private static bool Occurs(Column column, object value) =>
        value is double number
            ? Array.IndexOf(column.Numbers(), number) >= 0
            : column.Grouping.Find((string)value) >= 0;
}
