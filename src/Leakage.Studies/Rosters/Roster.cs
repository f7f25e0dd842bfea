using Leakage.Engine;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>The rows of a set, and the names of the columns that say who and how many each row is.</summary>
internal sealed record Roster(RowSet Rows, string? IdColumn, string? CountColumn, string? WeightColumn)
{
    private static readonly NumberRole CountRole = new("counts", IsHeadCount, "a whole number from 0 to 1,000,000,000");

    private static readonly NumberRole WeightRole = new(
        "weights",
        Cohort.IsWeight,
        "a number: 0, or of a size from 1e-18 to 1e18"
    );

    public DataFile File => Rows.File;

    public Column? Ids => IdColumn is null ? null : File.Table.Require(IdColumn);

    /// <summary>By row; null where each row is one person.</summary>
    public double[]? Counts => CountColumn is null ? null : NumbersByRow(CountColumn, CountRole);

    /// <summary>By row; null where every weight is 1.</summary>
    public double[]? Weights => WeightColumn is null ? null : NumbersByRow(WeightColumn, WeightRole);

    /// <summary>How many elements the program's collection has for these rows.</summary>
    public long Elements(RowSet rows) =>
        Counts is { } counts ? (long)rows.Rows.Sum(row => counts[row]) : rows.Rows.Length;

    /// <summary>How many people the whole set has. Somebody whose id is on several rows counts once.</summary>
    public long People()
    {
        var ids = Ids;
        if (ids is null || ids.Distinct == File.Table.RowCount)
        {
            return Elements(Rows);
        }

        return Rows.Rows.Select(row => ids.Codes[row]).Distinct().Count();
    }

    private static bool IsHeadCount(double count) => count is >= 0 and <= 1e9 && count == Math.Floor(count);

    private static double[] ReadNumbers(Column column, NumberRole role)
    {
        double[] numberByCode = column.Numbers();
        int badCode = Array.FindIndex(numberByCode, number => !role.IsValid(number));
        if (badCode >= 0)
        {
            throw new TableException(
                $"The cell in column '{column.Name}' must be {role.Accepted}.",
                column.FirstLine(badCode)
            );
        }

        return Array.ConvertAll(column.Codes, code => numberByCode[code]);
    }

    private double[] NumbersByRow(string column, NumberRole role) =>
        File.Remember(
            role.Name + column,
            table => ReadNumbers(table.Require(column), role),
            numbers => numbers.Length * (sizeof(double) / sizeof(int))
        );

    /// <summary>What a column of numbers is for, which numbers suit that, and the same in words.</summary>
    private sealed record NumberRole(string Name, Func<double, bool> IsValid, string Accepted);
}
