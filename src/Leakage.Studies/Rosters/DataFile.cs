using System.Globalization;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>One version of a CSV file, with what has been worked out from it so far.</summary>
internal sealed class DataFile(string path, string checksum, Table table) : IEquatable<DataFile>
{
    /// <summary>What is remembered is measured in row numbers, of four bytes each.</summary>
    private const long MaxRememberedRows = 30_000_000;
    private const int RowsPerEntry = 32;

    private readonly string path = path;
    private readonly string checksum = checksum;
    private readonly Dictionary<string, object> remembered = [];
    private long rememberedRows;

    /// <summary>Without its folder, which may be absolute.</summary>
    public string Name { get; } = Words.FileName(path);

    public Table Table => table;

    /// <summary>A complaint about a table, with the file's name and the line.</summary>
    public static RefusalException Refusal(string name, TableException cause)
    {
        string rule = cause.IsLimit ? RuleIds.Limit : RuleIds.BadFile;
        string place = cause.Line > 0 ? Place(name, cause.Line) : name;
        return new RefusalException(rule, $"{place}: {cause.Message}");
    }

    /// <summary>Such as "staff.csv line 12".</summary>
    public string PlaceOfRow(int row) => Place(Name, table.LineOf(row));

    /// <summary>Runs something that reads the table, naming the file in its complaints.</summary>
    public T Read<T>(Func<Table, T> read)
    {
        try
        {
            return read(table);
        }
        catch (TableException cause)
        {
            throw Refusal(Name, cause);
        }
    }

    /// <summary>The same for a check that has no result.</summary>
    public void Check(Action check) =>
        Read(_ =>
        {
            check();
            return true;
        });

    /// <summary>Every keystroke traces the same filters again, and finds their rows here.</summary>
    /// <param name="key">Says how the value is made from the table.</param>
    /// <param name="compute">Makes it.</param>
    /// <param name="rows">The memory that it takes, in row numbers.</param>
    public T Remember<T>(string key, Func<Table, T> compute, Func<T, int> rows)
        where T : class
    {
        lock (remembered)
        {
            if (remembered.TryGetValue(key, out object? known))
            {
                return (T)known;
            }
        }

        var value = Read(compute);
        lock (remembered)
        {
            rememberedRows += rows(value) + key.Length + RowsPerEntry;
            if (rememberedRows > MaxRememberedRows)
            {
                remembered.Clear();
                rememberedRows = 0;
            }

            remembered[key] = value;
        }

        return value;
    }

    public bool IsOtherVersionOf(DataFile other) => path == other.path && checksum != other.checksum;

    public bool Equals(DataFile? other) => other is not null && path == other.path && checksum == other.checksum;

    public override bool Equals(object? obj) => Equals(obj as DataFile);

    public override int GetHashCode() => (path, checksum).GetHashCode();

    private static string Place(string name, long line) => $"{name} line {line.ToString(CultureInfo.InvariantCulture)}";
}
