using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>Turns a column of sample values into a distribution.</summary>
internal static class EmpiricalDistribution
{
    /// <summary>Beyond this, a double no longer tells neighbouring multiples apart with room to spare.</summary>
    private const double MaxMultiple = 1e15;

    /// <summary>0.15 / 0.1 falls short of 1.5 by this share in binary, but is a half to whoever wrote it.</summary>
    private const double DivisionError = 4e-16;

    /// <summary>The multiples of the resolution that occur, ascending, and then their frequencies.</summary>
    public static EquatableArray<double> Table(Column column, double resolution)
    {
        double[] multipleByCode = Multiples(column, resolution);
        var rowsByMultiple = column.Codes.GroupBy(code => multipleByCode[code]).OrderBy(rows => rows.Key).ToList();
        if (rowsByMultiple.Count > Limits.SampleValues)
        {
            throw Limits.Exceeded(
                $"Column '{column.Name}' has {Words.Count(rowsByMultiple.Count)} different values at this Resolution",
                Limits.SampleValues
            );
        }

        var multiples = rowsByMultiple.Select(rows => rows.Key);
        var frequencies = rowsByMultiple.Select(rows => rows.Count() / (double)column.Codes.Length);
        return [.. multiples, .. frequencies];
    }

    /// <summary>The nearest multiple for each different cell. Halves round up.</summary>
    private static double[] Multiples(Column column, double resolution)
    {
        double[] numbers = column.Numbers();
        double[] multiples = new double[numbers.Length];
        for (int code = 0; code < numbers.Length; code++)
        {
            if (double.IsNaN(numbers[code]))
            {
                throw BadCell(column, code, "is empty. Fill it in or remove the row.");
            }

            double quotient = numbers[code] / resolution;
            if (Math.Abs(quotient) > MaxMultiple)
            {
                throw BadCell(column, code, "is more than 1e15 times the Resolution.");
            }

            multiples[code] = Math.Floor(quotient + 0.5 + DivisionError * Math.Abs(quotient));
        }

        return multiples;
    }

    private static TableException BadCell(Column column, int code, string fault) =>
        new($"The cell in column '{column.Name}' {fault}", column.FirstLine(code));
}
