namespace Leakage.Tables;

/// <summary>A column's cells as dates, under the one order of day and month that fits all of them.</summary>
internal sealed class ColumnDates
{
    private const string Cure = "Write the dates as yyyy-mm-dd";

    private readonly Column column;
    private readonly DateText?[] spellings;

    public ColumnDates(Column column)
    {
        this.column = column;
        spellings = [.. column.AllCodes.Select(code => DateText.Parse(column.Cells[code]))];
    }

    public bool HasAny => Array.Exists(spellings, spelling => spelling is not null);

    /// <summary>A date as a number that keeps the order of dates.</summary>
    public static double ToNumber(DateTime date) => date.Ticks / TimeSpan.TicksPerSecond;

    /// <summary>Per code, the date as a number, or NaN for a cell that is none.</summary>
    /// <exception cref="TableException">The dates can be read in more than one way, or in none.</exception>
    public double[] Values()
    {
        if (FirstCode(date => date.LacksCentury) is { } shortYear)
        {
            throw column.Error(shortYear, $"has a year of two digits, so the date is ambiguous. {Cure}");
        }

        bool isDayFirst = IsDayFirst();
        var dates = spellings.Select(spelling => isDayFirst ? spelling?.DayFirst : spelling?.MonthFirst);
        return [.. dates.Select(date => date is null ? double.NaN : ToNumber(date.Value))];
    }

    private bool IsDayFirst()
    {
        int? onlyDayFirst = FirstCode(date => date.MonthFirst is null);
        int? onlyMonthFirst = FirstCode(date => date.DayFirst is null);
        if (onlyDayFirst is { } dayFirst && onlyMonthFirst is { } monthFirst)
        {
            string line = Invariant($"line {column.FirstLine(Math.Min(dayFirst, monthFirst))}");
            throw column.Error(
                Math.Max(dayFirst, monthFirst),
                $"has its day and month in the other order than the one on {line}. {Cure}"
            );
        }

        if (onlyDayFirst is null && onlyMonthFirst is null && FirstCode(date => date.Certain is null) is { } open)
        {
            throw column.Error(
                open,
                $"is an ambiguous date: its day or its month could come first, and no cell has a day above 12 to tell which. {Cure}"
            );
        }

        return onlyDayFirst is not null;
    }

    private int? FirstCode(Func<DateText, bool> test)
    {
        int code = Array.FindIndex(spellings, spelling => spelling is not null && test(spelling));
        return code < 0 ? null : code;
    }
}
