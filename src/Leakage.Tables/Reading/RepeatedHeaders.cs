using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Refuses a row that repeats the column names, as joining two files leaves: counted, it would understate a loss.</summary>
internal static class RepeatedHeaders
{
    [MethodImpl(Jit.Hot)]
    public static void Check(Column[] columns, Header header, CancellationToken cancellation)
    {
        foreach (var column in columns.Where(column => column.Name.Length > 0))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int code = 0; code < column.Distinct; code++)
            {
                if (column.Cells.HasText(code, column.Name))
                {
                    CheckRepeatedName(columns, header, column.FirstRow(code));
                }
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
