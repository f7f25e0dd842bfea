namespace Leakage.Tables.Tests;

internal static class Csv
{
    public static Table Read(string text) => Table.Read(text, CancellationToken.None);

    /// <summary>A column "x" beside a column of keys, from cells separated by bars.</summary>
    public static Table TableOf(string cells, char delimiter = '\t')
    {
        var rows = cells.Split('|').Select((cell, i) => $"k{i}{delimiter}\"{cell}\"\n");
        return Read($"key{delimiter}x\n" + string.Concat(rows));
    }

    public static Column Column(string cells, char delimiter = '\t') => TableOf(cells, delimiter).Require("x");

    public static T[] PerRow<T>(this Column column, IReadOnlyList<T> perCode) =>
        [.. column.Codes.Select(code => perCode[code])];

    public static string Dump(this Table table) =>
        string.Join(
            ' ',
            table.Columns.Select(column => $"{column.Name}={string.Join('|', column.PerRow(column.Texts))}")
        );

    public static int[] Rows(this Table table, string where) => table.Rows(Condition.Parse(where));

    public static int[] Rows(this Table table, Condition condition) =>
        condition.Filter(table, rows: null, CancellationToken.None);

    public static TableException Refused(Action action, int line, string cause)
    {
        var error = Assert.Throws<TableException>(action);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(line, error.Line);
        Assert.DoesNotContain("secret", error.Message, StringComparison.OrdinalIgnoreCase);
        return error;
    }
}
