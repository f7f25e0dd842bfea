using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>What is wrong with a column, and the code of the first cell that shows it.</summary>
internal sealed record CellProblem(int Code, string Text);

/// <summary>A column's cells as numbers, under the one decimal mark that fits all of them.</summary>
internal sealed record ColumnNumbers
{
    private const string AmbiguousMark =
        "could have a decimal mark or a thousands separator, and no other cell tells which. "
        + "Save the column without thousands separators, or with a number of decimals other than three";

    /// <summary>Per code, NaN where empty. Null where the column is not numeric.</summary>
    public double[]? Values { get; private init; }

    /// <summary>Where either decimal mark fits, the values under the other one.</summary>
    public double[]? OtherValues { get; private init; }

    /// <summary>Why the values cannot be used, if so.</summary>
    public CellProblem? Problem { get; private init; }

    public char DecimalMark { get; private init; } = '.';

    public static ColumnNumbers Read(TextPool cells, char delimiter)
    {
        var withPoint = ReadWithMark(cells, '.');
        if (withPoint.Values is not null && AreAllPlainDigits(cells))
        {
            return withPoint;
        }

        var withComma = ReadWithMark(cells, ',');
        if (withPoint.Problem is null && withComma.Problem is null)
        {
            return ChooseByDelimiter(cells, delimiter, withPoint, withComma);
        }

        // The mark that fits more cells is the one that was meant.
        int fitsPoint = withPoint.Problem?.Code ?? cells.Count;
        int fitsComma = withComma.Problem?.Code ?? cells.Count;
        return fitsPoint >= fitsComma ? withPoint : withComma;
    }

    private static ColumnNumbers ChooseByDelimiter(
        TextPool cells,
        char delimiter,
        ColumnNumbers withPoint,
        ColumnNumbers withComma
    )
    {
        var differing = Enumerable
            .Range(0, cells.Count)
            .Where(code => !withPoint.Values![code].Equals(withComma.Values![code]))
            .ToList();
        if (differing.Count == 0 || delimiter == ',')
        {
            return withPoint;
        }

        // Semicolons separate cells where the comma is the decimal mark, but programs write them with points too.
        if (delimiter == ';' && differing.TrueForAll(code => cells[code].Contains(',')))
        {
            return withComma;
        }

        return withPoint with
        {
            Problem = new CellProblem(differing[0], AmbiguousMark),
            OtherValues = withComma.Values,
        };
    }

    private static ColumnNumbers ReadWithMark(TextPool cells, char decimalMark)
    {
        var values = new double[cells.Count];
        string currency = "";
        for (int code = 0; code < values.Length; code++)
        {
            if (TryPlainDigits(cells, code, out values[code]))
            {
                continue;
            }

            if (NumberText.Parse(cells[code], decimalMark) is not { Value: { } value } number)
            {
                return Refuse(code, WhyNoNumber(cells[code], decimalMark));
            }

            if (currency.Length == 0)
            {
                currency = number.Currency;
            }
            else if (number.Currency.Length > 0 && number.Currency != currency)
            {
                return Refuse(code, "is in another currency than the cells above it. Convert them to one");
            }

            values[code] = value;
        }

        return new ColumnNumbers { Values = values, DecimalMark = decimalMark };
    }

    private static ColumnNumbers Refuse(int code, string problem) => new() { Problem = new CellProblem(code, problem) };

    private static string WhyNoNumber(string text, char decimalMark)
    {
        char otherMark = decimalMark == '.' ? ',' : '.';
        return NumberText.Parse(text, otherMark)?.Value is null
            ? "is not a number. Write a number there, without words or units"
            : "uses another decimal mark than the cells above it. Write all of them one way";
    }

    /// <summary>Reads the commonest cells, digits alone or nothing, without making a string of them.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool TryPlainDigits(TextPool cells, int code, out double value)
    {
        int length = cells.Length(code);
        value = length == 0 ? double.NaN : 0;
        for (int i = 0; i < length; i++)
        {
            char digit = cells.CharAt(code, i);
            if (!Folding.IsDigit(digit) || i == NumberText.ExactDigits)
            {
                return false;
            }

            value = (10 * value) + (digit - '0');
        }

        return true;
    }

    private static bool AreAllPlainDigits(TextPool cells) =>
        Enumerable.Range(0, cells.Count).All(code => TryPlainDigits(cells, code, out _));
}
