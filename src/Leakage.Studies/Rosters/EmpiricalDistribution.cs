using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>Sample values as a distribution.</summary>
/// <param name="ValuesAndFrequencies">The multiples of the resolution that occur, ascending, and then their frequencies.</param>
/// <param name="LeftOut">How many of the sample's rows have no value.</param>
internal sealed record EmpiricalDistribution(EquatableArray<double> ValuesAndFrequencies, int LeftOut)
{
    /// <summary>Beyond this, a double no longer tells neighbouring multiples apart with room to spare.</summary>
    private const double MaxMultiple = 1e15;

    /// <summary>0.15 / 0.1 falls short of 1.5 by this share in binary, but is a half to whoever wrote it.</summary>
    private const double DivisionError = 4e-16;

    public static EmpiricalDistribution Of(RowSet sample, Column column, double resolution) =>
        sample.File.Remember(
            $"sample{Words.Number(resolution, 17)} {sample.Derivation} {column.Name}",
            _ => Read(sample, column, resolution),
            distribution => 2 * distribution.ValuesAndFrequencies.Count
        );

    private static EmpiricalDistribution Read(RowSet sample, Column column, double resolution)
    {
        double[] numberByCode = column.Numbers();
        int[] rows = Array.FindAll(sample.Rows, row =>
            !double.IsNaN(numberByCode[column.Codes[row]]) || !HasNoValue(column, row)
        );
        if (rows.Length == 0)
        {
            throw new TableException($"Column '{column.Name}' has no value in any row of the sample.");
        }

        TotalRows.Check(new RowUse(sample.File, rows, [.. sample.ChosenBy, column]), counts: null);
        var rowsByMultiple = rows.GroupBy(MultipleAt).OrderBy(alike => alike.Key).ToList();
        if (rowsByMultiple.Count > Limits.SampleValues)
        {
            throw Limits.Exceeded(
                $"Column '{column.Name}' has {Words.Count(rowsByMultiple.Count)} different values at this Resolution",
                Limits.SampleValues
            );
        }

        var multiples = rowsByMultiple.Select(alike => alike.Key);
        var frequencies = rowsByMultiple.Select(alike => alike.Count() / (double)rows.Length);
        return new EmpiricalDistribution([.. multiples, .. frequencies], sample.Rows.Length - rows.Length);

        // Halves round up.
        double MultipleAt(int row)
        {
            double quotient = numberByCode[column.Codes[row]] / resolution;
            if (double.IsNaN(quotient))
            {
                throw column.NotANumber(row);
            }

            if (Math.Abs(quotient) > MaxMultiple)
            {
                throw column.ErrorAt(row, "is more than 1e15 times the Resolution");
            }

            return Math.Floor(quotient + 0.5 + DivisionError * Math.Abs(quotient));
        }
    }

    /// <summary>Among numbers, a single letter is a publisher's flag, such as x for "withheld".</summary>
    private static bool HasNoValue(Column column, int row) =>
        column.IsMissing(column.Codes[row]) || column.TextAt(row).Length == 1;
}
