using System.Security.Cryptography;
using Leakage;

namespace PayService;

/// <summary>
/// A salary as three numbers that add up to it modulo 2^64. Any two of them are random. A deployment sends each to a
/// server of its own; this sample keeps them in three columns.
/// </summary>
internal sealed record SalaryShares(long First, long Second, long Third)
{
    /// <summary>Runs on the employee's device.</summary>
    public static SalaryShares Of(long salary)
    {
        long first = RandomShare();
        long second = RandomShare();
        return new SalaryShares(first, second, unchecked(salary - first - second));
    }

    private static long RandomShare() => BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long)));
}

internal static class Committee
{
    /// <summary>Each party adds up its own column, and only those three totals are combined.</summary>
    [SecureAverage]
    public static double Average(IReadOnlyList<SalaryShares> salaries)
    {
        long first = 0;
        long second = 0;
        long third = 0;
        foreach (var shares in salaries)
        {
            first = unchecked(first + shares.First);
            second = unchecked(second + shares.Second);
            third = unchecked(third + shares.Third);
        }

        return unchecked(first + second + third) / (double)salaries.Count;
    }
}
