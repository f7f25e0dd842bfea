namespace Leakage.Tables;

/// <summary>How large a file may be, and the errors that say so.</summary>
internal static class FileLimits
{
    public const int MaxRows = 2_000_000;
    public const int MaxColumns = 16_384;
    public const int MaxRowLength = 1_000_000;

    public static TableException TooManyRows(int line) =>
        Exceeded(
            $"The file has more rows than the limit of {MaxRows:N0}. List groups with a count column instead of people.",
            line
        );

    public static TableException TooManyColumns(int columns, int line) =>
        Exceeded($"The file has {columns:N0} columns, and the limit is {MaxColumns:N0}.", line);

    public static TableException RowTooLong(int line) =>
        Exceeded($"A row is longer than the limit of {MaxRowLength:N0} characters.", line);

    private static TableException Exceeded(FormattableString message, int line) =>
        new(Invariant(message), line) { IsLimit = true };
}
