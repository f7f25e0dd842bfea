using Leakage.Studies.Findings;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>The rows of a set, and the names of the columns that say who and how many each row is.</summary>
internal sealed record Roster(RowSet Rows, string? IdColumn, string? CountColumn, string? WeightColumn)
{
    public DataFile File => Rows.File;

    public Column? Ids => IdColumn is null ? null : File.Table.Require(IdColumn);

    /// <summary>Null where each row is one person.</summary>
    public NumberColumn? Counts => ReadNumbers("counts", CountColumn, NumberColumn.OfCounts);

    /// <summary>Null where every weight is 1.</summary>
    public NumberColumn? Weights => ReadNumbers("weights", WeightColumn, NumberColumn.OfWeights);

    /// <summary>How many elements the program's collection has for these rows.</summary>
    /// <exception cref="RefusalException">One of them has no count.</exception>
    public long Elements(RowSet rows)
    {
        File.Check(() => Counts?.Require(rows.Rows));
        return KnownElements(rows);
    }

    /// <summary>How many people the whole set has, in the rows that say so. Somebody whose id is on several rows counts once.</summary>
    public long People()
    {
        var ids = Ids;
        if (ids is null || ids.Distinct == File.Table.RowCount)
        {
            return KnownElements(Rows);
        }

        return Rows.Rows.Select(row => ids.Codes[row]).Distinct().Count();
    }

    private long KnownElements(RowSet rows) =>
        Counts is { } counts ? (long)rows.Rows.Sum(row => counts.ByRow[row]) : rows.Rows.Length;

    private NumberColumn? ReadNumbers(string role, string? column, Func<Column, NumberColumn> read)
    {
        if (column is null)
        {
            return null;
        }

        return File.Remember(
            role + column,
            table => read(table.Require(column)),
            numbers => numbers.ByRow.Length * (sizeof(double) / sizeof(int))
        );
    }
}
