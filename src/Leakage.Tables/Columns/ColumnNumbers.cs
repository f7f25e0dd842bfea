using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>What is wrong with a column, and the code of the first cell that shows it.</summary>
internal sealed record CellProblem(int Code, string Text);

/// <summary>A column's cells as numbers, under the one decimal mark that fits all those that are numbers.</summary>
/// <param name="Values">Per code; NaN for a cell that is empty or no number.</param>
/// <param name="DecimalMark">The mark under which they were read.</param>
internal sealed record ColumnNumbers(double[] Values, char DecimalMark)
{
    private const string AmbiguousMark =
        "could have a decimal mark or a thousands separator, and no other cell tells which. "
        + "Save the column without thousands separators, or with a number of decimals other than three";

    /// <summary>Where either decimal mark fits, the values under the other one.</summary>
    public double[]? OtherValues { get; private init; }

    /// <summary>Why the values cannot be used, if so.</summary>
    public CellProblem? Problem { get; private init; }

    /// <summary>Whether the cells contradict each other, as opposed to leaving the decimal mark open.</summary>
    public bool IsInconsistent => Problem is not null && OtherValues is null;

    public static ColumnNumbers Read(TextPool cells, char delimiter)
    {
        var withPoint = ReadWithMark(cells, '.');
        if (Enumerable.Range(0, cells.Count).All(code => TryPlainDigits(cells, code, out _)))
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

    /// <summary>Whether a cell is a number under either decimal mark, or is empty.</summary>
    public static bool IsNumberOrEmpty(TextPool cells, int code) =>
        TryPlainDigits(cells, code, out _) || FitsMark(cells[code], '.') || FitsMark(cells[code], ',');

    private static bool FitsMark(string text, char decimalMark) =>
        NumberText.Parse(text, decimalMark)?.Value is not null;

    private static ColumnNumbers ChooseByDelimiter(
        TextPool cells,
        char delimiter,
        ColumnNumbers withPoint,
        ColumnNumbers withComma
    )
    {
        var differing = Enumerable
            .Range(0, cells.Count)
            .Where(code => !withPoint.Values[code].Equals(withComma.Values[code]))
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
        var numbers = new ColumnNumbers(new double[cells.Count], decimalMark);
        char otherMark = decimalMark == '.' ? ',' : '.';
        string currency = "";
        for (int code = 0; code < cells.Count; code++)
        {
            if (TryPlainDigits(cells, code, out numbers.Values[code]))
            {
                continue;
            }

            var number = NumberText.Parse(cells[code], decimalMark);
            numbers.Values[code] = number?.Value ?? double.NaN;
            if (number?.Value is null && FitsMark(cells[code], otherMark))
            {
                return numbers.Refuse(
                    code,
                    "uses another decimal mark than the cells above it. Write all of them one way"
                );
            }

            string ownCurrency = number?.Currency ?? "";
            if (currency.Length == 0)
            {
                currency = ownCurrency;
            }
            else if (ownCurrency.Length > 0 && ownCurrency != currency)
            {
                return numbers.Refuse(code, "is in another currency than the cells above it. Convert them to one");
            }
        }

        return numbers;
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

    private ColumnNumbers Refuse(int code, string problem) => this with { Problem = new CellProblem(code, problem) };
}
