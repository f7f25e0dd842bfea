namespace Leakage.Tables;

/// <summary>Says what is wrong with the quotes of a record that Sylvan has refused, and on which line.</summary>
internal static class QuoteFaults
{
    private const string NeverClosed = "A quote is opened and never closed. Close it, or remove it.";

    private const string TextAfterQuote =
        "A quoted cell has text after its closing quote. Close the quote at the end of the cell, and double any quote inside it.";

    /// <summary>The first fault of the record that starts on a line, or null if its quotes are in order.</summary>
    public static TableException? Find(CsvText file, int line, char delimiter)
    {
        string text = file.Text;
        int recordStart = file.StartOf(line);
        int cellStart = recordStart;
        while (true)
        {
            int contentStart = SkipPadding(text, cellStart, delimiter);
            int contentEnd = contentStart;
            if (contentStart < text.Length && text[contentStart] == '"')
            {
                int closingQuote = FindClosingQuote(text, contentStart);
                if (closingQuote < 0)
                {
                    return Fault(NeverClosed, contentStart);
                }

                contentEnd = SkipPadding(text, closingQuote + 1, delimiter);
                if (!IsCellEnd(text, contentEnd, delimiter))
                {
                    return Fault(TextAfterQuote, contentStart);
                }
            }

            int cellEnd = text.IndexOfAny([delimiter, '\n'], contentEnd);
            if (cellEnd < 0 || text[cellEnd] == '\n')
            {
                return null;
            }

            cellStart = cellEnd + 1;
        }

        TableException Fault(string message, int position) =>
            new(message, line + CsvText.CountLineEnds(text, recordStart, position));
    }

    private static int FindClosingQuote(string text, int openingQuote)
    {
        int quote = text.IndexOf('"', openingQuote + 1);
        while (quote >= 0 && quote + 1 < text.Length && text[quote + 1] == '"')
        {
            quote = text.IndexOf('"', quote + 2);
        }

        return quote;
    }

    private static int SkipPadding(string text, int position, char delimiter)
    {
        while (!IsCellEnd(text, position, delimiter) && Folding.IsPadding(text[position]))
        {
            position++;
        }

        return position;
    }

    private static bool IsCellEnd(string text, int position, char delimiter) =>
        position == text.Length || text[position] == delimiter || text[position] == '\n';
}
