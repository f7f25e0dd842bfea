using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>Some rows of a file, in ascending order. Two are equal when they were made in the same way, which is quick to tell.</summary>
internal sealed class RowSet : IEquatable<RowSet>
{
    private readonly string key;

    private RowSet(DataFile file, string key, int[] rows) => (File, this.key, Rows) = (file, key, rows);

    public DataFile File { get; }

    public int[] Rows { get; }

    public static RowSet All(DataFile file) => Derive(file, "*", table => [.. Enumerable.Range(0, table.RowCount)]);

    public RowSet Where(Condition condition, CancellationToken cancellation) =>
        Derive(File, $"({key})?{condition.Key}", table =>
            condition.Filter(table, Rows.Length == table.RowCount ? null : Rows, cancellation)
        );

    public RowSet Except(RowSet other) =>
        Derive(File, $"({key})-({other.key})", _ => [.. Rows.Where(row => Array.BinarySearch(other.Rows, row) < 0)]);

    public RowSet Intersect(RowSet other) =>
        Derive(File, $"({key})&({other.key})", _ => [.. Rows.Where(row => Array.BinarySearch(other.Rows, row) >= 0)]);

    /// <summary>The cells that are not empty, in order of appearance.</summary>
    public IReadOnlyList<RowSet> GroupBy(IReadOnlyList<Column> columns, CancellationToken cancellation)
    {
        string grouped =
            $"({key})/{string.Concat(columns.Select(column => $"{Words.Count(column.Name.Length)}:{column.Name}"))}";
        return File.Remember(
            grouped,
            _ =>
                Cells(columns, cancellation)
                    .Select((rows, index) => new RowSet(File, $"{grouped}#{Words.Count(index)}", [.. rows]))
                    .ToList(),
            _ => Rows.Length
        );
    }

    /// <summary>A cell of the first row.</summary>
    public string First(Column column) => column.Texts[column.Codes[Rows[0]]];

    /// <summary>Equal for the same cell of two files.</summary>
    public string CellKey(IEnumerable<Column> columns) =>
        string.Join("\n", columns.Select(column => column.Meaning(column.Codes[Rows[0]])));

    public bool Equals(RowSet? other) => other is not null && key == other.key && File.Equals(other.File);

    public override bool Equals(object? obj) => Equals(obj as RowSet);

    public override int GetHashCode() => Rows.Length;

    private static RowSet Derive(DataFile file, string key, Func<Table, int[]> rows) =>
        key.Length > 1_000_000
            ? throw Limits.Exceeded("The conditions on one roster, written out, have too many characters", 1_000_000)
            : file.Remember(key, table => new RowSet(file, key, rows(table)), selection => selection.Rows.Length);

    private List<int>[] Cells(IReadOnlyList<Column> columns, CancellationToken cancellation)
    {
        int[] cells = new int[Rows.Length];
        int count = Math.Min(1, Rows.Length);
        foreach (var column in columns)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] classes = column.Classes();
            var numbers = new Dictionary<long, int>();
            for (int i = 0; i < Rows.Length; i++)
            {
                long pair = (long)cells[i] * classes.Length + classes[column.Codes[Rows[i]]];
                if (!numbers.TryGetValue(pair, out cells[i]))
                {
                    numbers.Add(pair, cells[i] = numbers.Count);
                }
            }

            count = numbers.Count;
        }

        if (count > Limits.ExecutionsPerSite)
        {
            throw Limits.Exceeded(
                $"Grouping {File.Name} by {Words.Names(columns.Select(column => column.Name))} gives {Words.Count(count)} cells",
                Limits.ExecutionsPerSite
            );
        }

        List<int>[] members = [.. Enumerable.Range(0, count).Select(_ => new List<int>())];
        for (int i = 0; i < Rows.Length; i++)
        {
            members[cells[i]].Add(Rows[i]);
        }

        return members;
    }
}
