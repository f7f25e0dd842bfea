using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>Turns a column of sample values into a distribution.</summary>
internal static class EmpiricalDistribution
{
    /// <summary>The multiples of the resolution that occur, then their frequencies. Halves round up.</summary>
    public static EquatableArray<double> Table(Column column, double resolution)
    {
        double[] numbers = column.Numbers();
        int bad = Array.FindIndex(numbers, number => !(Math.Abs(number / resolution) <= 1e15));
        if (bad >= 0)
        {
            throw new TableException(
                double.IsNaN(numbers[bad])
                    ? $"The cell in column '{column.Name}' is empty. Fill it in or remove the row."
                    : $"The cell in column '{column.Name}' is more than 1e15 times the Resolution.",
                column.FirstLine(bad)
            );
        }

        // 0.15 / 0.1 falls just short of 1.5 in binary, but is a half to the person who wrote it.
        var counts = column
            .Codes.GroupBy(code =>
                Math.Floor(numbers[code] / resolution + 0.5 + 4e-16 * Math.Abs(numbers[code] / resolution))
            )
            .OrderBy(same => same.Key)
            .ToList();
        return counts.Count > Limits.SampleValues
            ? throw Limits.Exceeded(
                $"Column '{column.Name}' has {Words.Count(counts.Count)} different values at this Resolution",
                Limits.SampleValues
            )
            :
            [
                .. counts.Select(same => same.Key),
                .. counts.Select(same => same.Count() / (double)column.Codes.Length),
            ];
    }
}
