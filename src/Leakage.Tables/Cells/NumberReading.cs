using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>A column's cells as numbers, under the one decimal mark that fits all of them.</summary>
/// <param name="Values">Per code, NaN where empty. Null where the column is not numeric.</param>
/// <param name="Problem">Why the values cannot be used, if so.</param>
/// <param name="Code">The cell that shows the problem.</param>
/// <param name="Alternative">The other reading of an ambiguous column.</param>
internal sealed record NumberReading(
    double[]? Values,
    string? Problem = null,
    int Code = 0,
    double[]? Alternative = null
)
{
    /// <summary>Every whole number of this many digits has a double of its own.</summary>
    public const int ExactDigits = 15;

    private const string Ambiguous =
        "could have a decimal mark or a thousands separator, and no other cell tells which. "
        + "Save the column without thousands separators, or with a number of decimals other than three";

    public char DecimalMark { get; private init; }

    public static NumberReading Of(TextPool cells, char delimiter)
    {
        var point = Read(cells, '.');
        if (point.Values is not null && !HasMarks(cells))
        {
            return point;
        }

        var comma = Read(cells, ',');
        if (point.Values is null && comma.Values is null)
        {
            return point.Code >= comma.Code ? point : comma;
        }

        if (point.Values is null || comma.Values is null)
        {
            return point.Values is null ? comma : point;
        }

        int[] differing =
        [
            .. Enumerable.Range(0, cells.Count).Where(code => !point.Values[code].Equals(comma.Values[code])),
        ];
        if (differing.Length == 0 || delimiter == ',')
        {
            return point;
        }

        // Semicolons separate cells where the comma is the decimal mark, but programs write them with points too.
        return delimiter == ';' && differing.All(code => cells[code].Contains(','))
            ? comma
            : point with
            {
                Problem = Ambiguous,
                Code = differing[0],
                Alternative = comma.Values,
            };
    }

    private static NumberReading Read(TextPool cells, char decimalMark)
    {
        var values = new double[cells.Count];
        var currency = "";
        for (var code = 0; code < values.Length; code++)
        {
            if (TryWhole(cells, code, out values[code]))
            {
                continue;
            }

            if (NumberText.Parse(cells[code], decimalMark) is not { Value: var value and not double.NaN } number)
            {
                var mixed = NumberText.Parse(cells[code], decimalMark == '.' ? ',' : '.') is { Value: not double.NaN };
                return new(
                    null,
                    mixed
                        ? "uses another decimal mark than the cells above it. Write all of them one way"
                        : "is not a number. Write a number there, without words or units",
                    code
                );
            }

            if (currency.Length > 0 && number.Currency.Length > 0 && number.Currency != currency)
            {
                return new(null, "is in another currency than the cells above it. Convert them to one", code);
            }

            currency = currency.Length > 0 ? currency : number.Currency;
            values[code] = value;
        }

        return new(values) { DecimalMark = decimalMark };
    }

    [MethodImpl(Jit.Hot)]
    private static bool TryWhole(TextPool cells, int code, out double value)
    {
        var length = cells.Length(code);
        value = length == 0 ? double.NaN : 0;
        for (var i = 0; i < length; i++)
        {
            var c = cells.CharAt(code, i);
            if (!Folding.IsDigit(c) || i == ExactDigits)
            {
                return false;
            }

            value = (10 * value) + (c - '0');
        }

        return true;
    }

    private static bool HasMarks(TextPool cells) =>
        Enumerable.Range(0, cells.Count).Any(code => !TryWhole(cells, code, out _));
}
