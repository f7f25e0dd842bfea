using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Compares the cells of a column with values. A cell that cannot be compared is undecided, and no error yet.</summary>
internal static class CellTests
{
    private const string NoDate = "is not a date, so its order is unknown. Write it as yyyy-mm-dd";
    private const string NoTruth =
        "is not true, false, yes, no, y, n, 1 or 0. Write one of these, or compare the column with a text";

    public static ColumnTest Compare(Column column, Relation relation, object value)
    {
        if (value is bool truth)
        {
            double[] truths = [.. column.AllCodes.Select(code => Truth(column, code))];
            return new ColumnTest(column, CompareNumbers(truths, relation, truth ? 1 : 0), _ => NoTruth);
        }

        if (relation is Relation.Equal or Relation.NotEqual)
        {
            return IsAmong(column, [value], wanted: relation == Relation.Equal);
        }

        return value is double number
            ? new ColumnTest(column, CompareNumbers(column.Numbers(), relation, number), _ => Column.NoNumber)
            : CompareOrder(column, relation, (string)value);
    }

    public static ColumnTest Compare(Column column, EnumComparison comparison)
    {
        var cells = new EnumCells(column, comparison.Members);
        double Sign(int code) => cells.ValueOf(code)?.CompareTo(comparison.Value) ?? double.NaN;

        double[] signs = [.. column.AllCodes.Select(Sign)];
        return new ColumnTest(column, CompareNumbers(signs, comparison.Relation, 0), cells.ProblemOf);
    }

    public static ColumnTest IsMissing(Column column)
    {
        var matches = column.AllCodes.Select(code => column.IsMissing(code) ? CellMatch.Yes : CellMatch.No);
        return new ColumnTest(column, [.. matches], _ => "");
    }

    /// <summary>Tests against any number of texts and doubles in one pass.</summary>
    [MethodImpl(Jit.Hot)]
    public static ColumnTest IsAmong(Column column, IReadOnlyList<object> values, bool wanted)
    {
        var matches = new CellMatch[column.Distinct];
        MarkNumbers(column, [.. values.OfType<double>()], matches);
        MarkTexts(column, [.. values.OfType<string>()], matches);
        for (int code = 0; !wanted && code < matches.Length; code++)
        {
            if (matches[code] != CellMatch.Undecided)
            {
                matches[code] = matches[code] == CellMatch.Yes ? CellMatch.No : CellMatch.Yes;
            }
        }

        return new ColumnTest(column, matches, _ => Column.NoNumber);
    }

    [MethodImpl(Jit.Hot)]
    private static void MarkTexts(Column column, List<string> texts, CellMatch[] matches)
    {
        var listedClasses = new HashSet<int>(texts.Select(text => column.AsClasses.Find(text)).OfType<int>());
        int[] classes = listedClasses.Count > 0 ? column.Classes() : [];
        for (int code = 0; code < classes.Length; code++)
        {
            if (listedClasses.Contains(classes[code]))
            {
                matches[code] = CellMatch.Yes;
            }
        }

        var dates = texts.Where(IsIsoDate).Select(ParseDate).OfType<double>().ToList();
        if (dates.Count > 0 && column.AsDates.HasAny)
        {
            MarkEqual(column.AsDates.Values(), dates, matches);
        }
    }

    private static void MarkNumbers(Column column, List<double> numbers, CellMatch[] matches)
    {
        if (numbers.Count == 0)
        {
            return;
        }

        double[] cells = column.Numbers();
        MarkEqual(cells, numbers, matches);

        // Among numbers, a cell such as "NA" or "All years" is none of them. One such as "5%" may be.
        bool hasNumbers = Array.Exists(cells, cell => !double.IsNaN(cell));
        foreach (int code in column.AllCodes.Where(code => double.IsNaN(cells[code]) && !column.IsMissing(code)))
        {
            if (!hasNumbers || Folding.HasDigit(column.Cells[code]))
            {
                matches[code] = CellMatch.Undecided;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void MarkEqual(double[] cells, List<double> values, CellMatch[] matches)
    {
        // On .NET Framework, negative zero has a hash code of its own.
        var listed = new HashSet<double>(values.Select(value => value == 0 ? 0 : value));
        for (int code = 0; code < cells.Length; code++)
        {
            if (!double.IsNaN(cells[code]) && listed.Contains(cells[code]))
            {
                matches[code] = CellMatch.Yes;
            }
        }
    }

    /// <summary>A cell that is NaN is undecided.</summary>
    [MethodImpl(Jit.Hot)]
    private static CellMatch[] CompareNumbers(double[] cells, Relation relation, double value)
    {
        var matches = new CellMatch[cells.Length];
        for (int code = 0; code < cells.Length; code++)
        {
            if (double.IsNaN(cells[code]))
            {
                matches[code] = CellMatch.Undecided;
            }
            else if (Holds(cells[code], relation, value))
            {
                matches[code] = CellMatch.Yes;
            }
        }

        return matches;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Holds(double cell, Relation relation, double value) =>
        relation switch
        {
            Relation.Equal => cell == value,
            Relation.NotEqual => cell != value,
            Relation.Less => cell < value,
            Relation.LessOrEqual => cell <= value,
            Relation.Greater => cell > value,
            _ => cell >= value,
        };

    // Alphabetical order would put 10 before 9, and 02/01/2020 before 31/12/2019.
    private static ColumnTest CompareOrder(Column column, Relation relation, string value)
    {
        double? number = column.ParseNumber(value);
        if (number is not null && (column.HasNumbersWithGaps || !column.AsDates.HasAny))
        {
            return Compare(column, relation, number.Value);
        }

        if (column.AsDates.HasAny || (IsIsoDate(value) && !column.AsClasses.AreNumbers))
        {
            double date = ParseDate(value)
                ?? throw WrongKind(column, "dates. Compare it with a date written as 'yyyy-mm-dd'");
            return new ColumnTest(column, CompareNumbers(column.AsDates.Values(), relation, date), _ => NoDate);
        }

        if (column.AsClasses.AreNumbers)
        {
            // A spreadsheet counts days from 1900 or from 1904, and the file does not say which.
            string orDates = IsIsoDate(value) ? ", or save it as yyyy-mm-dd if those are a spreadsheet's dates" : "";
            throw WrongKind(column, $"numbers. Compare it with a number{orDates}");
        }

        string folded = Folding.Fold(value);
        double Sign(string text) => text.Length == 0 ? double.NaN : string.CompareOrdinal(Folding.Fold(text), folded);

        return new ColumnTest(column, CompareNumbers([.. column.Texts.Select(Sign)], relation, 0), _ => "");
    }

    private static TableException WrongKind(Column column, string kindAndCure) =>
        new($"Column '{column.Name}' holds {kindAndCure}.", column: column);

    private static bool IsIsoDate(string text) =>
        Folding.Shape(text).StartsWith("0000-00-00", StringComparison.Ordinal);

    private static double? ParseDate(string text) =>
        DateText.Parse(text)?.Certain is { } date ? ColumnDates.ToNumber(date) : null;

    /// <summary>1 for true, 0 for false and NaN for anything else.</summary>
    private static double Truth(Column column, int code)
    {
        string text = Folding.Fold(column.Texts[code]);
        return text switch
        {
            "TRUE" or "YES" or "Y" => 1,
            "FALSE" or "NO" or "N" => 0,
            _ => column.ParseNumber(text) is { } number and (0 or 1) ? number : double.NaN,
        };
    }
}
