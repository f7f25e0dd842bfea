using Leakage.Engine;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>The rows of a set, and the columns that say who and how many each row is, by their names in the file.</summary>
internal sealed record Roster(RowSet Rows, string? IdColumn, string? CountColumn, string? WeightColumn)
{
    public DataFile File => Rows.File;

    public Column? Ids => IdColumn is null ? null : File.Table.Require(IdColumn);

    /// <summary>By row; null where each row is one person.</summary>
    public double[]? Counts =>
        Numbers(
            CountColumn,
            "counts",
            count => count is >= 0 and <= 1e9 && count == Math.Floor(count),
            "a whole number from 0 to 1,000,000,000"
        );

    /// <summary>By row; null where every weight is 1.</summary>
    public double[]? Weights =>
        Numbers(WeightColumn, "weights", Cohort.IsWeight, "a number: 0, or of a size from 1e-18 to 1e18");

    /// <summary>How many elements the program's collection has for these rows.</summary>
    public long Elements(RowSet rows) =>
        Counts is { } counts ? (long)rows.Rows.Sum(row => counts[row]) : rows.Rows.Length;

    /// <summary>How many people the whole set has.</summary>
    public long People() =>
        Ids is not { } ids || ids.Distinct == File.Table.RowCount
            ? Elements(Rows)
            : Rows.Rows.Select(row => ids.Codes[row]).Distinct().Count();

    private double[]? Numbers(string? name, string role, Func<double, bool> isValid, string accepted) =>
        name is null
            ? null
            : File.Remember(
                role + name,
                table =>
                {
                    var column = table.Require(name);
                    double[] numbers = column.Numbers();
                    int bad = Array.FindIndex(numbers, number => !isValid(number));
                    return bad < 0
                        ? Array.ConvertAll(column.Codes, code => numbers[code])
                        : throw new TableException(
                            $"The cell in column '{column.Name}' must be {accepted}.",
                            column.FirstLine(bad)
                        );
                },
                numbers => 2 * numbers.Length
            );
}
