using System.Runtime.CompilerServices;
using System.Text;

namespace Leakage.Tables;

/// <summary>Decides which ids are the same person.</summary>
public static class Identities
{
    /// <summary>Per column, a map from code to a person, numbered from 0 in order of appearance.</summary>
    /// <exception cref="TableException">An id is missing or damaged, or two ids may or may not be one person.</exception>
    public static int[][] Assign(
        IReadOnlyList<Column> idColumns,
        out int people,
        CancellationToken cancellation = default
    )
    {
        var register = new Register(idColumns);
        int[][] persons = [.. idColumns.Select((_, i) => register.Add(i, cancellation))];
        people = register.People;
        return persons;
    }

    private readonly record struct Holder(int Column, int Code, int Person);

    /// <summary>Files each id under a key that ignores case and number formatting. Ids that meet there must be equal.</summary>
    private sealed class Register(IReadOnlyList<Column> columns)
    {
        private readonly TextPool _keys = new();
        private readonly List<Holder> _holders = [];
        private char[] _key = new char[64];

        public int People { get; private set; }

        [MethodImpl(Jit.Hot)]
        public int[] Add(int index, CancellationToken cancellation)
        {
            var cells = columns[index].Cells;
            var persons = new int[cells.Count];
            for (var code = 0; code < persons.Length; code++)
            {
                cancellation.ThrowIfCancellationRequested();
                var id = new Holder(index, code, People);
                persons[code] = CopyIfPlain(cells, code) ? Claim(id, cells.Length(code)) : ClaimSpellings(id);
                if (persons[code] == People)
                {
                    People++;
                }
            }

            return persons;
        }

        // Most ids are digits, or an ASCII letter and more, and need neither a string nor a normal form.
        [MethodImpl(Jit.Hot)]
        private bool CopyIfPlain(TextPool cells, int code)
        {
            var length = cells.Length(code);
            if (length == 0 || length > _key.Length)
            {
                return false;
            }

            var digits = 0;
            for (var i = 0; i < length; i++)
            {
                var c = cells.CharAt(code, i);
                if (c is <= ' ' or > '~')
                {
                    return false;
                }

                digits += Folding.IsDigit(c) ? 1 : 0;
                _key[i] = c is >= 'a' and <= 'z' ? (char)(c - 'a' + 'A') : c;
            }

            return digits == length || (digits > 0 && _key[0] is >= 'A' and <= 'Z');
        }

        private int ClaimSpellings(Holder id)
        {
            var column = columns[id.Column];
            var text = Folding.Fold(column.Cells[id.Code]);
            if (Folding.IsPlaceholder(text))
            {
                throw column.Error(
                    id.Code,
                    "is empty or a placeholder, so the row could be anybody. Give every row an id"
                );
            }

            // Either decimal mark may be meant, so 1.000 meets both 1 and 1000.
            string[] numbers = char.IsLetter(text[0])
                ? []
                :
                [
                    .. new[] { NumberText.Parse(text, '.'), NumberText.Parse(text, ',') }
                        .Select(number => number?.Digits)
                        .OfType<string>(),
                ];
            if (numbers.Any(number => number.Contains('E')) && text.IndexOfAny(['+', '.', ',']) >= 0)
            {
                throw column.Error(
                    id.Code,
                    "is in scientific notation, which has lost digits of the id. Export the file again with the ids formatted as text"
                );
            }

            var person = id.Person;
            foreach (var key in numbers.DefaultIfEmpty(text))
            {
                _key = key.Length > _key.Length ? new char[key.Length] : _key;
                key.CopyTo(0, _key, 0, key.Length);
                person = Claim(id with { Person = person }, key.Length);
            }

            return person;
        }

        [MethodImpl(Jit.Hot)]
        private int Claim(Holder id, int length)
        {
            var key = _keys.Intern(_key, 0, DropLeadingZeros(length));
            if (key == _holders.Count)
            {
                _holders.Add(id);
                return id.Person;
            }

            var first = _holders[key];
            return Text(first) == Text(id) ? first.Person : throw Ambiguous(first, id);
        }

        [MethodImpl(Jit.Hot)]
        private int DropLeadingZeros(int length)
        {
            var key = _key;
            var kept = 0;
            for (var i = 0; i < length; i++)
            {
                var continues = kept > 0 && (Folding.IsDigit(key[kept - 1]) || key[kept - 1] == '.');
                if (key[i] != '0' || continues || i + 1 == length || !Folding.IsDigit(key[i + 1]))
                {
                    key[kept++] = key[i];
                }
            }

            return kept;
        }

        private string Text(Holder id) => Folding.Normalize(columns[id.Column].Cells[id.Code], NormalizationForm.FormC);

        private TableException Ambiguous(Holder first, Holder second)
        {
            var (earlier, later) = (columns[first.Column], columns[second.Column]);
            var place = Invariant(
                $"line {earlier.FirstLine(first.Code)}{(earlier == later ? "" : " of another roster")}"
            );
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
    }
}
