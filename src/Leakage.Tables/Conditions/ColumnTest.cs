namespace Leakage.Tables;

/// <summary>Whether a cell passes a test. Bit 0 says that it surely does, and bit 1 that it may.</summary>
internal enum CellMatch : byte
{
    No = 0b00,
    Undecided = 0b10,
    Yes = 0b11,
}

/// <summary>A comparison, decided once for each distinct cell of a column.</summary>
/// <param name="Column">What was tested.</param>
/// <param name="MatchByCode">The answers.</param>
/// <param name="ProblemOf">Why the cell with a code is undecided although it has a value. It continues "The cell ...".</param>
internal sealed record ColumnTest(Column Column, CellMatch[] MatchByCode, Func<int, string> ProblemOf)
{
    public bool IsUndecidedAt(int row) => MatchByCode[Column.Codes[row]] == CellMatch.Undecided;

    /// <summary>The error for a row that the rest of the condition does not settle either.</summary>
    public TableException Explain(int row)
    {
        int code = Column.Codes[row];
        if (!Column.IsMissing(code) && !Column.IsTotal(code))
        {
            return Column.ErrorAt(row, ProblemOf(code));
        }

        // Such a cell is nobody's value, so it may be quoted.
        string text = Column.Cells[code];
        string state = text.Length == 0 ? "is empty" : $"is '{text}'";
        string cure = $"Fill it in, or leave such rows out with [{Column.Name}] <> '{text.Replace("'", "''")}'";
        string otherCure = Column.IsMissing(code) ? $" or [{Column.Name}] IS NOT NULL" : "";
        return Column.ErrorAt(row, $"{state}, so the condition cannot decide this row. {cure}{otherCure}");
    }
}
