using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Files each id under a key that ignores case and number formatting. Ids that meet there must be equal.</summary>
/// <param name="columns">The ids of each file.</param>
/// <param name="isUsed">Per column and code. A faulty id that is not used is no error, and stands for a person of its own.</param>
internal sealed class IdRegister(IReadOnlyList<Column> columns, IReadOnlyList<bool[]>? isUsed)
{
    private readonly TextPool keys = new();
    private readonly List<Entry> entryByKey = [];

    // The key being built, which is reused so that most ids need no string.
    private char[] key = new char[64];
    private int keyLength;

    public int People { get; private set; }

    /// <summary>Per code of the column, the person.</summary>
    [MethodImpl(Jit.Hot)]
    public int[] AddColumn(int column, CancellationToken cancellation)
    {
        var cells = columns[column].Cells;
        var personByCode = new int[cells.Count];
        for (int code = 0; code < personByCode.Length; code++)
        {
            cancellation.ThrowIfCancellationRequested();
            var newcomer = new Entry(column, code, People);
            int person = TrySetPlainKey(cells, code) ? FileUnderKey(newcomer) : FileUnderEveryReading(newcomer);
            personByCode[code] = person;
            if (person == newcomer.Person)
            {
                People++;
            }
        }

        return personByCode;
    }

    // Either decimal mark may be meant, so 1.000 meets both 1 and 1000.
    private static List<string> ReadAsNumbers(string text)
    {
        if (char.IsLetter(text[0]))
        {
            return [];
        }

        string?[] readings = [NumberText.Parse(text, '.')?.Digits, NumberText.Parse(text, ',')?.Digits];
        return [.. readings.OfType<string>()];
    }

    // Most ids are digits, or an ASCII letter and more, and need neither a string nor a normal form.
    [MethodImpl(Jit.Hot)]
    private bool TrySetPlainKey(TextPool cells, int code)
    {
        keyLength = cells.Length(code);
        if (keyLength == 0 || keyLength > key.Length)
        {
            return false;
        }

        int digits = 0;
        for (int i = 0; i < keyLength; i++)
        {
            char c = cells.CharAt(code, i);
            if (c is <= ' ' or > '~')
            {
                return false;
            }

            digits += Folding.IsDigit(c) ? 1 : 0;
            key[i] = c is >= 'a' and <= 'z' ? (char)(c - 'a' + 'A') : c;
        }

        bool startsWithLetter = key[0] is >= 'A' and <= 'Z';
        return digits == keyLength || (digits > 0 && startsWithLetter);
    }

    private int FileUnderEveryReading(Entry id)
    {
        var column = columns[id.Column];
        string text = Folding.Fold(column.Cells[id.Code]);
        if (Folding.IsPlaceholder(text))
        {
            return Refuse(id, "is empty or a placeholder, so the row could be anybody. Give every row an id");
        }

        var numbers = ReadAsNumbers(text);
        bool isScientific = numbers.Exists(number => number.Contains('E')) && text.IndexOfAny(['+', '.', ',']) >= 0;
        if (isScientific)
        {
            return Refuse(
                id,
                "is in scientific notation, which has lost digits of the id. Export the file again with the ids formatted as text"
            );
        }

        foreach (string reading in numbers.DefaultIfEmpty(text))
        {
            SetKey(reading);
            id = id with { Person = FileUnderKey(id) };
        }

        return id.Person;
    }

    private bool IsUsed(Entry id) => isUsed is null || isUsed[id.Column][id.Code];

    private int Refuse(Entry id, string problem)
    {
        if (IsUsed(id))
        {
            throw columns[id.Column].Error(id.Code, problem);
        }

        return id.Person;
    }

    private void SetKey(string text)
    {
        keyLength = text.Length;
        if (keyLength > key.Length)
        {
            key = new char[keyLength];
        }

        text.CopyTo(0, key, 0, keyLength);
    }

    /// <summary>Returns the person who has the current key: an earlier one, or else that of this id.</summary>
    [MethodImpl(Jit.Hot)]
    private int FileUnderKey(Entry id)
    {
        DropLeadingZeros();
        int keyCode = keys.Intern(key, 0, keyLength);
        if (keyCode == entryByKey.Count)
        {
            entryByKey.Add(id);
            return id.Person;
        }

        var earlier = entryByKey[keyCode];
        if (TextOf(earlier) == TextOf(id))
        {
            // The key goes with a used id once there is one, so that a later spelling is held against that.
            if (IsUsed(id) && !IsUsed(earlier))
            {
                entryByKey[keyCode] = id with { Person = earlier.Person };
            }

            return earlier.Person;
        }

        if (IsUsed(earlier) || IsUsed(id))
        {
            throw Ambiguous(earlier, id);
        }

        return id.Person;
    }

    // Every run of digits loses them, so that E007 meets E7.
    [MethodImpl(Jit.Hot)]
    private void DropLeadingZeros()
    {
        int kept = 0;
        for (int i = 0; i < keyLength; i++)
        {
            bool continuesNumber = kept > 0 && (Folding.IsDigit(key[kept - 1]) || key[kept - 1] == '.');
            bool digitFollows = i + 1 < keyLength && Folding.IsDigit(key[i + 1]);
            bool isLeadingZero = key[i] == '0' && !continuesNumber && digitFollows;
            if (!isLeadingZero)
            {
                key[kept++] = key[i];
            }
        }

        keyLength = kept;
    }

    private string TextOf(Entry id) => Identities.Canonical(columns[id.Column].Cells[id.Code]);

    private TableException Ambiguous(Entry first, Entry second)
    {
        var earlier = columns[first.Column];
        var later = columns[second.Column];
        string file = earlier == later ? "" : " of another roster";
        string place = Invariant($"line {earlier.FirstLine(first.Code)}{file}");
        return new TableException(
            $"The id in column '{later.Name}' differs from the one on {place} only by letter case, spacing, leading zeros or number formatting. "
                + "Spell them alike if they are one person, and clearly apart if they are two.",
            later.FirstLine(second.Code),
            later
        )
        {
            OtherColumn = earlier,
        };
    }

    /// <summary>An id, by the position of its column and its code there, and the person that it stands for.</summary>
    private readonly record struct Entry(int Column, int Code, int Person);
}
