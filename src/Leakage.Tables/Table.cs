namespace Leakage.Tables;

/// <summary>The rows of a CSV file. Safe for concurrent reads.</summary>
public sealed class Table
{
    public const int MaxRows = 2_000_000;

    private readonly int[] _lines;
    private readonly string[] _keys;

    internal Table(Column[] columns, int[] lines)
    {
        (Columns, _lines) = (columns, lines);
        _keys = [.. columns.Select(column => Spelling.Key(column.Name))];
    }

    public int RowCount => _lines.Length;

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>Reads a file's text as the compiler decoded it.</summary>
    /// <exception cref="TableException">The file is garbled, malformed, ambiguous or too large.</exception>
    public static Table Read(string text, CancellationToken cancellation) => TableReader.Read(text, cancellation);

    /// <summary>The 1-based physical line on which a row starts.</summary>
    public int LineOf(int row) => _lines[row];

    /// <summary>The column of exactly this name, or else of the same <see cref="Spelling.Key"/>.</summary>
    /// <exception cref="TableException">Several columns fit equally well.</exception>
    public Column? Find(string name)
    {
        List<Column> matches = [.. Columns.Where(column => column.Name == name)];
        if (matches.Count == 0 && Spelling.Key(name) is { Length: > 0 } key)
        {
            matches.AddRange(Columns.Where((_, i) => _keys[i] == key));
        }

        return matches.Count > 1
            ? throw new TableException(
                $"'{name}' fits several columns: {Spelling.Quote(matches.Select(column => column.Name))}. Give them different names."
            )
            : matches.FirstOrDefault();
    }

    /// <exception cref="TableException">No column fits, or several do.</exception>
    public Column Require(string name)
    {
        if (Find(name) is { } found)
        {
            return found;
        }

        // Only near names are shown: in a file without a header the others would be somebody's data.
        var near = Spelling.Nearest(name, Columns.Select(column => column.Name).Where(other => !other.Contains('@')));
        throw new TableException(
            near.Count > 0
                ? $"There is no column '{name}'. Did you mean {Spelling.Quote(near)}?"
                : $"There is no column '{name}', nor one spelled like it. Use a name from the header row, or add that row if it is missing."
        );
    }
}
