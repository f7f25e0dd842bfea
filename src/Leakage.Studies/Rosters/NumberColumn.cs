using Leakage.Engine;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>A roster's counts or weights. A cell that is unfit is an error only in a row that is used.</summary>
internal sealed class NumberColumn
{
    private readonly double[] numberByCode;
    private readonly bool[] isUnfitByCode;
    private readonly bool hasUnfit;
    private readonly string accepted;

    private NumberColumn(Column column, Func<double, bool> isFit, string accepted)
    {
        Column = column;
        this.accepted = accepted;
        numberByCode = column.Numbers();
        isUnfitByCode = Array.ConvertAll(numberByCode, number => !isFit(number));
        hasUnfit = isUnfitByCode.Contains(true);
        ByRow = Array.ConvertAll(column.Codes, code => isUnfitByCode[code] ? 0 : numberByCode[code]);
    }

    public Column Column { get; }

    /// <summary>0 where the cell is unfit.</summary>
    public double[] ByRow { get; }

    public static NumberColumn OfCounts(Column column) =>
        new(column, IsHeadCount, "a whole number from 0 to 1,000,000,000");

    public static NumberColumn OfWeights(Column column) =>
        new(column, Cohort.IsWeight, "a number: 0, or of a size from 1e-18 to 1e18");

    /// <exception cref="TableException">One of the rows has an unfit cell.</exception>
    public void Require(int[] rows)
    {
        int position = hasUnfit ? Array.FindIndex(rows, row => isUnfitByCode[Column.Codes[row]]) : -1;
        if (position < 0)
        {
            return;
        }

        int unfitRow = rows[position];
        int code = Column.Codes[unfitRow];
        if (Column.IsMissing(code))
        {
            throw Column.ErrorAt(
                unfitRow,
                $"must be {accepted}. Fill it in, or leave such rows out with Where = \"[{Column.Name}] IS NOT NULL\""
            );
        }

        throw double.IsNaN(numberByCode[code])
            ? Column.NotANumber(unfitRow)
            : Column.ErrorAt(unfitRow, $"must be {accepted}");
    }

    /// <exception cref="TableException">None of the rows has a fit cell, so the column is the wrong one whichever are used.</exception>
    public void RequireAny(int[] rows)
    {
        if (Array.TrueForAll(rows, row => isUnfitByCode[Column.Codes[row]]))
        {
            Require(rows);
        }
    }

    private static bool IsHeadCount(double count) => count is >= 0 and <= 1e9 && count == Math.Floor(count);
}
