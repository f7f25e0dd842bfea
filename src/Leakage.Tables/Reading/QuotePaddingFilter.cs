using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>
/// Leaves out the spaces around quoted cells, as in <c>"a", "b"</c>, which people type and Sylvan has no option to
/// accept. A file in which no space touches a quote does not pass through here.
/// </summary>
internal sealed class QuotePaddingFilter(string text, char delimiter) : TextReader
{
    private int position;
    private Place place = Place.BeforeCell;

    private enum Place
    {
        BeforeCell,
        InPlainCell,
        InQuotes,

        /// <summary>After a quote that closes the cell, unless a second one follows.</summary>
        AfterQuote,
    }

    [MethodImpl(Jit.Hot)]
    public override int Read(char[] buffer, int index, int count)
    {
        int copied = 0;
        while (copied < count)
        {
            SkipOuterPadding();
            if (position == text.Length)
            {
                break;
            }

            char next = text[position++];
            place = PlaceAfter(next);
            buffer[index + copied++] = next;
        }

        return copied;
    }

    // The inherited versions would move to the thread pool.
    public override Task<int> ReadAsync(char[] buffer, int index, int count) =>
        Task.FromResult(Read(buffer, index, count));

    public override Task<int> ReadBlockAsync(char[] buffer, int index, int count) => ReadAsync(buffer, index, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipOuterPadding()
    {
        if (place is Place.InPlainCell or Place.InQuotes)
        {
            return;
        }

        int end = position;
        while (!IsCellEnd(end) && Folding.IsPadding(text[end]))
        {
            end++;
        }

        // The space in "a" "b" stays, or the fault would turn into a doubled quote.
        if (place == Place.BeforeCell || IsCellEnd(end))
        {
            position = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Place PlaceAfter(char next) =>
        place switch
        {
            Place.InQuotes => next == '"' ? Place.AfterQuote : Place.InQuotes,
            Place.BeforeCell or Place.AfterQuote when next == '"' => Place.InQuotes,
            _ => next == delimiter || next == '\n' ? Place.BeforeCell : Place.InPlainCell,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCellEnd(int at) => at == text.Length || text[at] == delimiter || text[at] == '\n';
}
