using System.Globalization;
using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Bit 0 says that a cell surely passes and bit 1 that it may.</summary>
internal enum Verdict : byte
{
    No = 0,
    Undecided = 2,
    Yes = 3,
}

/// <summary>Decides a comparison once for each distinct cell of a column.</summary>
internal static class CellTests
{
    public static Verdict[] Compare(Column column, Relation relation, object value) =>
        value switch
        {
            bool truth => Order([.. Codes(column).Select(code => Truth(column, code))], relation, truth ? 1 : 0),
            _ when relation is Relation.Equal or Relation.NotEqual => Among(
                column,
                [value],
                relation == Relation.Equal
            ),
            double number => Order(column.Numbers(), relation, number),
            _ => OrderText(column, relation, (string)value),
        };

    public static Verdict[] Compare(Column column, EnumComparison comparison)
    {
        var byKey = comparison.Members.ToLookup(member => Spelling.Key(member.Key));
        double Sign(int code) =>
            column.Cells.Length(code) == 0
                ? double.NaN
                : Member(column, code, comparison, byKey).CompareTo(comparison.Value);
        return Order([.. Codes(column).Select(Sign)], comparison.Relation, 0);
    }

    /// <summary>Tests against any number of texts and doubles in one pass.</summary>
    [MethodImpl(Jit.Hot)]
    public static Verdict[] Among(Column column, IEnumerable<object> values, bool wanted)
    {
        var (hit, miss) = wanted ? (Verdict.Yes, Verdict.No) : (Verdict.No, Verdict.Yes);
        var numbers = new HashSet<double>();
        bool[]? classes = null;
        foreach (var value in values)
        {
            if (value is double number)
            {
                numbers.Add(number == 0 ? 0 : number);
            }
            else if (column.Grouping.Find((string)value) is >= 0 and var found)
            {
                (classes ??= new bool[column.Grouping.Count])[found] = true;
            }
        }

        var cellNumbers = numbers.Count > 0 ? column.Numbers() : null;
        var cellClasses = classes is null ? null : column.Classes();
        numbers.Remove(double.NaN);
        var verdicts = new Verdict[column.Cells.Count];
        for (var code = 0; code < verdicts.Length; code++)
        {
            var found =
                (cellClasses is not null && classes![cellClasses[code]])
                || (cellNumbers is not null && numbers.Contains(cellNumbers[code]));
            verdicts[code] = found ? hit : miss;
        }

        return verdicts;
    }

    private static IEnumerable<int> Codes(Column column) => Enumerable.Range(0, column.Cells.Count);

    [MethodImpl(Jit.Hot)]
    private static Verdict[] Order(double[] cells, Relation relation, double value)
    {
        var verdicts = new Verdict[cells.Length];
        for (var code = 0; code < cells.Length; code++)
        {
            var cell = cells[code];
            var passes = relation switch
            {
                Relation.Equal => cell == value,
                Relation.NotEqual => cell != value,
                Relation.Less => cell < value,
                Relation.LessOrEqual => cell <= value,
                Relation.Greater => cell > value,
                _ => cell >= value,
            };
            verdicts[code] =
                double.IsNaN(cell) ? Verdict.Undecided
                : passes ? Verdict.Yes
                : Verdict.No;
        }

        return verdicts;
    }

    // Alphabetical order would put 10 before 9, and 02/01/2020 before 31/12/2019.
    private static Verdict[] OrderText(Column column, Relation relation, string value)
    {
        var folded = Folding.Fold(value);
        var dated = Codes(column).Any(code => IsDate(column.Texts[code]));
        if (!dated && column.ReadNumber(value) is { } number)
        {
            return Order(column.Numbers(), relation, number);
        }

        if (column.Grouping.IsNumeric || (dated && !IsIsoDate(folded)))
        {
            var cure = dated
                ? "dates. Compare it with a date written as 'yyyy-mm-dd'"
                : "numbers. Compare it with a number";
            throw new TableException($"Column '{column.Name}' holds {cure}.", 0, column);
        }

        double Sign(int code) =>
            column.Texts[code] switch
            {
                "" => double.NaN,
                var text when (dated || IsIsoDate(folded)) && !IsIsoDate(text) => throw column.Error(
                    code,
                    "is not a date of the form yyyy-mm-dd, so its order is unknown. Write it in that form"
                ),
                var text => string.CompareOrdinal(Folding.Fold(text), folded),
            };
        return Order([.. Codes(column).Select(Sign)], relation, 0);
    }

    private static bool IsIsoDate(string text) =>
        Folding.Shape(text).StartsWith("0000-00-00", StringComparison.Ordinal);

    private static bool IsDate(string text) =>
        text.Length > 0
        && Folding.IsDigit(text[0])
        && text.Split(' ', 'T')[0].Split('-', '/', '.') is { Length: 3 } parts
        && parts[1].Length is 1 or 2 or 3
        && !NumberText.IsNumber(text);

    private static double Truth(Column column, int code) =>
        Folding.Fold(column.Texts[code]) switch
        {
            "" => double.NaN,
            "TRUE" or "YES" or "Y" => 1,
            "FALSE" or "NO" or "N" => 0,
            var text when column.ReadNumber(text) is { } number and (0 or 1) => number,
            _ => throw column.Error(
                code,
                "is not true, false, yes, no, y, n, 1 or 0. Write one of these, or compare the column with a text"
            ),
        };

    private static long Member(
        Column column,
        int code,
        EnumComparison comparison,
        ILookup<string, KeyValuePair<string, long>> byKey
    )
    {
        var text = column.Texts[code];
        var named = byKey[Spelling.Key(text)].ToList();
        var values = (named.Exists(member => member.Key == text) ? named.Where(member => member.Key == text) : named)
            .Select(member => member.Value)
            .Distinct()
            .ToList();
        if (values.Count > 0)
        {
            return values.Count == 1
                ? values[0]
                : throw column.Error(code, "fits several members of the enum. Spell it exactly as one of them");
        }

        return
            long.TryParse(
                NumberText.Parse(text, column.Reading.DecimalMark == ',' ? ',' : '.')?.Digits,
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out var number
            ) && comparison.Members.Any(member => member.Value == number)
            ? number
            : throw column.Error(
                code,
                $"is no member of the enum. Write a member's number or its name ({Spelling.Quote(comparison.Members.Take(10).Select(member => member.Key))}), or compare texts instead"
            );
    }
}
