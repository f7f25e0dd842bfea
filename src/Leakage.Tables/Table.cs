namespace Leakage.Tables;

/// <summary>The rows of a CSV file. Safe for concurrent reads.</summary>
public sealed class Table
{
    public const int MaxRows = FileLimits.MaxRows;

    private readonly bool isPlainAscii;
    private readonly int[] lines;
    private readonly ILookup<string, Column> columnsByKey;

    private Table(Column[] columns, bool isPlainAscii)
    {
        this.isPlainAscii = isPlainAscii;
        EndsWithFooter = Footers.EndsWithFooter(columns);
        Columns = columns;
        lines = columns[0].Lines;
        columnsByKey = columns.ToLookup(column => Spelling.Key(column.Name));
    }

    public int RowCount => lines.Length;

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>Whether the last row looks like a summary or a note, which matters only if that row is used.</summary>
    public bool EndsWithFooter { get; }

    /// <summary>Reads a file's text. What is wrong with a single column or row is reported when that is used.</summary>
    /// <exception cref="TableException">The file is malformed, ambiguous or too large.</exception>
    public static Table Read(string text, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var file = CsvText.From(text);
        var preview = FilePreview.Of(file);
        var header = Header.Find(preview);
        var columns = ColumnReader.Read(file, preview.Delimiter, header.Names, cancellation);
        RepeatedHeaders.Check(columns, header, cancellation);
        return new Table(columns, file.IsPlainAscii);
    }

    /// <summary>The error for a use of the last row, where that is a footer.</summary>
    public TableException FooterError() =>
        new(
            "The last row looks like a footer or a summary, and would be counted as a person. "
                + "Remove it or leave it out with Where; if it is a person, move it up.",
            LineOf(RowCount - 1)
        );

    /// <summary>The 1-based physical line on which a row starts.</summary>
    public int LineOf(int row) => lines[row];

    /// <summary>The column of exactly this name, or else of the same <see cref="Spelling.Key"/>.</summary>
    /// <exception cref="TableException">Several columns fit equally well, or the column is garbled.</exception>
    public Column? Find(string name)
    {
        var matches = Columns.Where(column => column.Name == name).ToList();
        string key = Spelling.Key(name);
        if (matches.Count == 0 && key.Length > 0)
        {
            matches.AddRange(columnsByKey[key]);
        }

        if (matches.Count > 1)
        {
            string names = Spelling.Quote(matches.Select(column => column.Name));
            throw new TableException($"'{name}' fits several columns: {names}. Give them different names.");
        }

        var match = matches.FirstOrDefault();
        if (!isPlainAscii && match?.Damage is { } damage)
        {
            throw new TableException(damage.Text, match.FirstLine(damage.Code), match);
        }

        return match;
    }

    /// <exception cref="TableException">No column fits, or several do.</exception>
    public Column Require(string name) => Find(name) ?? throw NoSuchColumn(name);

    // Only near names are shown: in a file without a header the others would be somebody's data.
    private TableException NoSuchColumn(string name)
    {
        var damage = Columns.Select(column => EncodingDamage.Describe(column.Name)).OfType<string>();
        if (damage.FirstOrDefault() is { } cause)
        {
            return new TableException($"There is no column '{name}', but a name in the header is damaged. {cause}");
        }

        var names = Columns.Select(column => column.Name).Where(other => !other.Contains('@'));
        var near = Spelling.Nearest(name, names);
        if (near.Count > 0)
        {
            return new TableException($"There is no column '{name}'. Did you mean {Spelling.Quote(near)}?");
        }

        return new TableException(
            $"There is no column '{name}', nor one spelled like it. Use a name from the header row, or add that row if it is missing."
        );
    }
}
