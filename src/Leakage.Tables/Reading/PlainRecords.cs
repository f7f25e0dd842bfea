using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>
/// The fast path for a file without a single quote, where a line is a record. A fresh compiler runs the CSV library
/// unoptimised, which doubles the time.
/// </summary>
internal sealed class PlainRecords(string text, char delimiter) : Records
{
    private static readonly char[] LineEnds = ['\r', '\n'];
    private int _at;

    [MethodImpl(Jit.Hot)]
    protected override bool Split()
    {
        if (_at >= text.Length)
        {
            return false;
        }

        Line++;
        var end = text.IndexOfAny(LineEnds, _at);
        end = end < 0 ? text.Length : end;
        var length = end - _at;
        var chars = Reserve(length);
        text.CopyTo(_at, chars, 0, length);
        _at = end + (end + 1 < text.Length && text[end] == '\r' && text[end + 1] == '\n' ? 2 : 1);

        var start = 0;
        for (var i = 0; i < length; i++)
        {
            if (chars[i] == delimiter)
            {
                Add(start, i);
                start = i + 1;
            }
        }

        Add(start, length);
        return true;
    }
}
