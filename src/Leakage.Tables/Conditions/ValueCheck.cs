namespace Leakage.Tables;

/// <summary>Catches a misspelt value, which would otherwise select nobody or everybody.</summary>
internal static class ValueCheck
{
    private const int MostListed = 8;
    private const int MostSuggested = 3;

    public static void Run(Comparison comparison, Table table, Func<Column, bool> isSecret)
    {
        var column = table.Require(comparison.Column);
        object value = comparison.Value;
        bool testsEquality = comparison.Relation is Relation.Equal or Relation.NotEqual;

        if (!testsEquality || value is bool || IsPrecaution(column, comparison) || Occurs(column, value))
        {
            return;
        }

        // A column of mostly different values is likely to identify people, whether or not it was declared to.
        bool isMostlyDistinct = 4L * column.AsClasses.Count > 3L * table.RowCount;
        string message =
            isSecret(column) || isMostlyDistinct
                ? $"A value compared with column '{column.Name}' matches no row. Correct it or remove it."
                : Invariant($"No row has '{value}' in column '{column.Name}'. {Hint(column, value)}");
        throw new TableException(message, column: column);
    }

    // Testing for missing values is right also where there are none. But among texts, = 'NA' may be meant to find a region.
    private static bool IsPrecaution(Column column, Comparison comparison)
    {
        if (comparison.Value is not string text || !MissingValues.IsMissing(text))
        {
            return false;
        }

        return text.Length == 0 || comparison.Relation == Relation.NotEqual || column.HasNumbersWithGaps;
    }

    private static bool Occurs(Column column, object value)
    {
        var test = CellTests.IsAmong(column, [value], wanted: true);

        // A column with no number at all is refused by the filter, which can point at a cell.
        return Array.IndexOf(test.MatchByCode, CellMatch.Yes) >= 0
            || !Array.Exists(test.MatchByCode, match => match == CellMatch.No);
    }

    private static string Hint(Column column, object value)
    {
        var codes = OneCodeOfEachValue(column);
        var near = Nearest(column, codes, value);
        if (near.Count > 0)
        {
            return $"Did you mean {Spelling.Quote(near)}?";
        }

        if (codes.Count is > 0 and <= MostListed)
        {
            return $"The column holds {Spelling.Quote(codes.Select(code => column.Texts[code]))}.";
        }

        return "Correct the value or remove it.";
    }

    private static List<int> OneCodeOfEachValue(Column column)
    {
        int[] classes = column.Classes();
        var filled = column.AllCodes.Where(code => column.Cells.Length(code) > 0);
        return [.. filled.GroupBy(code => classes[code]).Select(group => group.First())];
    }

    private static IReadOnlyList<string> Nearest(Column column, List<int> codes, object value)
    {
        if (value is not double number)
        {
            return Spelling.Nearest((string)value, codes.Select(code => column.Texts[code]), MostSuggested);
        }

        double[] numbers = column.Numbers();
        var nearestFirst = codes
            .Where(code => !double.IsNaN(numbers[code]))
            .OrderBy(code => Math.Abs(numbers[code] - number));
        return [.. nearestFirst.Take(MostSuggested).Select(code => column.Texts[code])];
    }
}
