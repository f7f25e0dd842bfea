using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Refuses rows that have the right number of cells and yet are nobody: counted, they would understate a loss.</summary>
internal static class StrayRows
{
    public static void Check(Column[] columns, Header header, CancellationToken cancellation)
    {
        foreach (var column in columns)
        {
            CheckCells(columns, header, column, cancellation);
        }

        if (Footers.EndsWithFooter(columns))
        {
            throw new TableException(
                "The last row looks like a footer or a summary, and would be counted as a person. Remove it; if it is a person, move it up.",
                columns[0].Lines[columns[0].Lines.Length - 1]
            );
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void CheckCells(Column[] columns, Header header, Column column, CancellationToken cancellation)
    {
        for (int code = 0; code < column.Distinct; code++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (column.Name.Length > 0 && column.Cells.HasText(code, column.Name))
            {
                CheckRepeatedName(columns, header, column.FirstRow(code));
            }

            if (TotalWords.IsTotal(column.Cells, code))
            {
                throw new TableException(
                    "The row is labelled as a total, and would be counted as people. Remove it, or reword the label if it is no total.",
                    column.FirstLine(code)
                );
            }
        }
    }

    private static void CheckRepeatedName(Column[] columns, Header header, int row)
    {
        bool repeatsEveryName = columns
            .Where(column => column.Name.Length > 0)
            .All(column => string.Equals(column.TextAt(row), column.Name, StringComparison.OrdinalIgnoreCase));
        if (repeatsEveryName)
        {
            throw new TableException(
                "The row repeats the column names. Remove it, or add the names if the first row is data.",
                columns[0].Lines[row]
            );
        }

        // A column "union" may well hold "union", but without other signs of a header this is a first row of data.
        if (!header.IsCertain)
        {
            throw Header.Missing(header.Names.Line);
        }
    }
}
