using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Whether a cell passes a test. Bit 0 says that it surely does, and bit 1 that it may.</summary>
internal enum CellMatch : byte
{
    No = 0b00,
    Undecided = 0b10,
    Yes = 0b11,
}

/// <summary>Decides a comparison once for each distinct cell of a column, and returns the answers by code.</summary>
internal static class CellTests
{
    public static CellMatch[] Compare(Column column, Relation relation, object value)
    {
        if (value is bool truth)
        {
            return CompareNumbers([.. column.AllCodes.Select(code => Truth(column, code))], relation, truth ? 1 : 0);
        }

        if (relation is Relation.Equal or Relation.NotEqual)
        {
            return IsAmong(column, [value], wanted: relation == Relation.Equal);
        }

        return value is double number
            ? CompareNumbers(column.Numbers(), relation, number)
            : CompareOrder(column, relation, (string)value);
    }

    public static CellMatch[] Compare(Column column, EnumComparison comparison)
    {
        var cells = new EnumCells(column, comparison.Members);
        double Sign(int code) => cells.ValueOf(code)?.CompareTo(comparison.Value) ?? double.NaN;
        return CompareNumbers([.. column.AllCodes.Select(Sign)], comparison.Relation, 0);
    }

    /// <summary>Tests against any number of texts and doubles in one pass.</summary>
    [MethodImpl(Jit.Hot)]
    public static CellMatch[] IsAmong(Column column, IReadOnlyList<object> values, bool wanted)
    {
        var isListed = new bool[column.Distinct];
        MarkTexts(column, values.OfType<string>(), isListed);
        MarkNumbers(column, values.OfType<double>(), isListed);

        var matches = new CellMatch[isListed.Length];
        for (int code = 0; code < matches.Length; code++)
        {
            matches[code] = isListed[code] == wanted ? CellMatch.Yes : CellMatch.No;
        }

        return matches;
    }

    [MethodImpl(Jit.Hot)]
    private static void MarkTexts(Column column, IEnumerable<string> texts, bool[] isListed)
    {
        var listedClasses = new HashSet<int>(texts.Select(text => column.AsClasses.Find(text)).OfType<int>());
        if (listedClasses.Count == 0)
        {
            return;
        }

        int[] classes = column.Classes();
        for (int code = 0; code < isListed.Length; code++)
        {
            isListed[code] |= listedClasses.Contains(classes[code]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void MarkNumbers(Column column, IEnumerable<double> numbers, bool[] isListed)
    {
        // On .NET Framework, negative zero has a hash code of its own.
        var listed = new HashSet<double>(numbers.Select(number => number == 0 ? 0 : number));
        if (listed.Count == 0)
        {
            return;
        }

        double[] cells = column.Numbers();
        for (int code = 0; code < isListed.Length; code++)
        {
            isListed[code] |= !double.IsNaN(cells[code]) && listed.Contains(cells[code]);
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
    private static CellMatch[] CompareOrder(Column column, Relation relation, string value)
    {
        string folded = Folding.Fold(value);
        bool holdsDates = column.Texts.Any(LooksLikeDate);
        if (!holdsDates && column.ParseNumber(value) is { } number)
        {
            return CompareNumbers(column.Numbers(), relation, number);
        }

        if (column.AsClasses.AreNumbers || (holdsDates && !IsIsoDate(folded)))
        {
            string cure = holdsDates
                ? "dates. Compare it with a date written as 'yyyy-mm-dd'"
                : "numbers. Compare it with a number";
            throw new TableException($"Column '{column.Name}' holds {cure}.", column: column);
        }

        bool needsDates = IsIsoDate(folded);
        return CompareNumbers([.. column.AllCodes.Select(Sign)], relation, 0);

        double Sign(int code)
        {
            string text = column.Texts[code];
            if (text.Length == 0)
            {
                return double.NaN;
            }

            if (needsDates && !IsIsoDate(text))
            {
                throw column.Error(
                    code,
                    "is not a date of the form yyyy-mm-dd, so its order is unknown. Write it in that form"
                );
            }

            return string.CompareOrdinal(Folding.Fold(text), folded);
        }
    }

    private static bool IsIsoDate(string text) =>
        Folding.Shape(text).StartsWith("0000-00-00", StringComparison.Ordinal);

    private static bool LooksLikeDate(string text)
    {
        if (text.Length == 0 || !Folding.IsDigit(text[0]))
        {
            return false;
        }

        string withoutTime = text.Split(' ', 'T')[0];
        string[] parts = withoutTime.Split('-', '/', '.');
        return parts.Length == 3 && parts[1].Length is >= 1 and <= 3 && !NumberText.IsNumber(text);
    }

    /// <summary>1 for true, 0 for false and NaN for an empty cell.</summary>
    private static double Truth(Column column, int code)
    {
        string text = Folding.Fold(column.Texts[code]);
        switch (text)
        {
            case "":
                return double.NaN;
            case "TRUE" or "YES" or "Y":
                return 1;
            case "FALSE" or "NO" or "N":
                return 0;
        }

        double? number = column.ParseNumber(text);
        if (number is not (0 or 1))
        {
            throw column.Error(
                code,
                "is not true, false, yes, no, y, n, 1 or 0. Write one of these, or compare the column with a text"
            );
        }

        return number.Value;
    }
}
