namespace Leakage.Tables;

/// <summary>A file that cannot be read with certainty. The message gives cause and cure, and no id or sample value.</summary>
public sealed class TableException(string message, int line = 0, Column? column = null) : Exception(message)
{
    /// <summary>The 1-based physical line, or 0 where the cause has none.</summary>
    public int Line { get; } = line;

    /// <summary>The column at fault, which tells the file where several were compared.</summary>
    public Column? Column { get; } = column;

    /// <summary>Where two ids clash, the column of the earlier one.</summary>
    public Column? OtherColumn { get; init; }

    /// <summary>Whether the file exceeds a stated limit rather than being malformed.</summary>
    public bool IsLimit { get; init; }
}
