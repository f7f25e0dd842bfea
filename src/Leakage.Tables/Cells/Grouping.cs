namespace Leakage.Tables;

/// <summary>Which cells of a column mean the same. Grouping and <c>=</c> both ask here, so they cannot disagree.</summary>
internal sealed class Grouping
{
    private readonly Dictionary<string, int> _byText = [];
    private readonly Dictionary<double, int> _byNumber = [];
    private readonly Column _column;

    public Grouping(Column column)
    {
        _column = column;
        var reading = column.Reading;

        // Long account numbers would collide as doubles.
        IsNumeric = reading.Values is not null && !reading.Values.Any(value => Math.Abs(value) >= 1e15);
        if (!IsNumeric)
        {
            Classes = Number(column.Texts.Select(Folding.Fold), _byText);
            CheckPunctuation();
            return;
        }

        Classes = Number(reading.Values!, _byNumber);
        if (reading.Alternative is not null && !Classes.SequenceEqual(Number(reading.Alternative, [])))
        {
            throw column.Error(reading.Code, reading.Problem!);
        }
    }

    public int[] Classes { get; }

    public bool IsNumeric { get; }

    public int Count => IsNumeric ? _byNumber.Count : _byText.Count;

    /// <summary>The class of the cells that equal the text, or -1.</summary>
    public int Find(string text)
    {
        var folded = Folding.Fold(text);
        if (!IsNumeric)
        {
            return _byText.TryGetValue(folded, out var byText) ? byText : -1;
        }

        var number = folded.Length == 0 ? double.NaN : _column.ReadNumber(text);
        return number is not null && _byNumber.TryGetValue(number.Value, out var byNumber) ? byNumber : -1;
    }

    // "Male." beside "Male" is a slip more often than a group of its own, but only the author knows.
    private void CheckPunctuation()
    {
        for (var code = 0; code < Classes.Length; code++)
        {
            var text = _column.Texts[code];
            if (
                text.TrimEnd('.', ',', ';') is { Length: > 0 } bare
                && bare.Length < text.Length
                && Find(bare) is >= 0 and var other
            )
            {
                var line = _column.FirstLine(Array.IndexOf(Classes, other));
                throw _column.Error(
                    code,
                    Invariant(
                        $"differs from the one on line {line} only by punctuation at its end. Spell them alike, or clearly apart"
                    )
                );
            }
        }
    }

    private static int[] Number<T>(IEnumerable<T> keys, Dictionary<T, int> classes)
        where T : notnull
    {
        var numbered = new List<int>();
        foreach (var key in keys)
        {
            if (!classes.TryGetValue(key, out var number))
            {
                classes.Add(key, number = classes.Count);
            }

            numbered.Add(number);
        }

        return [.. numbered];
    }
}
