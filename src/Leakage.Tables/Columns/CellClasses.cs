namespace Leakage.Tables;

/// <summary>Which cells of a column mean the same. Grouping and <c>=</c> both ask here, so they cannot disagree.</summary>
internal sealed class CellClasses
{
    // Longer numbers, such as those of accounts, would collide as doubles.
    private const double LeastInexactNumber = 1e15;

    private readonly Dictionary<string, int> classByText = [];
    private readonly Dictionary<double, int> classByNumber = [];
    private readonly Column column;

    public CellClasses(Column column)
    {
        this.column = column;
        double[]? values = column.IsNumeric ? column.AsNumbers.Values : null;
        if (values is null || values.Any(value => Math.Abs(value) >= LeastInexactNumber))
        {
            ClassByCode = Classify(column.Texts.Select(Folding.Fold), classByText);
            CheckPunctuation();
        }
        else
        {
            AreNumbers = true;
            ClassByCode = Classify(values, classByNumber);
            CheckDecimalMark();
        }
    }

    public int[] ClassByCode { get; }

    /// <summary>Whether cells are compared by value, and not as text.</summary>
    public bool AreNumbers { get; }

    public int Count => AreNumbers ? classByNumber.Count : classByText.Count;

    /// <summary>The class of the cells that equal the text, if any do.</summary>
    public int? Find(string text)
    {
        string folded = Folding.Fold(text);
        if (!AreNumbers)
        {
            return classByText.TryGetValue(folded, out int textClass) ? textClass : null;
        }

        double? number = folded.Length == 0 ? double.NaN : column.ParseNumber(text);
        return number is not null && classByNumber.TryGetValue(number.Value, out int numberClass) ? numberClass : null;
    }

    /// <exception cref="TableException">Two cells are one number but different texts.</exception>
    public void CheckOneSpellingEach()
    {
        var previousCodeByClass = new Dictionary<int, int>();
        foreach (int code in column.AllCodes)
        {
            if (
                previousCodeByClass.TryGetValue(ClassByCode[code], out int previous)
                && Folding.Fold(column.Texts[previous]) != Folding.Fold(column.Texts[code])
            )
            {
                string line = Invariant($"line {column.FirstLine(previous)}");
                throw column.Error(
                    code,
                    $"is the same number as the one on {line}, but a different text, and the program reads it as text. Spell them alike, or put a letter in front of each"
                );
            }

            previousCodeByClass[ClassByCode[code]] = code;
        }
    }

    /// <summary>Numbers the distinct keys in order of appearance, and returns the number of each key.</summary>
    private static int[] Classify<T>(IEnumerable<T> keys, Dictionary<T, int> classByKey)
        where T : notnull
    {
        var classes = new List<int>();
        foreach (var key in keys)
        {
            if (!classByKey.TryGetValue(key, out int number))
            {
                number = classByKey.Count;
                classByKey.Add(key, number);
            }

            classes.Add(number);
        }

        return [.. classes];
    }

    // An open decimal mark does no harm where both readings group the cells alike.
    private void CheckDecimalMark()
    {
        if (
            column.AsNumbers is { OtherValues: { } otherValues, Problem: { } problem }
            && !ClassByCode.SequenceEqual(Classify(otherValues, []))
        )
        {
            throw column.Error(problem.Code, problem.Text);
        }
    }

    // "Male." beside "Male" is a slip more often than a group of its own, but only the author knows.
    private void CheckPunctuation()
    {
        foreach (int code in column.AllCodes)
        {
            string text = column.Texts[code];
            string bare = text.TrimEnd('.', ',', ';');
            if (bare.Length == 0 || bare.Length == text.Length || Find(bare) is not { } otherClass)
            {
                continue;
            }

            string line = Invariant($"line {column.FirstLine(Array.IndexOf(ClassByCode, otherClass))}");
            throw column.Error(
                code,
                $"differs from the one on {line} only by punctuation at its end. Spell them alike, or clearly apart"
            );
        }
    }
}
