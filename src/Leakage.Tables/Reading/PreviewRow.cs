namespace Leakage.Tables;

/// <summary>A record near the top of a file.</summary>
/// <param name="Line">Its first physical line.</param>
/// <param name="Cells">Its trimmed cells, at least one of them filled.</param>
internal sealed record PreviewRow(int Line, string[] Cells)
{
    public int FilledCount => Cells.Count(cell => cell.Length > 0);

    public int FirstFilled => Array.FindIndex(Cells, cell => cell.Length > 0);

    /// <summary>The number of cells, without the empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool IsComment => Cells[0].StartsWith("#", StringComparison.Ordinal);

    public string this[int cell] => cell < Cells.Length ? Cells[cell] : "";

    public bool HasEmptyRowBefore(PreviewRow next)
    {
        int lastLine = Line + Cells.Sum(cell => cell.Count(c => c == '\n'));
        return next.Line > lastLine + 1;
    }
}
