using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Leakage.Engine;

/// <summary>Argument checks that name the parameter and what it accepts. The conditions are written so that NaN fails them.</summary>
internal static class Guard
{
    public const long MaxPeople = 10_000_000_000;

    public static T InRange<T>(
        T value,
        bool isValid,
        string accepted,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        if (isValid)
        {
            return value;
        }

        string reason = $"Must be {accepted}.";
        throw Explained(new ArgumentOutOfRangeException(name, value, reason), reason);
    }

    public static void That(bool isValid, string message, string name)
    {
        if (!isValid)
        {
            throw Explained(new ArgumentException(message, name), message);
        }
    }

    public static T NotNull<T>([NotNull] T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    public static long People(long value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        InRange(value, value is >= 1 and <= MaxPeople, "from 1 to 10,000,000,000", name);

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        InRange(value, value is >= 1e-100 and <= 1e100, "a positive number, from 1e-100 to 1e100", name);

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        InRange(value, Math.Abs(value) <= 1e100, "a number from -1e100 to 1e100", name);

    /// <summary>A check's own words, without what each runtime appends to them.</summary>
    public static string Reason(ArgumentException exception) =>
        exception.Data[nameof(Reason)] as string ?? exception.Message;

    private static ArgumentException Explained(ArgumentException exception, string reason)
    {
        exception.Data[nameof(Reason)] = reason;
        return exception;
    }
}
