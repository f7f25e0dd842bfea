using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Refuses rows that have the right number of cells and yet are nobody: counted, they would understate a loss.</summary>
internal static class StrayRows
{
    private const int LongestLabel = 16;

    private static readonly HashSet<string> Totals =
    [
        "TOTAL",
        "TOTALS",
        "SUBTOTAL",
        "GRANDTOTAL",
        "TOTALGENERAL",
        "TOTALG\u00C9N\u00C9RAL",
        "TOTALE",
        "TOTAAL",
        "TOTALT",
        "SUMME",
        "GESAMT",
        "GESAMTSUMME",
        "GESAMTERGEBNIS",
        "INSGESAMT",
        "YHTEENS\u00C4",
        "\u0418\u0422\u041E\u0413\u041E",
        "\u5408\u8A08",
        "\u5408\u8BA1",
    ];

    // These are also names and categories, so they count only in the last row.
    private static readonly HashSet<string> Summaries =
    [
        "TOTAL",
        "TOTALS",
        "SUM",
        "SUMMA",
        "AVERAGE",
        "MEAN",
        "MEDIAN",
        "COUNT",
        "ALL",
        "OVERALL",
    ];

    public static void Check(Table table, Header header, CancellationToken cancellation)
    {
        foreach (var column in table.Columns)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var code = NextLabel(column, 0); code >= 0; code = NextLabel(column, code + 1))
            {
                cancellation.ThrowIfCancellationRequested();
                CheckLabel(table, header, column, code);
            }
        }

        if (table.RowCount > 2 && IsFooter(table))
        {
            throw new TableException(
                "The last row looks like a footer or a summary, and would be counted as a person. Remove it; if it is a person, move it up.",
                table.LineOf(table.RowCount - 1)
            );
        }
    }

    private static void CheckLabel(Table table, Header header, Column column, int code)
    {
        var text = column.Cells[code];
        if (text == column.Name)
        {
            var row = column.FirstRow(code);
            if (
                table.Columns.All(other =>
                    other.Name.Length == 0
                    || string.Equals(Cell(other, row), other.Name, StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                throw new TableException(
                    "The row repeats the column names. Remove it, or add the names if the first row is data.",
                    table.LineOf(row)
                );
            }

            // A column "union" may well hold "union", but without other signs of a header this is a first row of data.
            if (!header.IsCertain)
            {
                throw Header.Missing(header.Row.Line);
            }
        }

        if (Totals.Contains(Spelling.Key(text)))
        {
            throw new TableException(
                "The row is labelled as a total, and would be counted as people. Remove it, or reword the label if it is no total.",
                column.FirstLine(code)
            );
        }
    }

    // Skips most cells of a large column without making a string of them.
    [MethodImpl(Jit.Hot)]
    private static int NextLabel(Column column, int from)
    {
        var (cells, name) = (column.Cells, column.Name);
        for (var code = from; code < cells.Count; code++)
        {
            var length = cells.Length(code);
            if (length == 0)
            {
                continue;
            }

            var (first, last) = (cells.CharAt(code, 0), cells.CharAt(code, length - 1));
            if (
                (length == name.Length && first == name[0] && last == name[length - 1])
                || (
                    length <= LongestLabel
                    && !Folding.IsDigit(last)
                    && (first > '~' || (first | 0x20) is 't' or 's' or 'g' or 'i' or 'y' or '*')
                )
            )
            {
                return code;
            }
        }

        return -1;
    }

    private static bool IsFooter(Table table)
    {
        var last = table.RowCount - 1;
        bool IsNew(Column column) =>
            column.Codes[last] == column.Cells.Count - 1 && Array.IndexOf(column.Codes, column.Codes[last]) == last;
        var filled = table.Columns.Where(column => Cell(column, last).Length > 0).ToList();
        var gaps = table.Columns.Count(column => Cell(column, last).Length == 0 && IsNew(column));
        var (lead, label) = (filled[0], Cell(filled[0], last));
        if (!IsNew(lead))
        {
            return false;
        }

        var words = Folding.Fold(label).Split(' ').Select(Spelling.Key).ToList();
        var isProse = words.Count > 1 || !label.Any(Folding.IsDigit);
        var isSummary = Summaries.Contains(words[0]) || words[words.Count - 1] == "TOTAL";
        var breaksNumbers =
            isProse
            && !NumberText.IsNumber(label)
            && Enumerable
                .Range(Math.Max(0, last - 20), Math.Min(last, 20))
                .All(row => NumberText.IsNumber(Cell(lead, row)));
        var isNote =
            filled.Count == 1
            && (
                label.Contains(": ")
                || label.StartsWith("# ", StringComparison.Ordinal)
                || (gaps > 0 && words.Count > 2)
            );
        var isBareSum =
            gaps > 0
            && lead != table.Columns[0]
            && IsNew(table.Columns[0])
            && filled.TrueForAll(column => NumberText.IsNumber(Cell(column, last)));
        return (isSummary && (words.Count == 1 || gaps > 0))
            || (breaksNumbers && (gaps > 0 || filled.Count == 1))
            || isNote
            || isBareSum;
    }

    private static string Cell(Column column, int row) => column.Cells[column.Codes[row]];
}
